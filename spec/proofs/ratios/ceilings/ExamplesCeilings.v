(** For each upper bound, parameters that meet it with a ceiling below 1. *)
From Tempsec Require Import Model CurveModel IdenticalItems ErlangBounds ExamplesErlang.
From Tempsec Require Import CeilingModel CeilingBounds AlikeItems Ceilings.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Notation alike n gamma := (numbered_items gamma (fun _ : 'I_n => 1)).
Notation algorithm_1 gamma B := (scale_identical^~ (slots gamma B)).

Example algorithm_1_on_a_million_ticks :
  expected_value (alike 100 (1 / 100)) (algorithm_1 (1 / 100) 1) (10 ^ 6) <= 75.
Proof.
have gamma_gt0 : 0 < 1 / 100 :> rational by vm_compute.
have items := alike_items_exist 100 gamma_gt0.
apply: le_trans (no_online_algorithm_beats_OPT _ _ _ _ _ _ items.1
  (algorithm_1_schedules_online _ _)) _.
apply: le_trans (@optimum_loses_erlangs_share _ 1 gamma_gt0 isT _ _ (1 / 10) _ items _ _ _ _) _.
- by apply/eqP; vm_compute.
- by vm_compute.
- by vm_compute.
- by rewrite -[100%N]/(10 ^ 2)%N ltn_exp2l.
by rewrite natrX /erlang erlang_of_one_line; vm_compute.
Qed.

Example ten_slots_allow_four_fifths ratio (item := alike (10 * 1000) (1 / 1000)) :
  competitive item ratio (identical_relaxation (1 / 1000) 10)
    (expected_optimum item (slots (1 / 1000) 10)) -> ratio <= 4 / 5.
Proof.
have gamma_gt0 : 0 < 1 / 1000 :> rational by vm_compute.
move=> earns; apply: le_trans (@no_schedule_beats_the_computed_ceiling _ 10 gamma_gt0 isT _ _ _
  (alike_items_exist _ gamma_gt0) _ earns) _; last by vm_compute.
by rewrite natrM; apply/eqP; vm_compute.
Qed.

Example one_slot_and_ten_items_allow_53_percent ratio (item := alike 10 (1 / 10)) :
  competitive item ratio (identical_relaxation (1 / 10) 1)
    (expected_optimum item (slots (1 / 10) 1)) -> ratio <= 53 / 100.
Proof.
have gamma_gt0 : 0 < 1 / 10 :> rational by vm_compute.
move=> earns; apply: le_trans (@no_schedule_beats_the_counted_ceiling _ 1 gamma_gt0 isT _ _ _
  (alike_items_exist _ gamma_gt0) _ earns) _; last by vm_compute.
by apply/eqP; vm_compute.
Qed.

Example one_slot_stays_near_a_half : exists gamma n (item : 'I_n -> Contract),
  valid item (identical_item gamma) /\ forall ratio,
  competitive item ratio (identical_relaxation gamma 1) (expected_optimum item (slots gamma 1)) ->
  ratio <= 51 / 100.
Proof.
have [||gamma gamma_gt0 near] := @erlangs_limit_is_exact 1 (1 / 100); [by [] | lra |].
have -> : 51 / 100 = 1 - erlang 1 + 1 / 100 by rewrite one_line_loses_half; lra.
by exists gamma; apply: near; rewrite gamma_gt0 lexx.
Qed.

Example algorithm_1_misses_three_quarters_of_OPT : exists n (item : 'I_n -> Contract) N,
  expected_value item (algorithm_1 (1 / 10) 2) N
  < 3 / 4 * expected_optimum item (slots (1 / 10) 2) N.
Proof.
have [|||n [item [N [_ short]]]] := @no_online_algorithm_beats_the_ceiling (1 / 10) 2 _ _ (3 / 4).
1-3: by vm_compute.
have one_seed : (0 < #|'I_1|)%N by rewrite card_ord.
case: (short N _ _ (leqnn N) one_seed (fun=> algorithm_1_schedules_online _ _));
  rewrite (Expectation.expectation_const _ one_seed) => below; do 3!eexists; exact: below.
Qed.

Example algorithm_1_earns_little_over_half_of_OPT ratio :
  (forall n (item : 'I_n -> Contract), valid item (identical_item (1 / 10)) ->
    competitive_against (expected_optimum item (slots (1 / 10) 1)) ratio
      (expected_value item (algorithm_1 (1 / 10) 1))) ->
  ratio <= 11 / 20.
Proof.
move=> earns; apply: le_trans (@one_slot_allows_half_of_OPT _ _ _ _ _
  (algorithm_1_schedules_online _ _) earns) _; [| apply/eqP |]; by vm_compute.
Qed.

Example ten_slots_miss_a_fortieth_of_OPT :
  let curve := early_rush (1 / 100) in let told := slots_under (cdf curve) (1 / 100) 10 in
  exists n (item : 'I_n -> Contract), valid item (identical_item (1 / 100)) /\
  ~ competitive_against (expected_optimum_under item (quantile curve) told) (1 / 40)
      (expected_value_under item (quantile curve) (scale_identical^~ told)).
Proof. by apply: (proj2 (@quantile_rule_can_earn_little_of_OPT _ _ _ _ _ _ _)); vm_compute. Qed.
