(** Lemma 7. Unless two items share a tick or a coin is too coarse, the tentative load of the run is
    at most the sum that Overflow.v bounds. The set that came before a round is known from then
    on, so the bound holds given that set. *)
From Tempsec Require Import Model Wholes Expectation Runs Order Admission.
From Tempsec Require Import PackingBounds PackingModel OptionsModel Logarithms Backward Overflow.
From Tempsec Require Import Coins PackingRuns OneOption Acceptance PackingLimits LemmaModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma tentatives_of_run n N (ticks : {ffun 'I_n -> 'I_N}) Arrival setting run tentative proposed
    (arrival : 'I_n -> Arrival) : proceeds setting run tentative proposed ->
  map State.tentative (run (map arrival (order ticks))) =
  [seq tentative (map arrival (earlier ticks j)) (arrival j) | j <- order ticks].
Proof.
case=> start step; have : exists rest, order ticks = order ticks ++ rest by exists [::];
  rewrite cats0.
elim/last_ind: {-1}(order ticks) => [|first j IH] [rest split_up]; first by rewrite start.
by rewrite !map_rcons step map_rcons (earlierE split_up) IH //; exists (j :: rest);
  rewrite -cat_rcons.
Qed.

Section FullRows.
Variables (n N M : nat) (item : 'I_n -> Contract) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variables (epsilon L : rational) (entry : text * rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities budgets B d.
Hypothesis solver : exact_solver item (map fst (capacities ++ budgets)) solve.
Hypotheses (epsilon_in : 0 <= epsilon < 1) (B_ge1 : 1 <= B) (log_dB : log_at_most (d%:R * B) L).
Hypotheses (large : 6 * (1 + L) / B <= epsilon ^+ 2) (is_capacity : entry \in capacities).
Hypotheses (N_gt0 : (0 < N)%N) (M_gt0 : (0 < M)%N).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation Coins := {ffun 'I_n -> 'I_M}.
Notation setting := (resources_under id gamma capacities budgets).
Let run (ticks : Ticks) (coins : Coins) :=
  scale_packing (map (request_under item id ticks coins) (order ticks)) setting epsilon solve.
Let sizes (h : 'I_N) := scaled (time h * (1 - epsilon)) (supplies gamma^-1 capacities budgets).
Let gamma_gt0 := packing_gamma problem.
Let B_gt0 := (packing_B problem).1.
Let listed : entry \in capacities ++ budgets. Proof. by rewrite mem_cat is_capacity. Qed.
Let demand_shares :=
  demand_shares (packing_sizes problem) (packing_B problem) (packing_items problem) listed.
Let w := whole (gamma * N%:R).
Let load (y : 'I_N -> {set 'I_n} -> 'I_n -> rational) h U i (coin : 'I_M) :=
  demand item B entry i * (is_well_below (y h U i) coin)%:R.

Lemma tentative_load_le_crowd : exists2 y,
  forall h U, solves_with_options item id U (sizes h) (y h U)
  & forall ticks coins (l : 'I_N), flaws id y ticks coins = 0%N ->
    B / entry.2 * tentative_load gamma (run ticks coins) entry.1 l
      <= crowd w (load y) ticks coins l.
Proof.
have [answer answers] := solver.
have named h : map fst (sizes h) = map fst (capacities ++ budgets).
  by rewrite names_of_scaled names_of_supplies.
have positive h : all (fun entry => 0 < entry.2) (sizes h).
  have part_gt0 : 0 < time h * (1 - epsilon) by rewrite mulr_gt0 ?time_gt0 //; lra.
  have := packing_sizes problem; rewrite all_map !all_cat all_map => /andP[held spent].
  by rewrite (sub_all _ held) ?(sub_all _ spent) // => e /= ?;
    rewrite pmulr_rgt0 // mulr_gt0 ?invr_gt0.
have {}answers h := answers _ (named h) (positive h).
exists (fun h => answer (sizes h)) => [h U | ticks coins l].
  by have [[fits outside] _] := (answers h).1 U; split=> //; apply: one_each_alone fits.1.
case/flawless=> distinct clean; rewrite /tentative_load.
rewrite (tentatives_of_run _ _ (scale_packing_proceeds _ _ _)) big_flatten big_map.
rewrite (perm_big _ (perm_order ticks)) mulr_sumr [leRHS]big_mkcond; apply: ler_sum => j _ /=.
rewrite /rounded scaled_limitsE ?(packing_names problem) // -map_rcons /round_randomly /= add0r.
rewrite [in Contract.arrival _]arrivedE /= (answers _).2 ?mem_rcons ?mem_head //; last first.
  by rewrite rcons_uniq mem_filter before_irreflexive filter_uniq // order_uniq.
have := clean j; rewrite /high /reach (big_pred1 j) => [|c /=]; last first.
  by case: eqP => // ->; rewrite ltnSn.
have /andP[demand_ge0 _] := demand_shares j.
rewrite seen_without_ties // /straddles /is_below; case: (_ < answer _ _ _) => /= [/negPn sure | _].
  rewrite /load sure mulr1 big_cons big_nil addr0 arrivedE /= -uniform_holding ?(ltW gamma_gt0) //.
  by rewrite ltr_pmul2r ?invr_gt0 ?ltr0n // ltr_nat ltnS /holds_under; case: ifP; rewrite ?mulr0.
by rewrite big_nil mulr0; case: ifP => // _; apply: mulr_ge0.
Qed.

Theorem rows_are_seldom_full (l : 'I_N) U :
  \E_(ticks : Ticks) \E_(coins : Coins) ((came_in l ticks == U)
    && (entry.2 - entry.2 / B < tentative_load gamma (run ticks coins) entry.1 l))%:R
  <= (\E_(ticks : Ticks) (came_in l ticks == U)%:R) / (d%:R * B) + (n%:R ^+ 2 / N%:R + n%:R / M%:R).
Proof.
have [y y_solves below] := tentative_load_le_crowd.
have d_ge1 : 1 <= d%:R :> rational by rewrite ler1n (packing_d problem).1.
have D_gt0 : 0 < d%:R * B by rewrite mulr_gt0 //; lra.
have := large; rewrite (ler_pdivr_mulr _ _ B_gt0) => enough.
have size_gt0 : 0 < entry.2 := allP (packing_sizes problem) _ listed.
have planned_gt0 : 0 < (1 - epsilon) * B by rewrite mulr_gt0 //; lra.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
apply: le_trans (_ : \E_(ticks : Ticks) \E_(coins : Coins)
    ((came_in l ticks == U)%:R * (B - 1 < crowd w (load y) ticks coins l)%R%:R
     + (flaws id y ticks coins)%:R) <= _).
  apply: ler_expectation => ticks; apply: ler_expectation => coins; rewrite -natrM -natrD ler_nat.
  case: andP => // -[-> over]; have := below ticks coins l; case: flaws => [|?];
    last by rewrite addnS.
  move=> /(_ erefl)/(lt_le_trans _)-> //; rewrite -ltr_pdivr_mull ?divr_gt0 // invf_div.
  by rewrite mulrBr mulr1 divfK ?gt_eqF.
under eq_expectation do rewrite expectationD.
rewrite expectationD; apply: ler_add; last exact: mean_flaws_le.
rewrite (ler_pdivl_mulr _ _ D_gt0).
apply: (@overflow_at_tick n N M w (load y) ((1 - epsilon) * B * (gamma^-1 / N%:R))
  ((1 - epsilon) * B * 1) (B - 1) _ M_gt0 _ _ _ _ _ (ltW D_gt0) _ l
  (fun ticks => (came_in l ticks == U)%:R) (ltnW (ltn_ord l)) (fun _ => ler0n _ _)).
- move=> h V i coin; rewrite /load.
  by case: is_well_below; rewrite ?mulr1 ?mulr0 ?lexx ?ler01 ?demand_shares.
- move=> h V; have [[unit fits] _ _] := y_solves h V.
  apply: le_trans (_ : \sum_i demand item B entry i * y h V i <= _).
    apply: ler_sum => i _; have /andP[? _] := demand_shares i.
    by rewrite expectationMl ler_wpmul2l // chance_well_below_le.
  have : (entry.1, gamma^-1 * entry.2) \in supplies gamma^-1 capacities budgets.
    by rewrite mem_cat (map_f (fun entry => (entry.1, gamma^-1 * entry.2))).
  move=> /(map_f (fun e => (e.1, time h * (1 - epsilon) * e.2)))/fits.
  rewrite /= mulrA -(ler_row (packing_sizes problem) (packing_B problem) _ _ listed).
  by rewrite -(load_of_row (packing_B problem)) /time; lra.
- by apply/ltW/(mulr_gt0 planned_gt0); rewrite -invfM invr_gt0; apply: mulr_gt0.
- rewrite mulrCA (ler_pmul2l planned_gt0) -invfM.
  rewrite (ler_pdivr_mulr _ _ (mulr_gt0 gamma_gt0 N_pos)) mul1r.
  by case/andP: (whole_bounds (ltW (mulr_gt0 gamma_gt0 N_pos))).
- by have [? ? ?] := papers_B_is_large gamma_gt0 B_ge1 d_ge1 epsilon_in log_dB enough; lra.
- apply: log_at_most_le log_dB (lexx _) _.
  exact: (papers_overflow_is_rare gamma_gt0 B_ge1 d_ge1 epsilon_in log_dB enough).
move=> s t agree; congr (_ == _)%:R; apply/setP => j; rewrite !inE; have := agree j.
by move: (s j) (t j); clear; lia.
Qed.
End FullRows.
