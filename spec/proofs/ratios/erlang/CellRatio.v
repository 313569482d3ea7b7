(** Algorithm 1 earns [cell_ratio]. A best plan takes as much as it would of independent offers that
    come as often as the cut-off allows, less the offers that are not among the best items. *)
From Tempsec Require Import Model Wholes Expectation FineGrids Order IdenticalItems.
From Tempsec Require Import ErlangBounds ErlangFormula Admission Tosses LossSystem Candidates.
From Tempsec Require Import BestPlan GridRatio BinomialBounds CellBounds Cells OneSlot.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma cells_per_step_gt0 cells rate : 0 < cells -> 0 < rate -> (0 < cells_per_step cells rate)%N.
Proof.
move=> cells_gt0 /(divr_gt0 cells_gt0) positive; rewrite /cells_per_step.
have [k [-> /(lt_le_trans positive) + _]] := ceilP (ltW positive).
by rewrite leq_whole ?ler0n // ltr0n ler_nat.
Qed.

Section Grid.
Variables (gamma : rational) (B N : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Let rate := B%:R / gamma.
Hypothesis fine : rate < N%:R.
Let p := rate / N%:R.
Notation holds := (holds_under id gamma N).
Notation chance := (offer_chance N rate).
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let N_pos : 0 < N%:R :> rational. Proof. exact: lt_trans fine. Qed.
Let N_gt0 : (0 < N)%N. Proof. by rewrite -(ltr0n rational_numDomainType). Qed.
Let p_gt0 : 0 < p. Proof. exact: divr_gt0. Qed.
Let p_lt1 : p < 1. Proof. by rewrite ltr_pdivr_mulr ?mul1r. Qed.

Lemma uniform_thinned_loss kept : are_chances kept ->
  mixed (fun l => kept l * p) N (least_lost N holds B)
  <= (\sum_(l < N) kept l) * p * (erlang B + B%:R * p).
Proof.
move=> unit.
apply: (@thinned_loss_le_erlang _ (ltW p_gt0) p_lt1 (whole (gamma * N%:R))); rewrite ?ltr0n //.
  by move=> i l _; rewrite uniform_holding // ltW.
rewrite mulrA ler_pdivr_mulr // mulrCA ler_pmul2l ?ltr0n // ler_pdivr_mulr // [leRHS]mulrC.
by case/andP: (whole_bounds (ltW (mulr_gt0 gamma_gt0 N_pos))).
Qed.

Lemma offer_chances : are_chances chance.
Proof. by move=> l; have := offer_chance_bounds N rate_gt0 l; rewrite -/p; lra. Qed.

Lemma mean_least_lost : mixed chance N (least_lost N holds B)
  = \sum_(l < N) chance l - mixed chance N (fun s => (most_taken N holds B s)%:R).
Proof.
rewrite mixedB; congr (_ - _); under eq_bigr do rewrite -[chance _]mulr1.
rewrite -mixed_weighted_count; apply: eq_mixed => // s _.
by rewrite natr_sum -mulr_suml mulr1.
Qed.

Let J := cells_per_step (10 ^+ 3) rate.
Hypothesis wide : (cell_count rate J).+1%:R <= width N J rate.

Lemma offers_lose_little :
  mixed chance N (least_lost N holds B)
  <= \sum_(l < N) chance l - taken_of_offers rate B + rate * (B%:R * p).
Proof.
have J_gt0 : (0 < J)%N by rewrite cells_per_step_gt0 // exprn_gt0 ?ltr0n.
have Bp_ge0 := mulr_ge0 (ler0n _ B) (ltW p_gt0).
have : 0 < 2 ^+ 24 :> rational by rewrite exprn_gt0 ?ltr0n.
rewrite /taken_of_offers -/J; move: (2 ^+ 24 : rational) => scale scale_gt0.
rewrite /Num.max; case: ifP => _; last first.
  have /andP[offered_ge0 offered_le] := offered_in_all_bounds N_gt0 J_gt0 rate_gt0 scale_gt0 wide.
  have total : \sum_(l < N) chance l <= rate.
    apply: le_trans (ler_sum _ (fun (l : 'I_N) _ => (andP (offer_chance_bounds N rate_gt0 l)).2)) _.
    by rewrite sumr_const card_ord -[leLHS]mulr_natr divfK ?gt_eqF.
  rewrite (eq_mixed (other := fun l => chance l / p * p) _ (fun _ _ => erefl)) => [|l _];
    last first.
    by rewrite divfK ?gt_eqF.
  apply: le_trans (uniform_thinned_loss _) _ => [l|].
    rewrite (ler_pdivl_mulr _ _ p_gt0) (ler_pdivr_mulr _ _ p_gt0) mul0r mul1r.
    exact: offer_chance_bounds.
  rewrite -mulr_suml (divfK (lt0r_neq0 p_gt0)); have := erlang_le_above B_gt0 12 1000.
  have : 0 <= erlang B <= 1 by rewrite erlang_in_unit ?ltr0n.
  move: (erlang B) (erlang_above _ _ _) (offered_in_all _ _ _) (\sum_(l < N) _) (B%:R * p)
    offered_ge0 offered_le total Bp_ge0.
  by move: (rate); clear; nra.
apply: ler_paddr (mulr_ge0 (ltW rate_gt0) Bp_ge0) _; rewrite mean_least_lost ler_add2l ler_opp2.
case: eqP => [one | _].
  by move: J_gt0 wide offer_chances; rewrite /rate one => *; apply: taken_from_le_best_plan.
by rewrite -[leLHS](mixed_const chance N); apply: (ler_mixed offer_chances) => s _; apply: ler0n.
Qed.

Lemma best_taken_by_cells m K (J' := cells_per_step (10 ^+ 2) rate)
    (outside := outsiders (2 ^+ 24) rate J' K) : (K <= m)%N ->
  taken_of_offers rate B - outside
  - (outside * (rate * J'%:R) + B%:R * rate ^+ 2 + K%:R * m%:R ^+ 2) / N%:R
  <= \E_(ticks : {ffun 'I_m -> 'I_N}) best_taken holds B K rate ticks.
Proof.
move=> many; have J_gt0 : (0 < J')%N by rewrite cells_per_step_gt0 // exprn_gt0 ?ltr0n.
have scale_gt0 : 0 < 2 ^+ 24 :> rational by rewrite exprn_gt0 ?ltr0n.
have := offers_le_mixed m N_gt0 rate_gt0 offer_chances (fun=> lexx _) (@least_lost_rises N holds B).
move=> /le_trans/(_ offers_lose_little).
move/(best_taken_ge N_gt0 rate_gt0 many (best_are_offered N_gt0 J_gt0 rate_gt0 scale_gt0 many)).
by apply: le_trans; rewrite -/outside /width invf_div /p; lra.
Qed.
End Grid.

Theorem cell_ratio_is_competitive n (item : 'I_n -> Contract) gamma B :
  0 < gamma -> (0 < B)%N -> valid item (identical_item gamma) ->
  competitive item (cell_ratio gamma B) (identical_relaxation gamma B)
    (expected_value item (scale_identical^~ (slots gamma B))).
Proof.
move=> gamma_gt0 B_gt0 items loss loss_gt0; have [K [KE _ _]] := most_items gamma_gt0 B_gt0.
rewrite /cell_ratio -KE; set rate := B%:R / gamma => rate_le.
have rate_gt0 : 0 < rate by rewrite divr_gt0 ?ltr0n.
have K_gt0 := lt_le_trans rate_gt0 rate_le; rewrite wholeK.
pose J := cells_per_step (10 ^+ 3) rate; set J' := cells_per_step _ _;
  set outside := outsiders _ _ _ _.
pose error (m : nat) := outside * (rate * J'%:R) + B%:R * rate ^+ 2 + K%:R * m%:R ^+ 2.
have [N0] := archimedean (Num.max (Num.max rate ((cell_count rate J).+1%:R * (rate * J%:R)))
                                  (error (n + K)%N / (K%:R * loss))).
move=> large; exists N0 => N x; rewrite -(ler_nat rational_numDomainType) => /(lt_le_trans large).
rewrite !lt_maxl => /andP[/andP[fine /ltW wide] small]; have N_pos := lt_trans rate_gt0 fine.
apply: (earned_from_best_taken gamma_gt0 B_gt0 items uniform_is_quantile _ KE).
  by rewrite -(ltr0n rational_numDomainType).
case: ifP => [_ | _ _ m /andP[many few]]; first lra.
apply: le_trans (best_taken_by_cells gamma_gt0 B_gt0 fine _ many); last first.
  by rewrite ler_pdivl_mulr // mulr_gt0 // ltr0n cells_per_step_gt0 // exprn_gt0 ?ltr0n.
rewrite mulrBr mulrC divfK ?gt_eqF // ler_sub // -/rate -/J' -/outside -/(error m).
rewrite ler_pdivr_mulr // -ler_pdivr_mull ?mulr_gt0 // mulrC (le_trans _ (ltW small)) //.
by rewrite ler_pmul2r ?invr_gt0 ?mulr_gt0 // ler_add2l ler_pmul2l // -!natrX ler_nat leq_sqr.
Qed.
