(** Lemmas 12, 1 and 9. Scaled to one limit, the rows of an LP are those of Thinning.v. With one
    row, the LP is a fractional knapsack, which GreedyRoundUp beats. For items of one duration,
    GreedyRoundUp takes the most valuable. *)
From Tempsec Require Import Model Enclosures Expectation Ranking Prefixes Greedy Order.
From Tempsec Require Import IdenticalItems Logarithms Backward Thinning OneOption LemmaModel Rounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma sample_keeps_its_share m n N (A : 'I_m -> 'I_n -> rational) b least d (v : 'I_n -> rational)
    (l : 'I_N) L s (best : {ffun 'I_n -> 'I_N} -> rational) x :
  (forall i, shares (A i)) -> (0 < d)%N -> (forall j, #|[pred i | (0 < A i j)%R]| <= d)%N ->
  0 < least -> (forall i, least <= b i) -> (forall j, 0 <= v j) ->
  log_at_most d.+1%:R L -> is_above_root s (2 * L / (time l * least)) ->
  (forall ticks y,
    polytope A b (time l) (came_in l.+1 ticks) y -> \sum_j v j * y j <= best ticks) ->
  polytope A b 1 setT x -> (1 - s) * time l * (\sum_j v j * x j) <= expectation best.
Proof.
move=> unit d_gt0 sparse least_gt0 b_ge v_ge0 log_d [s_ge0 root] highest [x_shares _ fits].
have b_gt0 i := lt_le_trans least_gt0 (b_ge i); pose demand i j := least / b i * A i j.
have rowE i y t : (\sum_j demand i j * y j <= t * least) = (\sum_j A i j * y j <= t * b i).
  under eq_bigr do rewrite -mulrA.
  by rewrite -mulr_sumr mulrAC ler_pdivr_mulr // [t * least]mulrC -mulrA ler_pmul2l.
have demands : {in enum 'I_m, forall i, shares (demand i)}.
  move=> i _ j; have := unit i j; rewrite /demand.
  have : 0 <= least / b i <= 1 by rewrite ler_pdivl_mulr ?ler_pdivr_mulr // mul0r mul1r b_ge ltW.
  by move: (_ / _) (A i j); clear; nra.
have x_packs : packs id (enum 'I_m) demand setT least x.
  split=> [|| j | i _]; rewrite ?inE //; first exact: one_each_alone.
  by rewrite -[least in leRHS]mul1r rowE.
have few j : (size (rows_of (enum 'I_m) demand j) <= d)%N.
  apply: leq_trans (sparse j); rewrite size_filter -sum1_count big_enum_cond -sum1_card.
  by apply/eq_leq/eq_bigl => i; rewrite /= inE pmulr_rgt0 // divr_gt0.
apply: le_trans (_ : \E_(ticks : {ffun 'I_n -> 'I_N})
    \sum_j v j * thinned id (enum 'I_m) demand x least l ticks j <= _); last first.
  apply: ler_expectation => ticks; apply: highest.
  have [? _ ? room] := thinned_packs demands x_packs least_gt0 l ticks.
  by split=> // i; rewrite -rowE room ?mem_enum.
rewrite expectation_sum mulr_sumr; apply: ler_sum => j _.
rewrite expectationMl mean_thinned mulrCA ler_wpmul2l // mulrC.
have /andP[x_ge0 _] := x_shares j; rewrite ler_wpmul2l // mulrC ler_pmul2l ?time_gt0 //.
have := mean_scale_loss demands x_packs least_gt0 few d_gt0 log_d l j.
rewrite -(ler_pdivl_mulr _ _ (mulr_gt0 (time_gt0 l) least_gt0)) => /le_trans/(_ root).
by move: (expectation _) s_ge0; clear; nra.
Qed.

Section Sets.
Variables (n N B : nat) (item : 'I_n -> Contract) (gamma : rational) (l : 'I_N).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Let rate_gt0 : 0 < B%:R / gamma. Proof. by rewrite divr_gt0 ?ltr0n. Qed.

Lemma greedy_beats_shares (ticks : Ticks) budget y : valid item (lengths_item gamma) -> shares y ->
  (forall j, j \notin came_in l.+1 ticks -> y j = 0) ->
  \sum_j y j * Contract.duration (item j) <= budget ->
  worth item y <= total_value (greedy_round_up (arrivals_in item l.+1 ticks) budget).
Proof.
move=> items unit outside; pose x c := oapp y 0 [pick j | arrived item ticks j == c].
have sumE (f : Contract -> rational) : (forall j, f (arrived item ticks j) = f (item j)) ->
    \sum_j y j * f (item j) = \sum_(c <- arrivals_in item l.+1 ticks) x c * f c.
  move=> timeless; rewrite sum_of_arrivals [RHS]big_mkcond; apply: eq_bigr => j _.
  rewrite andbT timeless /x; case: ifPn => [_ | late]; last by rewrite outside ?inE // mul0r.
  by case: pickP => [i /eqP/(arrived_injective items)-> | /(_ j)/eqP].
rewrite /worth !sumE => [|j|j]; rewrite ?arrivedE //.
apply: greedy_beats_the_fractional_knapsack (arrivals_are_rankable _ items _) _.
  by move=> c; rewrite /x; case: pickP => [j _ | _] /=; rewrite ?lexx ?ler01.
by rewrite all_map; apply/allP => j _ /=; rewrite arrivedE; case/and3P: (items.2 j).
Qed.

(** GreedyRoundUp with at least the [part] of the budget tB. *)
Lemma greedy_keeps_its_share part budget u x : valid item (lengths_item gamma) -> 0 <= part <= 1 ->
  part * time l * B%:R <= budget -> is_above_root u (1 / (time l * (B%:R / gamma))) ->
  lengths_relaxation item gamma B x ->
  part * (1 - 9 * u) * time l / (1 + gamma) * worth item x
  <= \E_(ticks : Ticks) total_value (greedy_round_up (arrivals_in item l.+1 ticks) budget).
Proof.
move=> items /andP[part_ge0 part_le1] enough [u_ge0 root] [unit short].
have more_gt0 : 0 < 1 + gamma by lra.
have lasts j : 0 < Contract.duration (item j) <= gamma by case/and3P: (items.2 j).
pose A (_ : 'I_1) j := Contract.duration (item j) / gamma.
have loadE i y : \sum_j A i j * y j = (\sum_j y j * Contract.duration (item j)) / gamma.
  by rewrite mulr_suml; apply: eq_bigr => j _; rewrite /A; lra.
pose v j := part * Contract.value (item j).
apply: le_trans (@sample_keeps_its_share _ _ _ A (fun=> B%:R / gamma) (B%:R / gamma) 1 v l 1
  (9 * u) _ (fun j => x j / (1 + gamma)) _ _ _ _ _ _ _ _ _ _) => //.
- by rewrite /worth !mulr_sumr; apply: ler_sum => j _; rewrite /v; lra.
- by move=> i j; rewrite /A ler_pdivl_mulr ?ler_pdivr_mulr //; have := lasts j; lra.
- by move=> j; rewrite (leq_trans (max_card _)) ?card_ord.
- by move=> j; rewrite mulr_ge0 //; case/and3P: (items.2 j).
- by exists 1%N; vm_compute.
- by split; [lra | have := sqr_ge0 u; lra].
- move=> ticks y [y_shares outside /(_ ord0)]; rewrite loadE mulrA ler_pmul2r ?invr_gt0 // => fits.
  apply: le_trans (@greedy_beats_shares ticks budget (fun j => part * y j) items _ _ _).
  - by apply: ler_sum => j _; rewrite /v; lra.
  - by move=> j; move: (y j) (y_shares j) part_ge0 part_le1; clear; nra.
  - by move=> j /outside->; rewrite mulr0.
  under eq_bigr do rewrite -mulrA.
  by rewrite -mulr_sumr (le_trans _ enough) // -mulrA ler_wpmul2l.
split=> [j | j | i]; rewrite ?inE //.
  by rewrite ler_pdivl_mulr ?ler_pdivr_mulr //; have := unit j; lra.
rewrite loadE mul1r ler_pmul2r ?invr_gt0 //; under eq_bigr do rewrite mulrAC.
by rewrite -mulr_suml ler_pdivr_mulr.
Qed.

Lemma leading_is_greedy items count : rankable items ->
  all (fun c => Contract.duration c == gamma) items ->
  leading (best_first items is_more_valuable) count = greedy_round_up items (count * gamma).
Proof.
move=> ok; rewrite -(perm_all _ (perm_best_first _ is_denser)) leadingE greedy_round_upE => alike.
have -> : best_first items is_more_valuable = best_first items is_denser.
  apply: (@pairwise_eq _ is_more_valuable); last by rewrite perm_sort perm_sym perm_sort.
  - by move=> a b /andP[/(ranking_asymmetric is_more_valuable_is_ranking)/negP].
  - exact: best_first_is_sorted is_more_valuable_is_ranking _ ok.
  apply: sub_in_pairwise alike (best_first_is_sorted is_denser_is_ranking ok) => a b.
  move=> /eqP aE /eqP bE; rewrite /is_denser aE bE ltr_pmul2r //.
  by rewrite (inj_eq (mulIf (lt0r_neq0 gamma_gt0))).
elim: best_first count alike => //= c rest IH count /andP[/eqP-> /IH->].
by rewrite pmulr_lgt0 // mulrBl mul1r.
Qed.

Lemma best_set_keeps_its_share s u x : valid item (identical_item gamma) ->
  is_above_root s (gamma / B%:R) -> 2 * s <= time l ->
  is_above_root u (1 / (time l * (B%:R / gamma))) -> identical_relaxation gamma B x ->
  (1 - 9 * u) * ((1 - s / 2) / (1 + gamma)) * time l * worth item x
  <= \E_(ticks : Ticks) total_value (best_set item gamma B ticks l).
Proof.
move=> items [s_ge0 root] late above [unit few]; have lengths := identical_are_lengths items.
have /andP[t_gt0 t_le1] := time_in_unit l; have B_pos : 0 < B%:R :> rational by rewrite ltr0n.
under eq_expectation => ticks.
  rewrite /best_set leading_is_greedy ?(arrivals_are_rankable _ lengths) //; first over.
  by rewrite all_map; apply/allP => j _ /=; rewrite arrivedE /= (identical_duration items).
apply: le_trans (@greedy_keeps_its_share (1 - s / 2) _ u x lengths _ _ above _); try lra.
  have [|k [-> _]] := @floorP (time l * B%:R / gamma); first by rewrite -mulrA ltW // mulr_gt0.
  move: root; rewrite ltr_pdivr_mulr // ler_pdivr_mulr // mulrSr.
  by have := ler_wpmul2l (mulr_ge0 s_ge0 (ltW B_pos)) late; lra.
split=> //; under eq_bigr do rewrite (identical_duration items).
rewrite -mulr_suml; have := whole_turns_span gamma_gt0.
by move: (\sum_j _) (ceil _) (B%:R : rational) few B_pos gamma_gt0; clear; nra.
Qed.
End Sets.
