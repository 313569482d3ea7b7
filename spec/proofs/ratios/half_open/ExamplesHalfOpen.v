(** The examples for closed intervals, carried over. Their ratios stay above 0. *)
From Tempsec Require Import Model Order FreeSlotBounds PackingBounds PackingModel OptionsModel.
From Tempsec Require Import HalfOpenModel HalfOpenRatios ExamplesFreeSlot ExamplesPacking.
From Tempsec Require Optimum.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Example half_open_identical_items_keep_27_percent :
  let: (items, setting) := (equal (1 / 100), half_open (slots (1 / 100) 1)) in
  let: (ratio, earned) :=
    (free_slot_ratio (1 / 100) 1, expected_value items (scale_identical^~ setting)) in
  [/\ 27 / 100 < ratio * half_open_factor (1 / 100),
    competitive items (ratio * half_open_factor (1 / 100))
      (half_open_identical_relaxation (1 / 100) 1) earned
    & competitive_against (expected_optimum items setting) ratio earned].
Proof.
have [items [_ closed]] := (equal_is_valid hundredth_gt0, free_slots_give_27_percent).
have [of_relaxation of_OPT] := algorithm_1_keeps_its_shares_if_half_open _ _ _
  (free_slot_ratio (1 / 100) 1) _ _ uniform_is_quantile 1 hundredth_gt0 isT items.
split; [by vm_compute | exact: of_relaxation | apply: of_OPT].
exact: Optimum.competitive_against_optimum
  (Optimum.identical_relaxes uniform_is_quantile hundredth_gt0 items) closed.
Qed.

Example half_open_lengths_keep_25_percent :
  let: (items, ratio) := (unequal (1 / 100), lengths_ratio (1 / 100) 1 (1 / 2) 1) in
  25 / 100 < ratio /\ competitive items ratio (lengths_relaxation items (1 / 100) 1)
    (expected_value items (fun arrivals =>
      scale_lengths arrivals (half_open (slots (1 / 100) 1)) (1 / 2))).
Proof.
have [large closed] := one_slot_gives_25_percent; split; first exact large.
exact ((algorithm_3_keeps_its_shares_if_half_open _ _ _ _ _ _ uniform_is_quantile 1 hundredth_gt0
  isT _ (unequal_is_valid hundredth_gt0)).1 closed).
Qed.

Example half_open_packing_keeps_39_percent n :
  let: (items, capacities) := (@alike n (1 / 50) [:: SLOTS] val, [:: (SLOTS, 10)]) in
  let ratio := packing_ratio (1 / 50) 10 (10 / (1 / 50)) 1 (2 / 5) 1 * half_open_factor (1 / 50) in
  39 / 100 < ratio /\
  competitive_with_coins items ratio (half_open_packing_relaxation items (1 / 50) capacities [::])
    (expected_value_with_coins_under items id (fun arrivals =>
      scale_packing arrivals (half_open (plain (1 / 50) capacities)) (2 / 5) share_equally)).
Proof.
split; first by vm_compute.
have [|problem _ _ _] := @suitP n (1 / 50) [:: (SLOTS, 10)] [::] 10 1 0; first by vm_compute.
exact ((algorithm_2_keeps_its_shares_if_half_open _ _ _ _ _ _ uniform_is_quantile _ _ _ _ _ _
  problem).1 (ten_units_leave_39_percent n).2).
Qed.

Example half_open_options_keep_half :
  let owner (c : 'I_6) : 'I_3 := Ordinal (ltn_pmod c (isT : 0 < 3)%N) in
  let: (offers, capacities) := (alike (1 / 50) [:: SLOTS]
    (fun c => owner c : nat), [:: (SLOTS, 30)]) in
  let ratio := packing_ratio (1 / 50) 30 (30 * 50) 1 (2 / 5) 1 * half_open_factor (1 / 50) in
  1 / 2 < ratio /\ competitive_with_coins offers ratio
    (fun x => half_open_packing_relaxation offers (1 / 50) capacities [::] x /\ one_each owner x)
    (expected_value_with_options offers owner id (fun arrivals =>
      scale_packing arrivals (half_open (plain (1 / 50) capacities)) (2 / 5) (divide_equally 2))).
Proof.
move=> owner; split; first by vm_compute.
refine (options_keep_their_shares_if_half_open _ _ _ _ _ _ uniform_is_quantile _ _ 30 1 _ _ _ _ _
  options_leave_half.2).
by apply: (@alike_problem _ _ [:: SLOTS]); vm_compute.
Qed.
