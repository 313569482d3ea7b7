(** The ratios that come from the share of the time at which a slot is free.
    tempsec_ref/guarantees/lengths.py mirrors those that compute. *)
From Tempsec Require Import Model Roots ErlangBounds PoissonBounds.
From Tempsec Require Export Enclosures.
Local Open Scope ring_scope.

(** ln x is at most k times (the k-th root of x, less 1). Here k is 2^10. *)
Definition log_by_roots (x : rational) :=
  2 ^+ 10 * (iter 10 (sqrt_above^~ 20%N) (Num.max 1 x) - 1).

(** The first point that passes [test], of those that halving the interval tries; else [high]. *)
Fixpoint bisect (test : pred rational) (steps : nat) (low high : rational) :=
  if steps is fewer.+1 then
    let middle := (low + high) / 2 in
    if test middle then bisect test fewer low middle else bisect test fewer middle high
  else high.

Section Chances.
Variables (gamma : rational) (B : nat) (alpha : rational).
Let c := gamma / B%:R.

Section Rounded.
Variables root log : rational.

(** [root] and [log] stand for √(αγ/B) and ln(B/γ). As γ falls to 0, so do [root] and γ·[log]. *)
Definition are_rounded_up :=
  [/\ is_above_root root (alpha * gamma / B%:R), 0 <= log & log_at_most (B%:R / gamma) log].

(** The chance that one of the best items is accepted, with any number of slots. *)
Definition chance_with_few_slots :=
  (1 - gamma - c * (1 + log) - 8 / 5 * root) / (1 + alpha) - 4 / 5 * root / alpha.

(** If this holds, all slots are taken for at most a share β of the time. For α <= 1 and a small
    γ/B, it holds of β = (4/B)^(1/3). *)
Definition bounds_the_full_share (beta : rational) :=
  let gap := (1 - alpha) * beta + alpha * beta ^+ 2 / (2 * (1 + gamma)) - c * log - 8 / 5 * root in
  [&& 0 <= beta <= 1, 0 < gap
    & beta * (1 - beta) * (alpha * (1 - beta) + 4 / 5 * root) / B%:R <= gap ^+ 2].

Definition chance_with_many_slots (beta : rational) := 1 - beta - gamma - c - 4 / 5 * root / alpha.
End Rounded.

(** The better of the two chances. *)
Definition computed_chance :=
  let: (root, log) := (sqrt_above (alpha * gamma / B%:R) 20, log_by_roots (B%:R / gamma)) in
  let beta := bisect (bounds_the_full_share root log) 32 0 1 in
  let few := chance_with_few_slots root log in
  if bounds_the_full_share root log beta then Num.max few (chance_with_many_slots root beta)
  else few.
End Chances.

(** No stretch of time holds more than [peak] times its share of the arrivals. *)
Definition has_peak_density (T : rational -> rational) (peak : rational) :=
  forall u v length, 0 < u <= 1 -> 0 < v <= 1 -> 0 <= length ->
  T v <= T u + length -> v <= u + peak * length.

(** The share of OPT* that the best items, up to a total duration of αB, are worth. *)
Definition planned_share (gamma alpha : rational) := Num.min 1 (alpha / (1 + gamma)).

(** Algorithm 3, where arrivals are nowhere more than [peak] times as dense as on average. *)
Section Lengths.
Variables (gamma : rational) (B : nat) (alpha peak : rational).

(** From time t on, the tentative items are worth at least a share 1/[thinning] of their part of
    the plan, and the slots are full no more often than a Poisson count reaches B. *)
Definition earned_from (t : rational) :=
  if t <= peak * gamma then 0 else
  let mean := mean_above (peak * B%:R * (alpha * t + gamma) / (t - peak * gamma)) in
  let sample := t * (B%:R * (1 + gamma) / gamma) in
  let thinning := 1 + sample^-1 + sqrt_above ((1 - t) / sample) 6 / 2 in
  1 - chance_above (1 - (1 - poisson_tail mean B) / thinning).

Definition poisson_ratio := planned_share gamma alpha * sum_over (iota 0 64) (fun cell =>
  let start := cell_end 64 cell in (cell_end 64 cell.+1 - start) * earned_from start).

Definition lengths_ratio := Num.max poisson_ratio
  (planned_share gamma alpha * computed_chance (peak * gamma) B (peak * alpha)).
End Lengths.

(** Algorithm 1, where [root] and [log] are those of α = 1. *)
Definition free_slot_bound (gamma : rational) (B : nat) (root log : rational) :=
  let free := (1 - gamma - gamma / B%:R - 8 / 5 * root) / 2 in
  (free - 4 / 5 * root - gamma / B%:R * (1 + log)) / (gamma * ceil (1 / gamma)).

Definition free_slot_ratio (gamma : rational) (B : nat) :=
  free_slot_bound gamma B (sqrt_above (gamma / B%:R) 20) (log_by_roots (B%:R / gamma)).
