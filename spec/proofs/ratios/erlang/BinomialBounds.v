(** Sums over the first weights of a binomial distribution, computed exactly. *)
From Tempsec Require Import Arithmetic Python Wholes.
Local Open Scope ring_scope.

(** Horner's scheme from the weight [i] on, as a numerator and a denominator. Both stay whole, which
    spares the reduction to lowest terms. *)
Fixpoint horner (f : nat -> rational) (K : nat) (heads tails : rational) (i left : nat) :=
  if left is fewer.+1 then
    let: (top, bottom) := horner f K heads tails i.+1 fewer in
    let lower := of_nat i.+1 * tails * bottom in
    (f i * lower + (of_nat K - of_nat i) * heads * top, lower)
  else (0, 1).

(** The sum of f(i)·P(X = i) over i < k, where X counts the heads of K coins with a chance u < 1. *)
Definition binomial_sum f (K k : nat) (u : rational) :=
  let: (heads, sides) := (numerator u, denominator u) in
  let: (top, bottom) := horner f K heads (sides - heads) 0 k in
  (sides - heads) ^+ K * top / (sides ^+ K * bottom).

(** The mean of max(k - X, 0). *)
Definition shortfall (K k : nat) := binomial_sum (fun i => of_nat (k - i)) K k.

(** A bound that needs many of these sums is computed while OPT* takes at most so many items. *)
Definition most_counted : rational := 2 ^+ 6.
