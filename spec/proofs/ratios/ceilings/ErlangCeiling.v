(** On just as many items of one value as OPT* can take, even OPT loses Erlang's share. Nearly all
    of them are candidates, which come no more often than a coin shows heads, and OPT takes no more
    of the candidates than a best plan. *)
From Tempsec Require Import Model Expectation Order Optimum IdenticalItems.
From Tempsec Require Import ErlangBounds ErlangFormula Admission LossSystem Shortfall Candidates.
From Tempsec Require Import BestPlan GridRatio CeilingModel CeilingBounds AlikeItems LeastLoss.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma erlang_below_le digits steps B : (0 < B)%N -> (0 < steps)%N ->
  erlang_below digits steps B <= erlang B.
Proof.
move=> B_gt0 steps_gt0; have load_gt0 : 0 < B%:R :> rational by rewrite ltr0n.
rewrite /erlang_below; set scale := _ ^+ digits; set start := ceil _.
have scale_gt0 : 0 < scale by rewrite exprn_gt0 ?ltr0n.
have scaled_gt0 k : 0 < scale * inverse_erlang B%:R k.
  by rewrite mulr_gt0 // (lt_le_trans ltr01) ?inverse_erlang_ge1.
have le_ceil x y : 0 < x -> x <= y -> x <= ceil y.
  by move=> /ltW ge0 le; have [k [-> + _]] := ceilP (le_trans ge0 le); apply: le_trans.
have at_start : scale * inverse_erlang B%:R (B - minn B steps) <= start.
  rewrite le_ceil // ler_pdivl_mulr ?ltr0n ?leq_min ?B_gt0 // -mulrA ler_pmul2l //.
  by have [+ _] := inverse_erlang_bounds B_gt0 (B - minn B steps); rewrite natrB ?geq_minl //; lra.
clearbody scale start.
have above left : scale * inverse_erlang B%:R (left + (B - minn B steps))
    <= raised_inverse_erlang scale B%:R start (left + (B - minn B steps))%:R left.
  elim: left => // left IH; rewrite addSn /= mulrDr mulr1 ler_add2l [in X in X - 1]mulrSr addrK.
  rewrite mulrA mulrCA le_ceil ?divr_gt0 ?(mulr_gt0 (ltr0Sn _ _)) //.
  by rewrite ler_pmul2r ?invr_gt0 // ler_pmul2l ?ltr0Sn.
have := above (minn B steps); rewrite subnKC ?geq_minl // /erlang erlangE // => {}above.
rewrite ler_pdivr_mulr ?(lt_le_trans _ above) // ler_pdivl_mull 1?mulrC //.
by rewrite (lt_le_trans ltr01) ?inverse_erlang_ge1.
Qed.

Section ErlangCeiling.
Variables (n B : nat) (gamma : rational) (item : 'I_n -> Contract).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Hypotheses (alike : are_alike item gamma) (nE : n%:R = B%:R * ceil (1 / gamma)).
Notation span := (gamma * ceil (1 / gamma)).
Notation best := (expected_optimum item (slots gamma B)).
Notation holds N := (holds_under id gamma N).
Let rate := B%:R / gamma.
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let span_is_near_1 : 1 <= span <= 1 + gamma. Proof. exact: whole_turns_span. Qed.

Lemma optimum_le_best_plan N (ticks : {ffun 'I_n -> 'I_N}) :
  optimum (slots gamma B) (arrived item ticks)
  <= (most_taken N (holds N) B (offers rate ticks))%:R + n%:R
     - (\sum_j candidate rate ticks j)%N%:R + n%:R * (~~ injectiveb ticks)%:R.
Proof.
have [chosen /(is_feasible_choice _ id _ _ _ alike.1) few ->] :=
  optimumP (slots gamma B) (arrived item ticks).
rewrite (value_of_alike _ _ _ alike) addrAC ler_subr_addr -natrM -!natrD ler_nat.
rewrite -sum1_card big_mkcond -big_split /=; case: injectiveP => [distinct | _] /=; last first.
  rewrite -addnA (leq_trans _ (leq_addl _ _)) // -mulnS -[n in (n * 2)%N]card_ord -sum_nat_const.
  by apply: leq_sum => j _; case: ifP; case: candidate.
have room : fits N (holds N) B (marks ticks (fun j => j \in chosen)).
  apply: marks_fit => // j is_chosen; apply: leq_trans (few (time (ticks j))).
  rewrite -sum1_card (bigD1 j) /=; last by rewrite inE is_chosen lexx ler_addl ltW.
  rewrite add1n ltnS /holders big_mkcond [leqRHS]big_mkcond leq_sum // => i _; rewrite inE.
  case: andP => // -[sooner holding]; rewrite before_time /before ?sooner // [_ <= _]holding.
  by case: eqP sooner => [-> | _ _]; [rewrite ltnn | case: (i \in chosen)].
rewrite muln0 addn0; apply: leq_trans (leq_add (taken_le_most (offers rate ticks) room) (leqnn n)).
rewrite taken_marks // -[X in (_ <= _ + X)%N]card_ord -sum1_card -big_split leq_sum // => j _.
by rewrite marksE //; case: (j \in chosen); case: candidate.
Qed.

Lemma optimum_on_grid cells missed N : misses_at_most cells rate missed -> (n < N)%N ->
  best N <= (1 - (erlang B - gamma - missed) / span + (cells%:R + n%:R + n%:R ^+ 2) / N%:R) * n%:R.
Proof.
move=> misses large; have N_gt0 : (0 < N)%N := leq_ltn_trans (leq0n _) large.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have [K [+ _ + rate_le]] := most_items gamma_gt0 B_gt0; rewrite -nE -/rate => KE rateE.
rewrite {K}KE -/rate in rateE rate_le.
have fine : rate < N%:R by rewrite (le_lt_trans rate_le) ?ltr_nat.
have p_ge0 : 0 <= rate / N%:R by rewrite divr_ge0 ?ltW.
have p_lt1 : rate / N%:R < 1 by rewrite ltr_pdivr_mulr ?mul1r.
have [w [_ short long]] := floorP (ltW (mulr_gt0 gamma_gt0 N_pos)).
have lasting i l : (i < l < N)%N -> (l <= i + w)%N -> holds N i l.
  rewrite /holds_under ler_pdivr_mulr // mulrDl divfK ?gt_eqF // => _.
  by rewrite -(ler_nat rational_numDomainType) !mulrSr natrD; lra.
have BE : rate * gamma = B%:R by rewrite divfK ?gt_eqF.
have heavy : B%:R <= w.+1%:R * (rate / N%:R).
  by rewrite -BE mulrCA ler_pmul2l // ler_pdivl_mulr // ltW.
have := tossed_loss_ge_erlang lasting p_ge0 p_lt1 B_gt0 heavy.
rewrite [N%:R * _]mulrC divfK ?gt_eqF //.
move/(le_trans (offers_le_tosses n N_gt0 rate_gt0 fine (@most_taken_rises N (holds N) B)))
  => planned.
have := best_are_candidates N_gt0 rate_gt0 (leqnn n) rate_le misses.
under eq_expectation do under eq_bigl do rewrite ltn_ord.
move=> found.
have tied := ler_wpmul2l (ler0n _ n) (ties_are_rare N_gt0 n).
apply: le_trans (ler_expectation (@optimum_le_best_plan N)) _.
rewrite expectationD expectationB expectationD expectationMl.
rewrite expectation_const ?draws_gt0 ?card_ord //.
have : (erlang B - gamma - missed) / span * n%:R = rate * (erlang B - gamma - missed).
  by rewrite -rateE mulrCA divfK // gt_eqF //; lra.
suff : rate * (cells%:R + rate * erlang B) <= n%:R * (cells%:R + n%:R).
  by rewrite -(@ler_pmul2r _ N%:R^-1) ?invr_gt0 //; lra.
have /andP[low high] : 0 <= erlang B <= 1 by rewrite erlang_in_unit ?ltr0n.
rewrite ler_pmul ?addr_ge0 ?ler0n ?(mulr_ge0 _ low) ?(ltW rate_gt0) // ler_add2l.
by rewrite (le_trans _ rate_le) // ger_pmulr.
Qed.

Lemma ratio_le_share ratio share error least :
  competitive item ratio (identical_relaxation gamma B) best ->
  (forall N, (least < N)%N -> best N <= (share + error / N%:R) * n%:R) -> ratio <= share.
Proof.
move=> earns bounded; case: lerP => // above.
have [|N0 fine] := earns ((ratio - share) / 2); first lra.
have [N1] := archimedean (error / ((ratio - share) / 2)); pose N := (N0 + N1 + least.+1)%N.
move/lt_le_trans=> /(_ N%:R); rewrite ler_nat /N addnAC leq_addl addnAC -/N => /(_ isT).
have N_pos : 0 < N%:R :> rational by rewrite ltr0n /N addnS.
rewrite ltr_pdivr_mulr; last lra.
rewrite mulrC -ltr_pdivr_mulr // => small.
have solves : @identical_relaxation n gamma B (fun=> 1).
  by split=> [j|]; rewrite ?ler01 ?lexx // sumr_const card_ord nE.
have := le_trans (fine N _ (leq_trans (leq_addr _ _) (leq_addr _ _)) solves)
  (bounded N (leq_addl _ _)).
rewrite /worth (eq_bigr (fun=> 1)) => [|j _]; last by rewrite alike.2 mulr1.
rewrite sumr_const card_ord ler_pmul2r; first lra.
by have [K [+ _ _ /(lt_le_trans rate_gt0)]] := most_items gamma_gt0 B_gt0; rewrite -nE => ->.
Qed.

Theorem optimum_loses_erlangs_share s N : 0 <= s -> gamma <= B%:R * s ^+ 2 -> (n < N)%N ->
  best N <= (1 - (erlang B - gamma - 9 / 4 * s) / span + (n%:R + n%:R ^+ 2) / N%:R) * n%:R.
Proof.
move=> s_ge0 root /(optimum_on_grid (misses_at_most_root_of 0 gamma_gt0 B_gt0 s_ge0 root)).
by rewrite add0r.
Qed.

Theorem no_schedule_beats_the_ceiling ratio :
  competitive item ratio (identical_relaxation gamma B) best -> ratio <= erlang_ceiling gamma B.
Proof.
move=> earns; rewrite le_minr; apply/andP; split.
  apply: (ratio_le_share (error := 0) (least := n) earns) => N large; rewrite mul0r addr0 mul1r.
  rewrite -[leRHS](@expectation_const [finType of {ffun 'I_n -> 'I_N}]).
    apply: ler_expectation => ticks.
    have [chosen _ ->] := optimumP (slots gamma B) (arrived item ticks).
    by rewrite (value_of_alike _ _ _ alike) ler_nat -[leqRHS]card_ord max_card.
  by rewrite draws_gt0 // card_ord (leq_ltn_trans _ large).
have misses := misses_at_most_above 12 (isT : 0 < 200)%N rate_gt0.
apply: le_trans (ratio_le_share earns (fun N => optimum_on_grid misses)) _.
rewrite -/rate; move: (missed_above _ _ _) (erlang_below _ _ _)
  (erlang_below_le 12 B_gt0 (isT : 0 < 1000)%N).
by move=> {misses} missed lost below; rewrite ler_add2l ler_opp2 ler_wpmul2r ?invr_ge0; lra.
Qed.
End ErlangCeiling.

Theorem erlangs_limit_is_exact (B : nat) (loss : rational) : (0 < B)%N -> 0 < loss ->
  exists2 gamma0, 0 < gamma0 & forall gamma, 0 < gamma <= gamma0 ->
  exists n (item : 'I_n -> Contract), valid item (identical_item gamma) /\ forall ratio,
  competitive item ratio (identical_relaxation gamma B) (expected_optimum item (slots gamma B)) ->
  ratio <= 1 - erlang B + loss.
Proof.
move=> B_gt0 loss_gt0.
have [s s_gt0 ->] : exists2 s, 0 < s & loss = 5 * s by exists (loss / 5); lra.
exists (Num.min s (s ^+ 2)) => [|gamma]; first by rewrite lt_minr s_gt0 exprn_gt0.
rewrite le_minr => /and3P[gamma_gt0 small smaller].
have [n [nE _ _ _]] := most_items gamma_gt0 B_gt0; have alike := alike_items_exist n gamma_gt0.
exists n, (numbered_items gamma (fun=> 1)); split=> [|ratio earns]; first exact: alike.1.
have root : gamma <= B%:R * s ^+ 2 by rewrite (le_trans smaller) // ler_pemull ?sqr_ge0 ?ler1n.
apply: le_trans (ratio_le_share gamma_gt0 B_gt0 alike nE earns
  (fun N => optimum_loses_erlangs_share gamma_gt0 B_gt0 alike nE (ltW s_gt0) root)) _.
have := whole_turns_span gamma_gt0; have : 0 <= erlang B <= 1 by rewrite erlang_in_unit ?ltr0n.
move: (erlang B) (gamma * _) {smaller root} => lost span ? ?.
suff : lost - 5 * s <= (lost - gamma - 9 / 4 * s) / span by lra.
by rewrite ler_pdivl_mulr; nra.
Qed.
