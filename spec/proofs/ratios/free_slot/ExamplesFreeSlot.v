(** Items and parameters that meet the hypotheses of each theorem, with a ratio above 0. *)
From Tempsec Require Import Model Expectation Order CurveModel FreeSlotBounds FreeSlotValue.
From Tempsec Require Import FreeSlotLimits FreeTick LengthsRatios.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** Two items, worth 1 and 2. The first lasts γ, and the second [second]. *)
Definition two_items (gamma second : rational) (j : 'I_2) :=
  Contract.make [:: j : nat] j.+1%:R 0 (if j == ord0 then gamma else second) 0 [:: (SLOTS, 1)] None.

Notation unequal gamma := (two_items gamma (gamma / 2)).
Notation equal gamma := (two_items gamma gamma).
Notation lengths_earn T F gamma B alpha := (expected_value_under (unequal gamma) T
  (fun arrivals => scale_lengths arrivals (slots_under F gamma B) alpha)).
Notation identical_earn gamma := (expected_value (equal gamma) (scale_identical^~ (slots gamma 1))).
Notation lengths_reach ratio T F gamma B alpha := (competitive (unequal gamma) ratio
  (lengths_relaxation (unequal gamma) gamma B) (lengths_earn T F gamma B alpha)).
Notation identical_reach ratio gamma :=
  (competitive (equal gamma) ratio (identical_relaxation gamma 1) (identical_earn gamma)).

Lemma unequal_is_valid gamma : 0 < gamma -> valid (unequal gamma) (lengths_item gamma).
Proof.
move=> gamma_gt0; split=> [i j [] /val_inj // | j].
by rewrite /lengths_item /= ler0n eqxx; case: ifP => _; lra.
Qed.

Lemma equal_is_valid gamma : 0 < gamma -> valid (equal gamma) (identical_item gamma).
Proof.
move=> gamma_gt0; split=> [i j [] /val_inj // | j].
by rewrite /identical_item /lengths_item /= if_same ler0n gamma_gt0 lexx !eqxx.
Qed.

Lemma both_are_worth_3 gamma second : worth (two_items gamma second) (fun=> 1) = 3.
Proof. by rewrite /worth !big_ord_recr big_ord0 /=; lra. Qed.

Lemma both_fit B : (0 < B)%N -> lengths_relaxation (unequal (1 / 100)) (1 / 100) B (fun=> 1).
Proof.
rewrite -(ler1n [numDomainType of rational]) => B_ge1.
by split=> [j|]; [|rewrite 2!big_ord_recr big_ord0 /=]; lra.
Qed.

Lemma hundredth_gt0 : 0 < 1 / 100 :> rational. Proof. by vm_compute. Qed.

Lemma rounded_for_one_slot : are_rounded_up (1 / 100) 1 1 (1 / 10) 6.
Proof. by split; [split | | exists 10%N]; vm_compute. Qed.

Example algorithm_3_with_one_slot_on_a_grid :
  3 * (1 / 4) <= lengths_earn id id (1 / 100) 1 1 (10 ^ 3).
Proof.
have := few_slots_earn hundredth_gt0 (ltnSn 0) uniform_is_quantile uniform_has_peak_1 ltr01
  (unequal_is_valid hundredth_gt0) ltr01 _ (isT : 0 < 10 ^ 3)%N (both_fit (ltnSn 0)).
rewrite (mul1r (1 / 100)) (mul1r 1) => /(_ _ _ rounded_for_one_slot); apply: le_trans.
by rewrite both_are_worth_3; vm_compute.
Qed.

Example algorithm_3_with_100_slots_on_a_grid :
  3 * (11 / 20) <= lengths_earn id id (1 / 100) 100 1 (10 ^ 5).
Proof.
have rounded : are_rounded_up (1 * (1 / 100)) 100 (1 * 1) (1 / 100) 12.
  by split; [split | | exists 24%N]; vm_compute.
have N_gt0 : (0 < 10 ^ 5)%N by rewrite expn_gt0.
apply: le_trans (many_slots_earn hundredth_gt0 (ltn0Sn 99) uniform_is_quantile uniform_has_peak_1
  ltr01 (unequal_is_valid hundredth_gt0) ltr01 rounded N_gt0 (both_fit (ltn0Sn 99))
  (beta := 2 / 5) _); last by vm_compute.
by rewrite both_are_worth_3 natrX; vm_compute.
Qed.

Example algorithm_1_with_one_slot_on_a_grid : 3 * (1 / 5) <= identical_earn (1 / 100) (10 ^ 3).
Proof.
have both : @identical_relaxation 2 (1 / 100) 1 (fun=> 1).
  by split=> [j|]; [|rewrite 2!big_ord_recr big_ord0]; vm_compute.
have := identical_items_earn hundredth_gt0 (ltnSn 0) (equal_is_valid hundredth_gt0)
  (isT : 0 < 10 ^ 3)%N rounded_for_one_slot both.
by apply: le_trans; rewrite both_are_worth_3; vm_compute.
Qed.

Example ten_slots_on_a_grid : 3 * (39 / 100) <= lengths_earn id id (1 / 100) 10 (1 / 2) (10 ^ 4).
Proof.
have N_gt0 : (0 < 10 ^ 4)%N by rewrite expn_gt0.
apply: le_trans (PoissonValue.poisson_ratio_earns hundredth_gt0 (ltn0Sn 9)
  (unequal_is_valid hundredth_gt0) uniform_is_quantile uniform_has_peak_1 ltr01 _ N_gt0
  (both_fit (ltn0Sn 9))); last by vm_compute.
by rewrite both_are_worth_3 natrX !big_ord_recr big_ord0; vm_compute.
Qed.

(** Both items came before the last of 1,000 ticks. *)
Example a_newcomer_fits_in_two_of_five :
  let newcomer := Contract.make [::] 1 1 (1 / 100) 0 [:: (SLOTS, 1)] None in
  let setting := slots (1 / 100) 1 in
  let came (ticks : {ffun 'I_2 -> 'I_1000}) := [set j | ticks j < 999]%N == setT in
  let schedule ticks := schedule_of (scale_lengths
    [seq arrived (unequal (1 / 100)) ticks j | j <- order ticks & (ticks j < 999)%N] setting
      (1 / 2)) in
  2 / 5 * expectation (fun ticks => (came ticks)%:R) <=
  expectation (fun ticks => (came ticks &&
    is_feasible (rcons (schedule ticks) newcomer) setting)%:R).
Proof.
apply: le_trans (@newcomer_is_likely_to_fit _ _ _ _ _ (1 / 2) ord_max _ (ltnSn 0) _
  (unequal_is_valid hundredth_gt0) _ _ setT _).
- by apply: ler_wpmul2r; [apply: expectation_ge0 => ticks; apply: ler0n | vm_compute].
- by vm_compute.
- by vm_compute.
- by apply/eqP; vm_compute.
- by vm_compute.
Qed.

Example ten_slots_give_40_percent : let ratio := lengths_ratio (1 / 50) 10 (1 / 2) 1 in
  40 / 100 < ratio /\ lengths_reach ratio id id (1 / 50) 10 (1 / 2).
Proof.
by split; [|apply: algorithm_3_earns_the_computed_ratio; try apply: unequal_is_valid]; vm_compute.
Qed.

Example one_slot_gives_25_percent : let ratio := lengths_ratio (1 / 100) 1 (1 / 2) 1 in
  25 / 100 < ratio /\ lengths_reach ratio id id (1 / 100) 1 (1 / 2).
Proof.
by split; [|apply: algorithm_3_earns_the_computed_ratio; try apply: unequal_is_valid]; vm_compute.
Qed.

Example a_hundred_slots_give_70_percent : let ratio := lengths_ratio (1 / 10 ^+ 3) 100 1 1 in
  70 / 100 < ratio /\ lengths_reach ratio id id (1 / 10 ^+ 3) 100 1.
Proof.
by split; [|apply: algorithm_3_earns_the_computed_ratio; try apply: unequal_is_valid]; vm_compute.
Qed.

Example a_late_rush_gives_17_percent :
  let curve := [:: (0, 0); (4 / 5, 1 / 5); (1, 1)] in
  let ratio := lengths_ratio (1 / 10 ^+ 3) 10 1 (steepest_slope curve) in
  17 / 100 < ratio /\ lengths_reach ratio (quantile curve) (cdf curve) (1 / 10 ^+ 3) 10 1.
Proof.
split; first by vm_compute.
by apply: algorithm_3_earns_the_computed_ratio_on_a_curve; try apply: unequal_is_valid; vm_compute.
Qed.

Example free_slots_give_27_percent : let ratio := free_slot_ratio (1 / 100) 1 in
  27 / 100 < ratio /\ identical_reach ratio (1 / 100).
Proof. by split; [|apply: (free_slot_ratio_is_earned _ _ (equal_is_valid _))]; vm_compute. Qed.

Example short_items_give_a_ratio_above_0 :
  let ratio := Num.min 2 1 / (1 + 1 * 2) - 9 * 1 * (1 / 100) in
  0 < ratio /\ lengths_reach ratio id id (1 / 100 ^+ 2) 1 2.
Proof.
split; first by vm_compute.
by apply: (limit_with_few_slots _ _ (unequal_is_valid _) uniform_is_quantile uniform_has_peak_1);
  vm_compute.
Qed.

Example enough_slots_give_97_percent : let ratio := 1 - 2 * (1 / 100) - 1 / 100 in
  ratio == 97 / 100 /\ exists B, lengths_reach ratio id id (1 / 100) B 1.
Proof.
split; first by vm_compute.
have [B earns] := limit_with_many_slots hundredth_gt0; exists B.
by apply: (earns _ _ _ _ _ (leqnn B) _ _ (unequal_is_valid hundredth_gt0)); vm_compute.
Qed.

Example theorem_8_above_0 : let gamma := 1 / 100 ^+ 2 in
  let ratio := (1 / 4 - 5 * (1 / 100)) / (1 + gamma) in
  0 < ratio /\ competitive_against (expected_optimum (unequal gamma) (slots gamma 1)) ratio
                 (lengths_earn id id gamma 1 (1 / 2)).
Proof. by split; [|apply: LengthsRatios.theorem_8; try apply: unequal_is_valid]; vm_compute. Qed.

Example theorem_2_above_0 :
  let ratio := (1 - 7 / 2 * (1 / 100) - 37 / 2 * (1 / 100) - 1 / 100 ^+ 2) / 2 in
  0 < ratio /\ identical_reach ratio (1 / 100 ^+ 2).
Proof. by split; [|apply: (theorem_2 _ _ (equal_is_valid _))]; vm_compute. Qed.
