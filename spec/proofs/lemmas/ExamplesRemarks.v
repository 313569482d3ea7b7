(** Inputs that meet the hypotheses of statements/Remarks.v. *)
From Tempsec Require Import Model Order Examples PackingBounds PackingModel OptionsModel.
From Tempsec Require Import ExamplesPacking Remarks.
Local Open Scope ring_scope.

Example a_tax_on_values_changes_no_decision :
  let taxed c := Contract.make (Contract.id c) (Contract.value c / 2 - 1) (Contract.arrival c)
    (Contract.duration c) (Contract.tiebreak c) (Contract.demand c) (Contract.option c) in
  accepted (scale_identical (map taxed jobs) one_slot) = map text_of [:: "b"; "d"]%string.
Proof.
move=> taxed; rewrite (algorithm_1_only_compares_values (fun x => x / 2 - 1)) => [|x y]; last lra.
by apply/eqP; vm_compute.
Qed.

(** Three items, each with two options. *)
Definition owner (c : 'I_6) : 'I_3 := Ordinal (ltn_pmod c (isT : 0 < 3)%N).
Definition offers := alike (1 / 50) [:: SLOTS] (fun c => owner c : nat).
Notation capacities := [:: (SLOTS, 30)].

Lemma offers_are_a_problem : packing_problem offers (1 / 50) capacities [::] 30 1.
Proof. by apply: (@alike_problem _ _ [:: SLOTS]); vm_compute. Qed.

Example one_option_solves_the_relaxation :
  relaxation_with_options offers owner (1 / 50) capacities [::] (indicator [set ord0]).
Proof.
apply: (proj1 (optimum_is_at_most_the_relaxation_with_options _ _ _ _ _ _ _ _ _ _ _
  offers_are_a_problem uniform_is_quantile 1 [ffun=> ord0] _ _)).
apply/andP; split.
  apply/forallP => j; rewrite -[leqRHS](cards1 (ord0 : 'I_6)) subset_leq_card //.
  by apply/subsetP => c /setIdP[].
by rewrite /image_mem enum_set1 /offered [map _ _]/= arrivedE !ffunE; vm_compute.
Qed.

Example options_leave_half_of_OPT :
  let setting := plain (1 / 50) capacities in
  competitive_with_coins_against (expected_optimum_with_options offers owner id setting)
    (packing_ratio (1 / 50) 30 (30 * 50) 1 (2 / 5) 1)
    (expected_value_with_options offers owner id (fun arrivals =>
      scale_packing arrivals setting (2 / 5) (divide_equally 2))).
Proof.
exact: (ratios_with_options_hold_against_OPT _ _ _ _ _ _ _ _ _ _ _ offers_are_a_problem
  uniform_is_quantile _ _ options_leave_half.2).
Qed.
