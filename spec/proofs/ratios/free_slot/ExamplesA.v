(** Items and parameters that meet the hypotheses of each theorem, with a ratio above 0. *)
From Tempsec Require Import Model GuaranteeA TheoremA CorollariesA.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** Two items, worth 1 and 2. The first lasts γ, and the second [second]. *)
Definition two_items (gamma second : rational) (j : 'I_2) :=
  Contract.make [:: j : nat] j.+1%:R 0 (if j == ord0 then gamma else second) 0 [:: (SLOTS, 1)] None.

Notation unequal gamma := (two_items gamma (gamma / 2)).
Notation equal gamma := (two_items gamma gamma).
Notation lengths_earn gamma alpha :=
  (expected_value (unequal gamma) (fun arrivals => scale_lengths arrivals (slots gamma 1) alpha)).
Notation identical_earn gamma := (expected_value (equal gamma) (scale_identical^~ (slots gamma 1))).
Notation lengths_reach ratio gamma alpha := (competitive (unequal gamma) ratio
  (lengths_relaxation (unequal gamma) gamma 1) (lengths_earn gamma alpha)).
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

Lemma log_100_is_below_6 : is_above_log 6 (1%:R / (1 / 100)).
Proof. by split; [|exists 9%N]; vm_compute. Qed.

Lemma root_of_a_hundredth : is_above_root (1 / 10) (1 / 100 / 1%:R).
Proof. by split; vm_compute. Qed.

Example theorem_A_lengths_on_a_grid : 3 * (1 / 4) <= lengths_earn (1 / 100) 1 (10 ^ 3).
Proof.
have gamma_gt0 : 0 < 1 / 100 :> rational by vm_compute.
have both : lengths_relaxation (unequal (1 / 100)) (1 / 100) 1 (fun=> 1).
  by split=> [j|]; [|rewrite 2!big_ord_recr big_ord0]; vm_compute.
have := theorem_A_lengths gamma_gt0 (ltnSn 0) (unequal_is_valid gamma_gt0) ltr01
  (isT : 0 < 10 ^ 3)%N _ log_100_is_below_6 both.
rewrite (mul1r (1 / 100)) => /(_ _ root_of_a_hundredth); apply: le_trans.
by rewrite both_are_worth_3; vm_compute.
Qed.

Example theorem_A_identical_on_a_grid : 3 * (1 / 5) <= identical_earn (1 / 100) (10 ^ 3).
Proof.
have gamma_gt0 : 0 < 1 / 100 :> rational by vm_compute.
have both : @identical_relaxation 2 (1 / 100) 1 (fun=> 1).
  by split=> [j|]; [|rewrite 2!big_ord_recr big_ord0]; vm_compute.
have := theorem_A_identical gamma_gt0 (ltnSn 0) (equal_is_valid gamma_gt0) (isT : 0 < 10 ^ 3)%N
  root_of_a_hundredth log_100_is_below_6 both.
by apply: le_trans; rewrite both_are_worth_3; vm_compute.
Qed.

Example lengths_ratio_above_21_percent : let ratio := lengths_ratio (1 / 100) 1 (1 / 2) in
  21 / 100 < ratio /\ lengths_reach ratio (1 / 100) (1 / 2).
Proof. by split; [|apply: (lengths_ratio_is_earned _ _ (unequal_is_valid _))]; vm_compute. Qed.

Example lengths_ratio_above_30_percent : let ratio := lengths_ratio (1 / 100) 1 1 in
  30 / 100 < ratio /\ lengths_reach ratio (1 / 100) 1.
Proof. by split; [|apply: (lengths_ratio_is_earned _ _ (unequal_is_valid _))]; vm_compute. Qed.

Example free_slot_ratio_above_27_percent : let ratio := free_slot_ratio (1 / 100) 1 in
  27 / 100 < ratio /\ identical_reach ratio (1 / 100).
Proof. by split; [|apply: (free_slot_ratio_is_earned _ _ (equal_is_valid _))]; vm_compute. Qed.

Example theorem_A_limit_above_0 : let ratio := Num.min 2 1 / (1 + 2) - 9 * (1 / 100) in
  0 < ratio /\ lengths_reach ratio (1 / 100 ^+ 2) 2.
Proof. by split; [|apply: (theorem_A_limit _ _ (unequal_is_valid _))]; vm_compute. Qed.

Example theorem_8_above_0 : let ratio := (1 / 4 - 5 * (1 / 100)) / (1 + 1 / 100 ^+ 2) in
  0 < ratio /\ lengths_reach ratio (1 / 100 ^+ 2) (1 / 2).
Proof. by split; [|apply: (theorem_8 _ _ (unequal_is_valid _))]; vm_compute. Qed.

Example theorem_2_above_0 :
  let ratio := (1 - 7 / 2 * (1 / 100) - 37 / 2 * (1 / 100) - 1 / 100 ^+ 2) / 2 in
  0 < ratio /\ identical_reach ratio (1 / 100 ^+ 2).
Proof. by split; [|apply: (theorem_2 _ _ (equal_is_valid _))]; vm_compute. Qed.
