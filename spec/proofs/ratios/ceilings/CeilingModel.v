(** The algorithms, items and arrivals that the upper bounds speak of. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** Any algorithm that accepts or refuses each item for good as it comes, and stays feasible. It
    sees only the arrivals so far, so it does not know how many will follow. *)
Definition schedules_online setting (algorithm : seq Contract -> seq State) :=
  schedule_of (algorithm [::]) = [::] /\
  forall earlier item,
    let so_far := schedule_of (algorithm earlier) in
    let next := schedule_of (algorithm (rcons earlier item)) in
    is_feasible next setting /\ (next = so_far \/ next = rcons so_far item).

(** Items of the duration γ and the value 1. *)
Definition are_alike n (item : 'I_n -> Contract) gamma :=
  valid item (identical_item gamma) /\ forall j, Contract.value (item j) = 1.

(** All but the share γ of the items come within the first γ of the time. *)
Definition early_rush (gamma : rational) : seq (rational * rational) :=
  [:: (0, 0); (gamma, 1 - gamma); (1, 1)].
