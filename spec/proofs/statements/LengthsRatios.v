(** What Algorithm 3 earns.

    [earned N] is the expected value on a grid of N ticks. It is compared with every solution [x]
    of the relaxation, and so with OPT*. FreeSlotBounds.v has the formulas. A root or a logarithm
    is any rational above it. *)
From Tempsec Require Import Model CurveModel FreeSlotBounds.
From Tempsec Require Order Optimum Curves FreeSlotValue PoissonValue FreeSlotLimits.
Local Open Scope ring_scope.

Section Algorithm3.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (gamma_le1 : gamma <= 1) (B_gt0 : (0 < B)%N).
Let gamma_range : 0 < gamma <= 1. Proof. exact/andP. Qed.
Hypothesis items : valid item (lengths_item gamma).
Notation relaxation := (lengths_relaxation item gamma B).
Notation earned_under T F alpha := (expected_value_under item T
  (fun arrivals => scale_lengths arrivals (slots_under F gamma B) alpha)).

(** * Any distribution of arrivals

    The algorithm is told the distribution F, whose quantiles are T, and whose density is at most
    [peak]. For uniform arrivals, T and F are the identity and [peak] is 1. *)

Section Distribution.
Variables (T F : rational -> rational) (peak alpha : rational).
Hypotheses (quantiles : is_quantile T F) (peaks : has_peak_density T peak).
Hypotheses (peak_ge1 : 1 <= peak) (alpha_gt0 : 0 < alpha).
Let peak_gt0 := lt_le_trans ltr01 peak_ge1.
Notation earned := (earned_under T F alpha).

Theorem algorithm_3_finds_free_slots root log N x :
  are_rounded_up (peak * gamma) B (peak * alpha) root log -> (0 < N)%N -> relaxation x ->
  (planned_share gamma alpha * chance_with_few_slots (peak * gamma) B (peak * alpha) root log
   - (n%:R + 3 + log) / N%:R) * worth item x <= earned N.
Proof. by move=> *; apply: FreeSlotValue.few_slots_earn. Qed.

Theorem algorithm_3_seldom_finds_many_slots_full root log beta N x :
  are_rounded_up (peak * gamma) B (peak * alpha) root log ->
  bounds_the_full_share (peak * gamma) B (peak * alpha) root log beta ->
  (0 < N)%N -> relaxation x ->
  (planned_share gamma alpha * chance_with_many_slots (peak * gamma) B (peak * alpha) root beta
   - (n%:R + 3 + (n%:R + peak * alpha * log) / root) / N%:R) * worth item x <= earned N.
Proof. by move=> *; apply: FreeSlotValue.many_slots_earn. Qed.

Theorem algorithm_3_fills_its_slots_as_seldom_as_poisson N x : (0 < N)%N -> relaxation x ->
  (poisson_ratio gamma B alpha peak - 64 / N%:R) * worth item x
  - n%:R / N%:R * (\sum_j Contract.value (item j)) <= earned N.
Proof. exact: PoissonValue.poisson_ratio_earns. Qed.

Theorem algorithm_3_with_short_items s : is_above_root s gamma ->
  competitive item (Num.min alpha 1 / (1 + peak * alpha) - 9 * peak * s) relaxation earned.
Proof. exact: FreeSlotLimits.limit_with_few_slots. Qed.
End Distribution.

(** * What `tempsec bounds` prints, and the paper's theorem *)

Theorem algorithm_3_earns_the_computed_ratio alpha : 0 < alpha ->
  competitive item (lengths_ratio gamma B alpha 1) relaxation (earned_under id id alpha).
Proof.
exact: FreeSlotLimits.lengths_ratio_is_earned Order.uniform_is_quantile
  FreeSlotLimits.uniform_has_peak_1 _.
Qed.

Theorem algorithm_3_earns_the_computed_ratio_on_a_curve curve alpha : is_curve curve -> 0 < alpha ->
  competitive item (lengths_ratio gamma B alpha (steepest_slope curve)) relaxation
    (earned_under (quantile curve) (cdf curve) alpha).
Proof.
move=> drawn; exact: FreeSlotLimits.lengths_ratio_is_earned (Curves.curve_has_quantiles drawn)
  (Curves.within_steepest_slope drawn) (Curves.steepest_slope_ge1 drawn).
Qed.

Theorem theorem_8 s : is_above_root s gamma ->
  competitive_against (expected_optimum item (slots gamma B)) ((1 / 4 - 5 * s) / (1 + gamma))
    (earned_under id id (1 / 2)).
Proof.
move=> above.
apply: Optimum.competitive_against_optimum (FreeSlotLimits.theorem_8 _ _ _ above) => //.
exact: Optimum.lengths_relaxes Order.uniform_is_quantile _ _ _.
Qed.
End Algorithm3.

(** At α = 1, the ratio tends to 1 as B grows and γ falls. *)
Theorem algorithm_3_with_many_slots (loss : rational) : 0 < loss ->
  exists B0, forall B gamma alpha n (item : 'I_n -> Contract),
  (B0 <= B)%N -> 0 < gamma <= 1 -> 0 < alpha <= 1 -> valid item (lengths_item gamma) ->
  competitive item (alpha - 2 * gamma - loss) (lengths_relaxation item gamma B)
    (expected_value item (fun arrivals => scale_lengths arrivals (slots gamma B) alpha)).
Proof. exact: FreeSlotLimits.limit_with_many_slots. Qed.
