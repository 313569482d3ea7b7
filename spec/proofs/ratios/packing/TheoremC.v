(** Theorem C. The LPs of the items seen are worth nearly their share of OPT* (Thinning.v), and each
    item is accepted nearly as often as its LP asks (Acceptance.v). *)
From Tempsec Require Import Model Expectation Feasibility Order.
From Tempsec Require Import GuaranteeC PackingModel PackingRuns Logarithms Backward Overflow.
From Tempsec Require Import Thinning Acceptance.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section TheoremC.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational).
Variables (capacities : seq (text * rational)) (B : rational) (d : nat) (epsilon : rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities B d.
Hypothesis solver : exact_solver item capacities solve.
Hypothesis epsilon_in : 0 <= epsilon < 1.

Let earned := expected_value_with_coins item
  (fun arrivals => scale_packing arrivals (plain gamma capacities) epsilon solve).
Let value j := Contract.value (item j).
Let value_ge0 j : 0 <= value j. Proof. by have /and3P[] := (packing_items problem).2 j. Qed.
Let gamma_gt0 : 0 < gamma. Proof. exact: packing_gamma problem. Qed.
Let B_gt0 : 0 < B. Proof. exact: (packing_B problem).1. Qed.
Let shrink := (1 - epsilon) / (gamma * ceil (1 / gamma)).

Lemma earnedE N M : earned N M =
  \sum_j (\E_(ticks : {ffun 'I_n -> 'I_N}) \E_(coins : {ffun 'I_n -> 'I_M})
            (is_packed item gamma epsilon capacities solve ticks coins j)%:R) * value j.
Proof.
under eq_bigr do rewrite -expectationMr.
rewrite -expectation_sum; apply: eq_expectation => ticks; under eq_bigr do rewrite -expectationMr.
rewrite -expectation_sum; apply: eq_expectation => coins.
rewrite (value_of_packing _ _ _ _ problem) big_mkcond; apply: eq_bigr => j _.
by case: is_packed; rewrite ?mul1r ?mul0r.
Qed.

Lemma worth_ge0 x : packing_relaxation item gamma capacities x -> 0 <= worth item x.
Proof.
case=> x_shares _; apply: sumr_ge0 => j _.
by case/andP: (x_shares j) => ? _; apply: mulr_ge0 (value_ge0 j).
Qed.

Lemma shrunk_packs x : packing_relaxation item gamma capacities x ->
  packs capacities (demand item B) setT ((1 - epsilon) / gamma * B) (fun j => shrink * x j).
Proof.
move=> relaxed; have turns := whole_turns_span gamma_gt0.
have [|x_shares _ fits] := (packsE problem setT (ceil (1 / gamma)) x).2.
  by split=> // j; rewrite inE.
have shrink_in : 0 <= shrink <= 1 by rewrite ler_pdivl_mulr ?ler_pdivr_mulr; lra.
split=> [j | j | entry /fits]; [by have := x_shares j; nra | by rewrite inE |].
under [in X in _ -> X]eq_bigr do rewrite mulrCA.
rewrite -mulr_sumr => /(ler_wpmul2l (andP shrink_in).1) /le_trans; apply.
by rewrite le_eqVlt /shrink; apply/predU1P; left; move: (ceil _) turns => k ?; field; nra.
Qed.

Theorem theorem_C ratio N M x :
  theorem_C_gives gamma B d epsilon ratio -> (0 < N)%N -> (0 < M)%N ->
  packing_relaxation item gamma capacities x ->
  ratio * worth item x - (n%:R ^+ 2 / N%:R + n%:R / M%:R) * (\sum_j Contract.value (item j))
  <= earned N M.
Proof.
move=> [D [L [s [margin [D_large log_D] log_d [s_ge0 s_large] ->]]]] N_gt0 M_gt0 relaxed.
have [answer answers] := solver; have rest_gt0 : 0 < 1 - epsilon by lra.
pose factor (h : 'I_N) := time h * (1 - epsilon) / gamma; pose y h := answer (factor h).
have factor_gt0 h : 0 < factor h by rewrite divr_gt0 // mulr_gt0 // time_gt0.
have limitE h : time h * ((1 - epsilon) / gamma * B) = factor h * B by rewrite !mulrA.
have y_packs h U :
    packs capacities (demand item B) U (time h * ((1 - epsilon) / gamma * B)) (y h U).
  by rewrite limitE; apply/(packsE problem); have [/(_ U)[]] := answers _ (factor_gt0 h).
have : (1 - 2 * s) * (\sum_j shrink * x j * value j)
    <= \sum_j (\E_(ticks : {ffun 'I_n -> 'I_N}) share y ticks j) * value j.
  apply: (tentative_value_ge (demand_shares problem) (shrunk_packs relaxed) _ (few_rows problem)
            (packing_d problem).1 log_d value_ge0 y_packs) => //.
  - by rewrite mulr_gt0 // divr_gt0.
  - move=> h U z; rewrite limitE => /(packsE problem).
    by have [/(_ U)[_ best] _] := answers _ (factor_gt0 h); apply: best.
  - by apply: le_trans s_large; rewrite !invfM invrK; lra.
under eq_bigr do rewrite -mulrA.
have fits_ge0 : 0 <= 1 - d%:R / D.
  rewrite subr_ge0 ler_pdivr_mulr ?mul1r // (lt_le_trans _ D_large) //.
  by rewrite ltr0n (packing_d problem).1.
rewrite -mulr_sumr -/(worth item x) -/shrink => /(ler_wpmul2l fits_ge0).
suff : \sum_j ((1 - d%:R / D) * (\E_(ticks : {ffun 'I_n -> 'I_N}) share y ticks j)
               - n%:R * (n%:R / N%:R + M%:R^-1)) * value j <= earned N M.
  under eq_bigr do rewrite mulrBl -mulrA.
  by rewrite sumrB -!mulr_sumr; lra.
rewrite earnedE; apply: ler_sum => j _; rewrite ler_wpmul2r //.
apply: (chance_packed_ge problem) => // [ticks coins i distinct|]; last lra.
rewrite /solved_share (answers _ (factor_gt0 _)).2 ?seen_without_ties ?mem_rcons ?mem_head //.
by rewrite rcons_uniq mem_filter before_irreflexive filter_uniq // order_uniq.
Qed.

Lemma equal_shares_fit : 1 <= B -> packing_relaxation item gamma capacities (fun=> n.+1%:R^-1).
Proof.
move=> B_ge1; have [k [turnsE + _]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
move=> /(lt_le_trans (divr_gt0 ltr01 gamma_gt0)).
rewrite ltr0n -(ler1n [numDomainType of rational]) -turnsE => turns.
have [|//] := (packsE problem setT (ceil (1 / gamma)) (fun=> n.+1%:R^-1)).1.
split=> [j | j | entry listed]; rewrite ?inE //.
  by rewrite invr_ge0 invf_le1 ?ltr0n ?ler1n ?ler0n.
apply: le_trans (_ : 1 <= _); last nra.
rewrite -mulr_suml ler_pdivr_mulr ?ltr0n // mul1r mulrSr ler_paddr //.
rewrite -[n in leRHS]card_ord -sumr_const; apply: ler_sum => j _.
by case/andP: (demand_shares problem listed j).
Qed.

Lemma earned_ge0 N M : 0 <= earned N M.
Proof.
by rewrite earnedE sumr_ge0 // => j _; rewrite mulr_ge0 //; do 2!apply: expectation_ge0 => ?.
Qed.

(** The error is a share of the total value, which is at most n + 1 times OPT*. *)
Lemma competitive_below_theorem_C ratio :
  (0 < ratio -> exists2 more, ratio <= more & theorem_C_gives gamma B d epsilon more) ->
  competitive_with_coins item ratio (packing_relaxation item gamma capacities) earned.
Proof.
move=> gives loss loss_gt0; have [small | large] := lerP ratio loss.
  by exists 0%N => N M x _ _ /worth_ge0; have := earned_ge0 N M; nra.
have [more below {}gives] := gives (lt_trans loss_gt0 large).
have B_ge1 : 1 <= B by have [? [? [? [? _ _ _ _]]]] := gives; nra.
have [N0 fine] := archimedean (n.+1%:R * (n%:R ^+ 2 + n%:R) / loss).
exists N0.+1 => N M x N_ge M_ge relaxed; pose total := \sum_j Contract.value (item j).
wlog rich : x relaxed / total / n.+1%:R <= worth item x.
  have equalE : worth item (fun=> n.+1%:R^-1) = total / n.+1%:R by rewrite /worth -mulr_sumr mulrC.
  move=> claim; have [|/ltW poor] := lerP (total / n.+1%:R) (worth item x); first exact: claim.
  by apply: le_trans (claim _ (equal_shares_fit B_ge1) _); rewrite equalE // ler_wpmul2l //; lra.
have [N_gt0 M_gt0] := (leq_ltn_trans (leq0n _) N_ge, leq_ltn_trans (leq0n _) M_ge).
apply: le_trans (theorem_C gives N_gt0 M_gt0 relaxed); rewrite -/total; set error := _ + n%:R / _.
have error_ge0 : 0 <= error by rewrite addr_ge0 // divr_ge0 // sqr_ge0.
have : error * n.+1%:R <= loss.
  have : error <= (n%:R ^+ 2 + n%:R) / N0.+1%:R.
    by rewrite mulrDl ler_add // ler_wpmul2l ?sqr_ge0 // lef_pinv ?posrE ?ltr0n // ler_nat.
  move=> /(ler_wpmul2r (ler0n _ n.+1)) /le_trans; apply; rewrite mulrAC ler_pdivr_mulr ?ltr0n //.
  by move: fine; rewrite ltr_pdivr_mulr // [N0.+1%:R]mulrSr; lra.
move: rich (worth_ge0 relaxed); rewrite ler_pdivr_mulr ?ltr0n // => /(ler_wpmul2l error_ge0) + ge0.
by move=> + /(ler_wpmul2r ge0); have := ler_wpmul2r ge0 below; lra.
Qed.
End TheoremC.
