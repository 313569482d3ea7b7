(** The bounds that are proved for Algorithm 2. *)
From Tempsec Require Import Model Roots.
Local Open Scope ring_scope.

(** This implies ln y <= L, and follows from ln y < L, since (1 + L/m)^m rises to e^L. *)
Definition log_at_most (y L : rational) :=
  exists2 m : nat, - m%:R <= L & y <= (1 + L / m%:R) ^+ m.

(** A row overflows with a chance of at most e to minus this power. *)
Definition overflow_exponent (B epsilon : rational) :=
  (epsilon * B - 1) ^+ 2 / ((2 - epsilon) * B - 1).

(** Theorem C: [ratio] is (1-ε)/(γ⌈1/γ⌉) · (1 - d/D) · (1 - 2s), for some D that is at most e to
    the power above, and some s that is at least √(2γ·ln(d+1)/((1-ε)B)). *)
Definition theorem_C_gives (gamma B : rational) (d : nat) (epsilon ratio : rational) :=
  exists D L s,
  [/\ 1 <= epsilon * B, d%:R <= D /\ log_at_most D (overflow_exponent B epsilon),
      log_at_most d.+1%:R L, 0 <= s /\ 2 * gamma * L / ((1 - epsilon) * B) <= s ^+ 2
    & ratio = (1 - epsilon) / (gamma * ceil (1 / gamma)) * (1 - d%:R / D) * (1 - 2 * s)].

Definition log_2_above : rational := 7 / 10.

(** At most e to a power of 0 or more. The limit on doublings keeps the number short. *)
Fixpoint exp_below (exponent : rational) (most_doublings : nat) :=
  match most_doublings, log_2_above <= exponent with
  | fewer.+1, true => 2 * exp_below (exponent - log_2_above) fewer
  | _, _ => (1 + exponent / 4) ^+ 4
  end.

(** Theorem C with D and s filled in. tempsec_ref/guarantees/packing.py mirrors it. *)
Definition packing_ratio (gamma B : rational) (d : nat) (epsilon : rational) :=
  if epsilon * B <= 1 then 0 else
  let bits := (trunc_log 2 d).+1 in
  let D := exp_below (overflow_exponent B epsilon) (bits + 40) in
  let s := sqrt_above (2 * gamma * (bits%:R * log_2_above) / ((1 - epsilon) * B)) 12 in
  if D < d%:R then 0 else
  (1 - epsilon) / (gamma * ceil (1 / gamma)) * (1 - d%:R / D) * (1 - 2 * s).
