(** The hypotheses on Algorithm 2 can be met, with bounds above 0. Each item here needs one unit of
    every resource, so in one optimum of an LP the items seen share its least limit equally. *)
From Tempsec Require Import Model Order CurveModel PackingBounds PackingModel PackingRuns.
From Tempsec Require Import OptionsModel PackingLimits PackingRatios.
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
Variables (n : nat) (gamma : rational) (names : seq text) (label : 'I_n -> nat).
Hypothesis distinct : uniq names.

Definition alike (j : 'I_n) :=
  Contract.make [:: label j] 1 0 gamma 0 [seq (name, 1) | name <- names] None.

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
- by move=> j; rewrite /packing_item /no_negative_demand /= eqxx all_map; apply/allP.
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

(** Each item has k options, which are alike too, and divide its share equally. *)
Section AlikeOptions.
Variables (n m k : nat) (owner : 'I_m -> 'I_n) (gamma : rational) (names : seq text).
Hypotheses (distinct : uniq names) (k_gt0 : (0 < k)%N).
Hypothesis k_each : forall j, \sum_(c | owner c == j) 1 = k%:R :> rational.
Notation items := (@alike n gamma names val).
Notation offers := (alike gamma names (fun c => owner c : nat)).

Definition divide_equally (seen : seq Request) sizes :=
  [seq (c, room (size seen) sizes / (size seen)%:R / k%:R) | c <- collect seen Request.contracts].

Let totals (y : 'I_m -> rational) j := \sum_(c | owner c == j) y c.
Let worth_of_totals y : worth offers y = worth items (totals y).
Proof.
by rewrite /worth (partition_big owner predT) //; apply: eq_bigr => j _; rewrite -mulr_suml.
Qed.

Lemma divided_share_is_optimum seen sizes x : map fst sizes = names ->
  is_optimum items seen sizes x ->
  is_optimum_with_options offers owner seen sizes (fun c => x (owner c) / k%:R).
Proof.
move=> named [[/(alike_within _ _ distinct _ named)[x_shares fits] outside] best].
set y := fun c => _ / _.
have k_ge1 : 1 <= k%:R :> rational by rewrite ler1n.
have totalsE j : totals y j = x j.
  rewrite -[RHS](@divfK _ k%:R) ?pnatr_eq0 -?lt0n // -{2}(k_each j) mulr_sumr.
  by apply: eq_bigr => c /eqP<-; rewrite mulr1.
have worthE : worth offers y = worth items x.
  by rewrite worth_of_totals; apply: eq_bigr => j _; rewrite totalsE.
split=> [|z [/(alike_within _ _ distinct _ named)[z_shares z_fits] once z_outside]].
  split=> [| j | c /outside]; last by rewrite /y => ->; rewrite mul0r.
    apply/alike_within; rewrite ?worthE //; split=> // c.
    by have := x_shares (owner c); rewrite ler_pdivl_mulr ?ler_pdivr_mulr ?ltr0n //; lra.
  by rewrite -/(totals y j) totalsE; case/andP: (x_shares j).
rewrite worthE worth_of_totals; apply: best; split=> [|j unseen].
  apply/alike_within; rewrite -?worth_of_totals //; split=> // j.
  by rewrite once sumr_ge0 // => c _; case/andP: (z_shares c).
by apply: big1 => c /eqP own; rewrite z_outside ?own.
Qed.

Lemma divide_equally_is_exact : exact_solver_with_options offers owner names divide_equally.
Proof.
exists (fun sizes (seen : {set 'I_n}) c =>
  (if owner c \in seen then room #|seen| sizes / #|seen|%:R else 0) / k%:R).
move=> sizes named positive; split=> [seen | T N M ticks coins listed c once c_in].
  exact: divided_share_is_optimum named (equal_share_is_optimum _ _ distinct seen named positive).
rewrite inE c_in cardsE (card_uniqP once) /divide_equally size_map lookup_same //.
rewrite /collect -map_comp; apply/flatten_mapP; exists (owner c) => //.
by apply: map_f; rewrite mem_filter eqxx mem_enum.
Qed.
End AlikeOptions.

Definition CASH := text_of "cash".

Section Examples.
Variables (n : nat) (gamma : rational) (capacities budgets : seq (text * rational)).
Let names := map fst (capacities ++ budgets).
Let items := @alike n gamma names val.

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
by apply: (algorithm_2_earns_the_computed_ratio_on_a_curve _ _ _ _ _ _ _ _ _ problem solver margin _
  plenty); vm_compute.
Qed.

(** Three items, each with two options. *)
Example options_leave_half :
  let owner (c : 'I_6) : 'I_3 := Ordinal (ltn_pmod c (isT : 0 < 3)%N) in
  let offers := alike (1 / 50) [:: SLOTS] (fun c => owner c : nat) in
  let: (capacities, ratio) := ([:: (SLOTS, 30)], packing_ratio (1 / 50) 30 (30 * 50) 1 (2 / 5) 1) in
  1 / 2 < ratio /\
  competitive_with_coins offers ratio
    (relaxation_with_options offers owner (1 / 50) capacities [::])
    (expected_value_with_options offers owner id (fun arrivals =>
      scale_packing arrivals (plain (1 / 50) capacities) (2 / 5) (divide_equally 2))).
Proof.
move=> owner offers; split; first by vm_compute.
apply: options_earn_the_computed_ratio.
- by apply: (@alike_problem _ _ [:: SLOTS]); vm_compute.
- apply: divide_equally_is_exact => // j; rewrite big_mkcond !big_ord_recl big_ord0.
  by case: j => -[|[|[|//]]] ? /=; lra.
- by vm_compute.
- by apply: (@alike_fit _ _ [:: SLOTS]); vm_compute.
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

Lemma alike_reach_the_ratio n gamma B epsilon least :
  let ratio := packing_ratio gamma B (B / gamma) 1 epsilon 1 in
  suit gamma [:: (SLOTS, B)] [::] B (B / gamma) epsilon && (least < ratio) ->
  least < ratio /\ alike_reach n gamma [:: (SLOTS, B)] [::] id id epsilon ratio.
Proof.
move=> ratio /andP[/(suitP n)[problem solver margin plenty] ?]; split=> //.
exact: algorithm_2_earns_the_computed_ratio problem solver margin _ plenty.
Qed.

Example ten_units_leave_39_percent n :
  let ratio := packing_ratio (1 / 50) 10 (10 / (1 / 50)) 1 (2 / 5) 1 in
  39 / 100 < ratio /\ alike_reach n (1 / 50) [:: (SLOTS, 10)] [::] id id (2 / 5) ratio.
Proof. by apply: alike_reach_the_ratio; vm_compute. Qed.

Example a_thin_margin_leaves_half n :
  let ratio := packing_ratio (1 / 10) 100 (100 / (1 / 10)) 1 (1 / 10) 1 in
  1 / 2 < ratio /\ alike_reach n (1 / 10) [:: (SLOTS, 100)] [::] id id (1 / 10) ratio.
Proof. by apply: alike_reach_the_ratio; vm_compute. Qed.

(** Each of n items has the share x in the relaxation. There are as many coins as ticks. *)
Lemma alike_on_a_grid n gamma B R epsilon digits (x : rational) :
  let grid := 10 ^+ digits in
  let reaches ratio := ratio * (x * n%:R) - (n%:R ^+ 2 / grid + n%:R / grid) * n%:R
    <= alike_earn n gamma [:: (SLOTS, B)] [::] id id epsilon (10 ^ digits) (10 ^ digits) in
  suit gamma [:: (SLOTS, B)] [::] B R epsilon &&
    [&& 0 <= x <= 1 & x * n%:R <= ceil (1 / gamma) * B] ->
  reaches (packing_ratio gamma B R 1 epsilon 1 - grid^-1) /\
  forall ratio, is_packing_bound gamma B R 1 epsilon 1 ratio -> reaches ratio.
Proof.
move=> /= /and3P[/(suitP n)[problem solver margin plenty] x_in fits].
pose items := @alike n gamma [:: SLOTS] val.
have worthE : worth items (fun=> x) = x * n%:R.
  by rewrite /worth /= sumr_const card_ord mulr1 mulr_natr.
have grid_gt0 : (0 < 10 ^ digits)%N by rewrite expn_gt0.
have relaxed : relaxation_with_budgets items gamma [:: (SLOTS, B)] [::] (fun=> x).
  by apply/alike_within => //; rewrite worthE /= fits; split.
split=> [|ratio bound].
  have := packing_ratio_earns_alone problem solver margin plenty uniform_is_quantile
    (@uniform_has_rush_1 _) ltr01 (fun=> lexx 1) grid_gt0 grid_gt0 relaxed.
  by rewrite worthE /= sumr_const card_ord natrX.
have := packing_earns problem solver margin plenty uniform_is_quantile (@uniform_has_rush_1 _) ltr01
  (fun=> lexx 1) bound grid_gt0 grid_gt0 relaxed.
by rewrite worthE /= sumr_const card_ord natrX.
Qed.

(** Of 2,000 items, the relaxation takes 1,500. With N = M = 10^10, Algorithm 2 earns over half. *)
Example algorithm_2_on_a_grid :
  750 < alike_earn 2000 (1 / 50) [:: (SLOTS, 30)] [::] id id (2 / 5) (10 ^ 10) (10 ^ 10).
Proof.
have bound : is_packing_bound (1 / 50) 30 (30 * 50) 1 (2 / 5) 1 (253 / 500).
  exists 12, (7 / 10), (1 / 25).
  split; [by vm_compute | | exact Computed.log_2 | by split; vm_compute | by apply/eqP; vm_compute].
  by split; [|exists 64%N]; vm_compute.
by refine (lt_le_trans _ ((@alike_on_a_grid _ _ _ _ _ _ (3 / 4) _).2 _ bound)); vm_compute.
Qed.

Example the_computed_ratio_on_a_grid :
  830 < alike_earn 2000 (1 / 50) [:: (SLOTS, 30)] [::] id id (2 / 5) (10 ^ 10) (10 ^ 10).
Proof. by apply: lt_le_trans (@alike_on_a_grid _ _ _ (30 * 50) _ _ (3 / 4) _).1; vm_compute. Qed.
