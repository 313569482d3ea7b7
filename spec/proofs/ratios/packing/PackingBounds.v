(** The bounds that are proved for Algorithm 2. *)
From Tempsec Require Import Model Roots PoissonBounds FreeSlotBounds.
From Tempsec Require Export Enclosures.
Local Open Scope ring_scope.

(** A row of size B with a mean [load] overflows with a chance of at most e to minus this power. *)
Definition overflow_exponent (B load : rational) := (B - 1 - load) ^+ 2 / (B - 1 + load).

(** [ratio] is (1-ε)/(γ⌈1/γ⌉) · (1 - d/D) · (1 - 2s), for some D that is at most e to the power
    above, and some s that is at least √(2·ln(d+1)/((1-ε)R)).

    Without budgets R is B/γ, and for uniform arrivals [rush] is 1. *)
Definition is_packing_bound (gamma B R : rational) (d : nat) (epsilon rush ratio : rational) :=
  let load := (1 - epsilon) * B * rush in
  exists D L s,
  [/\ load <= B - 1, d%:R <= D /\ log_at_most D (overflow_exponent B load),
      log_at_most d.+1%:R L, is_above_root s (2 * L / ((1 - epsilon) * R))
    & ratio = (1 - epsilon) / (gamma * ceil (1 / gamma)) * (1 - d%:R / D) * (1 - 2 * s)].

Definition log_2_above : rational := 7 / 10.

(** At most e to a power of 0 or more. The limit on doublings keeps the number short. *)
Fixpoint exp_below (exponent : rational) (most_doublings : nat) :=
  match most_doublings, log_2_above <= exponent with
  | fewer.+1, true => 2 * exp_below (exponent - log_2_above) fewer
  | _, _ => (1 + exponent / 4) ^+ 4
  end.

Definition bits (d : nat) := (trunc_log 2 d).+1.

(** The chance that a row is too full: 1/D above, or the bound of a Poisson count if it is less. *)
Definition overflow_chance (d : nat) (B load : rational) :=
  Num.min (exp_below (overflow_exponent B load) (bits d + 40))^-1
          (poisson_overflow (mean_above load) (B - 1)).

(** The share of a plan for C demands that the LPs of the items seen keep: 1 - 2s above, or the
    bound by the variance if it is more. *)
Definition kept_share (d : nat) (C : rational) :=
  Num.max (1 - 2 * sqrt_above (2 * ((bits d)%:R * log_2_above) / C) 12)
          (1 - (1 + log_by_roots C) / C - 4 / 5 * d%:R * sqrt_above C^-1 12).

(** tempsec_ref/guarantees/packing.py mirrors this. *)
Definition packing_ratio (gamma B R : rational) (d : nat) (epsilon rush : rational) :=
  let load := (1 - epsilon) * B * rush in
  if B - 1 <= load then 0 else
  let lost := d%:R * overflow_chance d B load in
  if 1 < lost then 0 else
  (1 - epsilon) / (gamma * ceil (1 / gamma)) * (1 - lost) * kept_share d ((1 - epsilon) * R).
