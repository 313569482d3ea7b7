(** The quantities that the upper bounds speak of. *)
From Tempsec Require Import Arithmetic Python Wholes ErlangBounds BinomialBounds.
Local Open Scope ring_scope.

(** [scale]/Erlang, rounded up, from the last steps of its recurrence and a bound to start from. *)
Fixpoint raised_inverse_erlang (scale load start lines : rational) (left : nat) :=
  if left is fewer.+1
  then scale + ceil (lines * raised_inverse_erlang scale load start (lines - 1) fewer / load)
  else start.

Definition erlang_below (digits steps B : nat) : rational :=
  let: (scale, count) := (10 ^+ digits, minn B steps) in
  scale / raised_inverse_erlang scale B%:R (ceil (scale * B%:R / count%:R)) B%:R count.

(** A share of OPT* that no schedule exceeds on the worst items. *)
Definition erlang_ceiling (gamma : rational) (B : nat) :=
  let lost := erlang_below 12 1000 B - gamma - missed_above 12 200 (B%:R / gamma) in
  Num.min 1 (1 - lost / (gamma * ceil (1 / gamma))).

(** The next multiple of 2⁻¹² that is strictly above [t]. *)
Definition just_above (t : rational) := (floor (t * 2 ^+ 12) + 1) / 2 ^+ 12.

(** One slot takes more than k of K items only if more than k of them come within a time 1 - kγ,
    once the k gaps are cut out. This bounds the chance of that. *)
Definition chance_of_more (gamma : rational) (K k : nat) :=
  let u := just_above (1 - of_nat k * gamma) in
  if u < 1 then round_up_to (2 ^+ 24) (1 - binomial_sum (fun=> 1) K k.+1 u) else 1.

(** Another ceiling, for when OPT* takes few items. B slots take at most B of the items that come
    within a time γ. *)
Definition counted_ceiling (gamma : rational) (B : nat) :=
  let: (K, u) := (B%:R * ceil (1 / gamma), just_above gamma) in
  if (4 * most_counted < K) || (1 <= u) then 1 else
  Num.min (1 - shortfall (whole K) B u / B%:R)
    (if (B == 1%N) && (K <= most_counted)
     then sum_over (iota 0 (whole K)) (chance_of_more gamma (whole K)) / K else 1).

(** A share of E[OPT] that no online algorithm exceeds on the worst items. *)
Definition online_ceiling (gamma : rational) (B : nat) :=
  B%:R * (1 + gamma) / (1 + B%:R * (gamma * ceil (1 / gamma))).
