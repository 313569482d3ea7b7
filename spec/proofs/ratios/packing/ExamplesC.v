(** The hypotheses of Theorem C can be met, with bounds above 0. All items are alike here, so an LP
    has an optimum in which the items seen share its limit equally. *)
From Tempsec Require Import Model Order GuaranteeC PackingModel TheoremC CorollariesC.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Alike.
Variables (n : nat) (gamma : rational).

Definition alike (j : 'I_n) := Contract.make [:: j : nat] 1 0 gamma 0 [:: (SLOTS, 1)] None.

Definition equal_share (limit : rational) (count : nat) := Num.min 1 (limit / count%:R).

Definition share_equally (seen : seq Request) (sizes : seq (text * rational)) :=
  [seq (c, equal_share (lookup sizes SLOTS) (size seen)) | c <- collect seen Request.contracts].

Lemma use_alike j : use SLOTS (alike j) = 1.
Proof. by rewrite /use big_cons big_nil eqxx addr0. Qed.

Lemma alike_problem B : 0 < gamma -> 0 < B -> packing_problem alike gamma [:: (SLOTS, B)] B 1.
Proof.
move=> gamma_gt0 B_gt0; split; rewrite //= ?andbT //; split=> //.
- by move=> i j [] /val_inj.
- by move=> j; rewrite /packing_item /= eqxx.
- by move=> j; rewrite use_alike mulr1 lexx.
- by move=> j; rewrite addn0 leq_b1.
Qed.

Lemma alike_within limit x :
  within alike [:: (SLOTS, limit)] x <-> shares x /\ worth alike x <= limit.
Proof.
have loadE : \sum_j x j * use SLOTS (alike j) = worth alike x.
  by apply: eq_bigr => j _; rewrite use_alike.
split=> -[x_shares fits]; split=> //; first by rewrite -loadE fits // mem_head.
by move=> resource size; rewrite inE => /eqP[-> ->]; rewrite loadE.
Qed.

Lemma equal_share_is_optimum (seen : {set 'I_n}) limit : 0 <= limit ->
  is_optimum alike seen [:: (SLOTS, limit)]
    (fun j => if j \in seen then equal_share limit #|seen| else 0).
Proof.
move=> limit_ge0; set x := fun j => _; have worthE : worth alike x = Num.min #|seen|%:R limit.
  rewrite /worth; under eq_bigr do rewrite mulr1.
  rewrite -big_mkcond sumr_const; case: #|seen| => [|k]; first by rewrite min_l.
  by rewrite -mulr_natr minr_pmull ?ler0n // mul1r divfK ?pnatr_eq0.
split=> [|y [/alike_within[y_shares fits] outside]].
  split=> [|j /negPf]; last by rewrite /x => ->.
  apply/alike_within; rewrite worthE le_minl lexx orbT; split=> // j; rewrite /x.
  by case: ifP; rewrite // le_minr le_minl divr_ge0 ?ler0n.
rewrite worthE le_minr fits andbT -sumr_const big_mkcond; apply: ler_sum => j _; rewrite mulr1.
by case: ifPn => [_ | /outside->] //; case/andP: (y_shares j).
Qed.

Lemma share_equally_is_exact B : 0 < B -> exact_solver alike [:: (SLOTS, B)] share_equally.
Proof.
move=> B_gt0; exists (fun factor (seen : {set 'I_n}) j =>
  if j \in seen then equal_share (factor * B) #|seen| else 0).
move=> factor factor_gt0; split=> [seen | N M ticks coins listed j distinct j_in].
  by apply: equal_share_is_optimum; rewrite ltW // mulr_gt0.
rewrite inE j_in cardsE (card_uniqP distinct) /share_equally size_map.
rewrite -[lookup _ SLOTS]/(factor * B) /lookup; move: (equal_share _ _) => x.
elim: listed j_in {distinct} => //= i rest IH.
by case: eqP => // other /predU1P[same | /IH] //; case: other; rewrite same.
Qed.
End Alike.

Definition alike_earn n gamma B epsilon := expected_value_with_coins (@alike n gamma)
  (fun arrivals => scale_packing arrivals (plain gamma [:: (SLOTS, B)]) epsilon share_equally).

Definition alike_earn_ratio n gamma B epsilon ratio :=
  competitive_with_coins (@alike n gamma) ratio
    (packing_relaxation (@alike n gamma) gamma [:: (SLOTS, B)]) (alike_earn n gamma B epsilon).

Example packing_ratio_example n :
  let: (gamma, B, epsilon) := (1 / 50, 30, 2 / 5) in
  let ratio := packing_ratio gamma B 1 epsilon in
  1 / 2 < ratio /\ alike_earn_ratio n gamma B epsilon ratio.
Proof.
split; first by vm_compute.
by apply: (packing_ratio_is_earned (alike_problem _ _ _) (share_equally_is_exact _ _ _));
  vm_compute.
Qed.

Example theorem_6_example n :
  let: (gamma, B, epsilon) := (1 / 4, 10 ^+ 3, 1 / 4) in
  let ratio : rational := 1 / (1 + gamma) - 5 / 3 * epsilon in
  1 / 3 < ratio /\ alike_earn_ratio n gamma B epsilon ratio.
Proof.
split; first by vm_compute.
have log_B : log_at_most (1%:R * 10 ^+ 3) 9 by exists 18%N; vm_compute.
by apply: (theorem_6 (alike_problem _ _ _) (share_equally_is_exact _ _ _) _ _ log_B); vm_compute.
Qed.

Lemma theorem_C_for_alike n gamma B epsilon digits (x : rational) :
  let ratio := packing_ratio gamma B 1 epsilon in
  let grid := 10 ^+ digits in
  [&& 0 < gamma, 0 < B, 0 <= epsilon < 1, 0 < ratio, 0 <= x <= 1
    & x * n%:R <= ceil (1 / gamma) * B] ->
  ratio * (x * n%:R) - (n%:R ^+ 2 / grid + n%:R / grid) * n%:R
  <= alike_earn n gamma B epsilon (10 ^ digits) (10 ^ digits).
Proof.
move=> ratio grid /and5P[gamma_gt0 B_gt0 epsilon_in positive /andP[x_in fits]].
have worthE : worth (@alike n gamma) (fun=> x) = x * n%:R.
  by rewrite /worth /= sumr_const card_ord mulr1 mulr_natr.
have grid_gt0 : (0 < 10 ^ digits)%N by rewrite expn_gt0.
have relaxed : packing_relaxation (@alike n gamma) gamma [:: (SLOTS, B)] (fun=> x).
  by apply/alike_within; rewrite worthE; split.
have := theorem_C (alike_problem n gamma_gt0 B_gt0) (share_equally_is_exact _ _ B_gt0) epsilon_in
  (theorem_C_gives_packing_ratio B_gt0 (andP epsilon_in).2 positive) grid_gt0 grid_gt0 relaxed.
by rewrite worthE /= sumr_const card_ord natrX.
Qed.

(** Of 2,000 items, the relaxation takes 1,500. With N = M = 10^10, Algorithm 2 earns over half. *)
Example theorem_C_example :
  750 < alike_earn 2000 (1 / 50) 30 (2 / 5) (10 ^ 10) (10 ^ 10).
Proof.
by apply: lt_le_trans (@theorem_C_for_alike _ _ _ _ _ (3 / 4) _); vm_compute.
Qed.
