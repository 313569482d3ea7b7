(** For each theorem on Algorithm 1's quantile rule, a curve that meets it with a bound above 0. *)
From Tempsec Require Import Model ErlangBounds ExamplesErlang.
From Tempsec Require Import CurveModel QuantileBounds QuantileRatios.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition late_rush : seq point := [:: (0, 0); (4 / 5, 1 / 5); (1, 1)].
Definition long_break : seq point := [:: (0, 0); (1 / 4, 1 / 2); (3 / 4, 1 / 2); (1, 1)].

Notation earned curve gamma B := (expected_value_under (three_items gamma) (quantile curve)
  (scale_identical^~ (slots_under (cdf curve) gamma B))).

Example no_item_comes_during_the_break u : 0 < u <= 1 ->
  (quantile long_break u <= 3 / 4) = (quantile long_break u <= 1 / 4).
Proof.
have valid_curve : is_curve long_break by vm_compute.
have level : cdf long_break (3 / 4) = cdf long_break (1 / 4) by apply/eqP; vm_compute.
by move=> share; rewrite !(quantiles_follow_the_curve _ _ _ valid_curve share) level.
Qed.

Example peak_of_a_long_break : 6 / 5 <= earned long_break (1 / 400) 1 (10 ^ 8).
Proof.
have gamma_gt0 : 0 < 1 / 400 :> rational by vm_compute.
apply: le_trans (@quantile_rule_loses_erlangs_share_of_the_peak _ _ long_break _ 1 _ gamma_gt0 _
  (three_items_are_valid gamma_gt0) (1 / 20) _ _ _ _ _ (all_three_may_be_taken _)).
all: rewrite ?expn_gt0 ?natrX ?all_three_are_worth_6 /lost_at_peak ?erlang_of_one_line.
all: by vm_compute.
Qed.

Example pieces_of_a_late_rush : 1 <= earned late_rush (1 / 400) 1 (10 ^ 8).
Proof.
have gamma_gt0 : 0 < 1 / 400 :> rational by vm_compute.
apply: le_trans (@quantile_rule_loses_erlangs_share_of_each_piece _ _ late_rush _ 1 _ gamma_gt0 _
  (three_items_are_valid gamma_gt0) (1 / 20) _ _ _ _ _ (all_three_may_be_taken _)).
all: rewrite ?expn_gt0 ?natrX ?all_three_are_worth_6.
  rewrite /lost_by_piece /sum_over [pieces _]/= [map _ _]/= !erlang_of_one_line.
all: by vm_compute.
Qed.

Example ten_slots_in_a_late_rush : let ratio := quantile_ratio late_rush (1 / 1000) 10 in
  37 / 100 <= ratio /\ competitive (three_items (1 / 1000)) ratio
    (identical_relaxation (1 / 1000) 10) (earned late_rush (1 / 1000) 10).
Proof.
split; first by vm_compute.
apply: (proj1 (@quantile_rule_earns_the_computed_ratio _ _ _ _ _ _ _ _ (three_items_are_valid _))).
all: by vm_compute.
Qed.
