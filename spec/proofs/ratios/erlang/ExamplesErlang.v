(** For each bound through Erlang's formula, parameters that meet it with a bound above 0. *)
From Tempsec Require Import Model IdenticalItems ErlangBounds ErlangRatios CellBounds CellRatio.
From Tempsec Require IdenticalRatios.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition three_items gamma := numbered_items gamma (fun j : 'I_3 => j.+1%:R).

Notation earned gamma B := (expected_value (three_items gamma) (scale_identical^~ (slots gamma B))).
Notation three_items_earn ratio gamma B :=
  (competitive (three_items gamma) ratio (identical_relaxation gamma B) (earned gamma B)).
Notation three_items_earn_of_OPT ratio gamma B := (competitive_against
  (expected_optimum (three_items gamma) (slots gamma B)) ratio (earned gamma B)).

Lemma three_items_are_valid gamma : 0 < gamma -> valid (three_items gamma) (identical_item gamma).
Proof. by move=> gamma_gt0; apply: numbered_items_are_valid => // j; apply: ler0n. Qed.

Lemma all_three_are_worth_6 gamma : worth (three_items gamma) (fun=> 1) = 6.
Proof. by rewrite /worth !big_ord_recr big_ord0 /=; lra. Qed.

Lemma all_three_may_be_taken gamma B : 3 <= B%:R * ceil (1 / gamma) ->
  @identical_relaxation 3 gamma B (fun=> 1).
Proof. by split=> [j|]; rewrite ?ler01 ?lexx // sumr_const card_ord. Qed.

Lemma erlang_of_one_line load : erlang_at load 1 = load / (1 + load).
Proof. by rewrite /erlang_at !big_ord_recr big_ord0 /= !divr1 add0r. Qed.

Lemma one_line_loses_half : erlang 1 = 1 / 2.
Proof. exact: erlang_of_one_line. Qed.

Example erlangs_share_on_a_million_ticks : 6 / 4 <= earned (1 / 100) 1 (10 ^ 6).
Proof.
have gamma_gt0 : 0 < 1 / 100 :> rational by lra.
apply: le_trans (algorithm_1_loses_erlangs_share (s := 1 / 10) gamma_gt0 _
  (three_items_are_valid gamma_gt0) _ _ _ (all_three_may_be_taken _)).
all: rewrite ?expn_gt0 ?natrX ?all_three_are_worth_6 ?one_line_loses_half.
all: by vm_compute.
Qed.

Example erlang_ratio_on_a_million_ticks : 1 <= earned (1 / 10) 1 (10 ^ 6).
Proof.
have gamma_gt0 : 0 < 1 / 10 :> rational by lra.
apply: le_trans (erlang_ratio_on_grid gamma_gt0 _ (three_items_are_valid gamma_gt0) _
  (all_three_may_be_taken _)); rewrite ?expn_gt0 ?natrX ?all_three_are_worth_6.
all: by vm_compute.
Qed.

Example erlang_ratio_of_ten_slots : let ratio := erlang_ratio (1 / 10) 10 in
  68 / 100 <= ratio /\ three_items_earn ratio (1 / 10) 10.
Proof.
split; first by vm_compute.
by apply: erlang_ratio_is_competitive (three_items_are_valid _); vm_compute.
Qed.

Example cell_ratio_of_one_slot : let ratio := cell_ratio (1 / 5) 1 in
  30 / 100 <= ratio /\ three_items_earn ratio (1 / 5) 1.
Proof.
split; first by vm_compute.
by apply: cell_ratio_is_competitive (three_items_are_valid _); vm_compute.
Qed.

Example cell_ratio_of_four_slots : let ratio := cell_ratio (1 / 4) 4 in
  51 / 100 <= ratio /\ three_items_earn ratio (1 / 4) 4.
Proof.
split; first by vm_compute.
by apply: cell_ratio_is_competitive (three_items_are_valid _); vm_compute.
Qed.

Example theorem_2_of_one_slot :
  let ratio := (1 - 7 / 2 * (1 / 30) - 37 / 2 * (1 / 30) - 1 / 900) / 2 in
  1 / 8 <= ratio /\ three_items_earn_of_OPT ratio (1 / 900) 1.
Proof.
split; first by vm_compute.
by apply: (IdenticalRatios.theorem_2 _ _ _ _ _ _ _ (three_items_are_valid _)); vm_compute.
Qed.

Example theorem_4_of_a_hundred_slots : three_items_earn_of_OPT (73 / 200) (1 / 100) 100.
Proof.
have -> : 73 / 200 =
  1 - 4 * (1 / 10) - 41 / 2 * (1 / 100) - 3 * (1 / 100) :> rational by lra.
by apply: (IdenticalRatios.theorem_4 _ _ _ _ _ _ (three_items_are_valid _)); vm_compute.
Qed.

Example one_slot_nears_a_half :
  exists2 gamma, 0 < gamma & three_items_earn (49 / 100) gamma 1.
Proof.
have [||gamma gamma_gt0 near] := @ratio_tends_to_erlang 1 (1 / 100); [by [] | lra |].
have -> : 49 / 100 = 1 - erlang 1 - 1 / 100 by rewrite one_line_loses_half; lra.
by exists gamma => //; apply: near (three_items_are_valid gamma_gt0); rewrite gamma_gt0 lexx.
Qed.
