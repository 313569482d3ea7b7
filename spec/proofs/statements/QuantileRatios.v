(** Beyond the paper: what Algorithm 1 earns when arrivals are drawn from an `arrival_cdf`, and the
    quantile rule reads the same curve. A curve that was merely fitted to a log is no such case.

    [earned N] is the expected value on a grid of N ticks. It is compared with every solution [x]
    of the relaxation, and so with OPT*. No ratio holds for all curves, even against E[OPT]: see
    Ceilings.v. *)
From Tempsec Require Import Model CurveModel ErlangBounds QuantileBounds.
From Tempsec Require Curves QuantileRule.
Local Open Scope ring_scope.

(** An item that draws a uniform share u has come by time t with the chance F(t). *)
Theorem quantiles_follow_the_curve curve u t : is_curve curve -> 0 < u <= 1 ->
  (quantile curve u <= t) = (u <= cdf curve t).
Proof. by move/Curves.quantile_le; apply. Qed.

Section QuantileRule.
Variables (n : nat) (item : 'I_n -> Contract) (curve : seq point) (gamma : rational) (B : nat).
Hypotheses (valid_curve : is_curve curve) (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Hypothesis items : valid item (identical_item gamma).
Notation setting := (slots_under (cdf curve) gamma B).
Notation earned := (expected_value_under item (quantile curve) (scale_identical^~ setting)).

(** For any s ≥ √(γ/B). *)
Notation loses_only lost := (forall s, 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  forall N x, (0 < N)%N -> identical_relaxation gamma B x ->
  ((1 - lost - 9 / 4 * s) / (gamma * ceil (1 / gamma))
   - (size curve)%:R * erlang_grid_error n gamma B / N%:R) * worth item x <= earned N).

Theorem quantile_rule_loses_erlangs_share_of_the_peak :
  loses_only (lost_at_peak curve gamma B (erlang_at^~ B)).
Proof. exact: QuantileRule.loses_erlangs_share_of_the_peak. Qed.

Theorem quantile_rule_loses_erlangs_share_of_each_piece :
  loses_only (lost_by_piece curve gamma B (erlang_at^~ B)).
Proof. exact: QuantileRule.loses_erlangs_share_of_each_piece. Qed.

Theorem quantile_rule_earns_the_computed_ratio :
  let ratio := quantile_ratio curve gamma B in
  competitive item ratio (identical_relaxation gamma B) earned /\
  competitive_against (expected_optimum_under item (quantile curve) setting) ratio earned.
Proof. exact: QuantileRule.quantile_ratio_is_competitive. Qed.
End QuantileRule.
