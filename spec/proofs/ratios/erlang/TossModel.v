(** Independent tosses of a coin, as a list of bits. *)
From Tempsec Require Import Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Notation bit := (nth false).

(** The expectation of [f] over one toss, and over [n] tosses, that show heads with chance [p]. *)
Definition toss (p : rational) (f : bool -> rational) := (1 - p) * f false + p * f true.
Fixpoint tossed p n (f : seq bool -> rational) :=
  if n is m.+1 then tossed p m (fun s => toss p (fun b => f (b :: s))) else f [::].

(** More heads never lower [f]. *)
Definition rises (f : seq bool -> rational) :=
  forall fewer more, subpred (bit fewer) (bit more) -> f fewer <= f more.
