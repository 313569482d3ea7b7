(** The hypotheses on Algorithm 2 can be met, with bounds above 0. Each item here needs one unit of
    every resource, so in one optimum of an LP the items seen share its least limit equally. *)
From Tempsec Require Import Model Order CurveModel PackingBounds PackingModel PackingRuns.
From Tempsec Require Import PackingValue PackingLimits PackingRatios.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types sizes capacities budgets : seq (text * rational).

Definition room (count : nat) sizes : rational := foldr Num.min count%:R (map snd sizes).

Definition share_equally (seen : seq Request) sizes :=
  [seq (c, room (size seen) sizes / (size seen)%:R) | c <- collect seen Request.contracts].

Lemma le_room count sizes x :
  (x <= room count sizes) = (x <= count%:R) && all (fun entry => x <= entry.2) sizes.
Proof.
by rewrite /room; elim: sizes => /= [|entry rest IH]; rewrite ?andbT // le_minr IH andbCA.
Qed.

Lemma lookup_same (keys : seq Contract) x key : key \in keys ->
  lookup [seq (c, x) | c <- keys] key = x.
Proof. by rewrite /lookup -!map_comp map_id => listed; rewrite (nth_map key) ?index_mem. Qed.

Section Alike.
Variables (n : nat) (gamma : rational) (names : seq text).
Hypothesis distinct : uniq names.

Definition alike (j : 'I_n) :=
  Contract.make [:: j : nat] 1 0 gamma 0 [seq (name, 1) | name <- names] None.

Lemma use_alike sizes entry j : map fst sizes = names -> entry \in sizes ->
  use entry.1 (alike j) = 1.
Proof.
move=> named /(map_f fst); rewrite named => listed.
by rewrite /use big_map -big_filter (filter_pred1_uniq distinct listed) big_seq1.
Qed.

Lemma alike_fit times sizes : map fst sizes = names -> 0 < times ->
  all (fun entry => times <= entry.2) sizes -> fit_so_often alike times sizes.
Proof.
move=> named ? /allP large; split=> // j; apply/allP => entry listed.
by rewrite (use_alike _ named) // mulr1 large.
Qed.

Lemma alike_problem capacities budgets B : map fst (capacities ++ budgets) = names ->
  [&& 0 < gamma, 0 < B, (0 < size names)%N
    & all (fun entry => B <= entry.2) (capacities ++ budgets)] ->
  packing_problem alike gamma capacities budgets B (size names).
Proof.
move=> named /and4P[gamma_gt0 B_gt0 some large]; split; rewrite ?named //.
- split=> [i j [] /val_inj // | j].
  by rewrite /packing_item /no_negative_demand /= eqxx all_map; apply/allP.
- by apply: sub_all large => entry; apply: lt_le_trans.
- exact: alike_fit.
- by split=> // j; apply: count_size.
Qed.

Lemma alike_within sizes x : map fst sizes = names ->
  within alike sizes x <-> shares x /\ all (fun entry => worth alike x <= entry.2) sizes.
Proof.
move=> named.
have loadE entry : entry \in sizes -> \sum_j x j * use entry.1 (alike j) = worth alike x.
  by move=> listed; apply: eq_bigr => j _; rewrite (use_alike _ named).
split=> -[x_shares fits]; split=> //.
  by apply/allP => -[name size] /[dup] /loadE<- /fits.
by move=> name size /[dup] /loadE-> /(allP fits).
Qed.

Lemma equal_share_is_optimum (seen : {set 'I_n}) sizes :
  map fst sizes = names -> all (fun entry => 0 < entry.2) sizes ->
  is_optimum alike seen sizes (fun j => if j \in seen then room #|seen| sizes / #|seen|%:R else 0).
Proof.
move=> named positive; have := lexx (room #|seen| sizes); rewrite {1}le_room => /andP[few fits].
have room_ge0 : 0 <= room #|seen| sizes by rewrite le_room ler0n; apply: sub_all positive => ? /ltW.
set x := fun j => _; have worthE : worth alike x = room #|seen| sizes.
  rewrite /worth; under eq_bigr do rewrite mulr1.
  rewrite -big_mkcond sumr_const; move: (room #|seen| sizes) #|seen| few room_ge0 => total [|k] ? ?.
    by rewrite mulr0n; lra.
  by rewrite -[_ *+ _]mulr_natr divfK ?pnatr_eq0.
split=> [|y [/(alike_within _ named)[y_shares y_fits] outside]].
  split=> [|j /negPf]; last by rewrite /x => ->.
  apply/alike_within; rewrite ?worthE //; split=> // j; rewrite /x; case: ifP => // j_in.
  by rewrite divr_ge0 ?ler0n // ler_pdivr_mulr ?mul1r // ltr0n; apply/card_gt0P; exists j.
rewrite worthE le_room y_fits andbT -sumr_const big_mkcond; apply: ler_sum => j _; rewrite mulr1.
by case: ifPn => [_ | /outside->] //; case/andP: (y_shares j).
Qed.

Lemma share_equally_is_exact : exact_solver alike names share_equally.
Proof.
exists (fun sizes (seen : {set 'I_n}) j =>
  if j \in seen then room #|seen| sizes / #|seen|%:R else 0).
move=> sizes named positive; split=> [seen | T N M ticks coins listed j once j_in].
  exact: equal_share_is_optimum.
rewrite inE j_in cardsE (card_uniqP once) /share_equally size_map lookup_same //.
by rewrite /collect -map_comp flatten_map1 map_f.
Qed.
End Alike.

Definition CASH := text_of "cash".

Section Examples.
Variables (n : nat) (gamma : rational) (capacities budgets : seq (text * rational)).
Let names := map fst (capacities ++ budgets).
Let items := @alike n gamma names.

Definition alike_earn T F epsilon := expected_value_with_coins_under items T (fun arrivals =>
  scale_packing arrivals (resources_under F gamma capacities budgets) epsilon share_equally).

Definition alike_reach T F epsilon ratio := competitive_with_coins items ratio
  (relaxation_with_budgets items gamma capacities budgets) (alike_earn T F epsilon).

Definition alike_reach_of_OPT epsilon ratio := competitive_with_coins_against
  (expected_optimum items (resources_under id gamma capacities budgets)) ratio
  (alike_earn id id epsilon).

(** All the hypotheses, as one test that computes. *)
Definition suit B R (epsilon : rational) :=
  [&& uniq names, 0 <= epsilon < 1, 0 < R,
    all (fun entry => R <= entry.2) (supplies gamma^-1 capacities budgets), 0 < gamma, 0 < B,
    (0 < size names)%N & all (fun entry => B <= entry.2) (capacities ++ budgets)].

Lemma suitP B R epsilon : suit B R epsilon ->
  [/\ packing_problem items gamma capacities budgets B (size names),
    exact_solver items names share_equally, 0 <= epsilon < 1
    & fit_so_often items R (supplies gamma^-1 capacities budgets)].
Proof.
case/and5P=> distinct ? ? ? ?; split=> //; [exact: alike_problem | exact: share_equally_is_exact |].
exact: alike_fit (names_of_supplies _ _ _) _ _.
Qed.
End Examples.

Example a_budget_leaves_55_percent n :
  let: (gamma, capacities, budgets) := (1 / 10, [:: (SLOTS, 100)], [:: (CASH, 400)]) in
  let ratio := packing_ratio gamma 100 400 2 (1 / 4) 1 in
  55 / 100 < ratio /\ alike_reach n gamma capacities budgets id id (1 / 4) ratio.
Proof.
split; first by vm_compute.
have [|problem solver margin plenty] :=
  @suitP n (1 / 10) [:: (SLOTS, 100)] [:: (CASH, 400)] 100 400 (1 / 4); first by vm_compute.
exact: algorithm_2_earns_the_computed_ratio problem solver margin _ plenty.
Qed.

Example a_mild_rush_leaves_half n :
  let: (gamma, capacities, curve) :=
    (1 / 10, [:: (SLOTS, 100)], [:: (0, 0); (1 / 2, 2 / 5); (1, 1)]) in
  let ratio := packing_ratio gamma 100 (10 ^+ 3) 1 (2 / 5) (6 / 5) in
  1 / 2 < ratio /\ alike_reach n gamma capacities [::] (quantile curve) (cdf curve) (2 / 5) ratio.
Proof.
split; first by vm_compute.
have [|problem solver margin plenty] :=
  @suitP n (1 / 10) [:: (SLOTS, 100)] [::] 100 (10 ^+ 3) (2 / 5); first by vm_compute.
by apply: (packing_ratio_is_earned_on_a_curve problem solver margin plenty); vm_compute.
Qed.

Example theorem_6_above_0 n :
  let ratio : rational := 1 / (1 + 1 / 4) - 5 / 3 * (1 / 4) in
  1 / 3 < ratio /\ alike_reach_of_OPT n (1 / 4) [:: (SLOTS, 10 ^+ 3)] [::] (1 / 4) ratio.
Proof.
split; first by vm_compute.
have [|problem solver margin _] :=
  @suitP n (1 / 4) [:: (SLOTS, 10 ^+ 3)] [::] (10 ^+ 3) 1 (1 / 4); first by vm_compute.
have log_B : log_at_most (1%:R * 10 ^+ 3) 9 by exists 18%N; vm_compute.
by apply: (PackingLimits.theorem_6 problem solver margin _ log_B) => //; vm_compute.
Qed.

Example theorem_6_with_a_budget_above_0 n : let size : rational := 10 ^+ 4 in
  let ratio : rational := (1 - 10 / 3 * (1 / 10)) / (1 + 1 / 4) in
  1 / 2 < ratio /\ alike_reach_of_OPT n (1 / 4) [:: (SLOTS, size)] [:: (CASH, size)] (1 / 10) ratio.
Proof.
split; first by vm_compute.
have [|problem solver margin _] :=
  @suitP n (1 / 4) [:: (SLOTS, 10 ^+ 4)] [:: (CASH, 10 ^+ 4)] (10 ^+ 4) 1 (1 / 10).
  by vm_compute.
have log_B : log_at_most (2%:R * 10 ^+ 4) 15 by exists 15%N; vm_compute.
by apply: (PackingLimits.theorem_6_with_budgets problem solver margin _ log_B); vm_compute.
Qed.

Lemma alike_on_a_grid n gamma B R epsilon digits (x : rational) :
  let ratio := packing_ratio gamma B R 1 epsilon 1 in
  let grid := 10 ^+ digits in
  suit gamma [:: (SLOTS, B)] [::] B R epsilon ->
  [&& 0 < ratio, 0 <= x <= 1 & x * n%:R <= ceil (1 / gamma) * B] ->
  ratio * (x * n%:R) - (n%:R ^+ 2 / grid + n%:R / grid) * n%:R
  <= alike_earn n gamma [:: (SLOTS, B)] [::] id id epsilon (10 ^ digits) (10 ^ digits).
Proof.
move=> ratio grid /(suitP n)[problem solver margin plenty] /and3P[positive x_in fits].
pose items := @alike n gamma [:: SLOTS].
have worthE : worth items (fun=> x) = x * n%:R.
  by rewrite /worth /= sumr_const card_ord mulr1 mulr_natr.
have grid_gt0 : (0 < 10 ^ digits)%N by rewrite expn_gt0.
have relaxed : relaxation_with_budgets items gamma [:: (SLOTS, B)] [::] (fun=> x).
  by apply/alike_within => //; rewrite worthE /= fits; split.
have := packing_earns problem solver margin plenty uniform_is_quantile (@uniform_has_rush_1 _) ltr01
  (fun=> lexx 1) (packing_ratio_is_a_bound (packing_B problem).1 (andP margin).2 ltr01 positive)
  grid_gt0 grid_gt0 relaxed.
by rewrite worthE /= sumr_const card_ord natrX.
Qed.

(** Of 2,000 items, the relaxation takes 1,500. With N = M = 10^10, Algorithm 2 earns over half. *)
Example algorithm_2_on_a_grid :
  750 < alike_earn 2000 (1 / 50) [:: (SLOTS, 30)] [::] id id (2 / 5) (10 ^ 10) (10 ^ 10).
Proof. by apply: lt_le_trans (@alike_on_a_grid _ _ _ (30 * 50) _ _ (3 / 4) _ _); vm_compute. Qed.
