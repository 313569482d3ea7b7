(** The paper's Lemma 10: whichever items came before a tick, one more is likely to fit there.
    It is Markov's inequality for the count of Holders.v. *)
From Tempsec Require Import Model Feasibility Runs Rules Expectation Order SlotRuns.
From Tempsec Require Import Backward PoissonTails TickSums Holders.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FreeTick.
Variables (n N B : nat) (item : 'I_n -> Contract) (gamma alpha : rational).
Variables (l : 'I_N) (newcomer : Contract).
Hypotheses (B_gt0 : (0 < B)%N) (alpha_ge0 : 0 <= alpha) (items : valid item (lengths_item gamma)).
Hypotheses (is_item : lengths_item gamma newcomer) (comes : Contract.arrival newcomer = time l).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation setting := (slots gamma B).

Let length j := Contract.duration (item j).
Let length_range j : 0 < length j <= gamma. Proof. by case/and3P: (items.2 j). Qed.
Let gamma_gt0 : 0 < gamma. Proof. by case/and3P: is_item => _; lra. Qed.
Let better i j := is_denser (item i) (item j).
Let ranked := ranks_by_density items.
Let fits (ticks : Ticks) := is_feasible (rcons (schedule_of
  (scale_lengths [seq arrived item ticks j | j <- order ticks & (ticks j < l)%N] setting alpha))
  newcomer) setting.

Lemma refusal_needs_holders ticks : ~~ fits ticks ->
  (B <= #|[pred j | near 1 length l j (ticks j) && is_in_prefix B alpha length better ticks j]|)%N.
Proof.
have steps := scale_lengths_proceeds setting alpha.
have [rest split_up] := first_rounds_are_a_prefix ticks l.
have proposes j := congr1 (fun b => if b : bool then [:: arrived item ticks j] else [::])
  (densest_is_prefix B items uniform_is_quantile alpha ticks j).
have sooner j : (ticks j < l)%N -> time (ticks j) <= time l.
  by move/ltnW => ?; rewrite ler_wpmul2r ?invr_ge0 ?ler0n ?ler_nat.
rewrite /fits is_feasible_rcons ?(schedule_is_feasible steps) //;
  rewrite (schedule_of_prefix steps proposes split_up); last first.
  by rewrite all_map comes; apply/allP => j; rewrite !mem_filter /= arrivedE => /and3P[_ /sooner].
apply: contraNleq; rewrite /fits_at /= andbT -cats1 big_cat /=.
rewrite -(ler_nat [numDomainType of rational]) nat_succ; apply/le_trans/ler_add; last first.
  by rewrite big_mkcond big_seq1 (use_of_slots is_item); case: ifP.
rewrite big_map 2!big_filter_cond (perm_big _ (perm_order ticks)) -sumr_const /=.
rewrite big_mkcond [leRHS]big_mkcond; apply: ler_sum => j _.
rewrite inE /near /is_scheduled /is_held comes mul1r arrivedE /=.
rewrite -[use _ _]/(use SLOTS (item j)) (use_of_slots (items.2 j)) -/(length j).
by case: (_ < l)%N; case: is_in_prefix; case: is_feasible; case: (time l <= _); case: (_ <= time l).
Qed.

Theorem newcomer_is_likely_to_fit (seen : {set 'I_n}) : gamma < time l ->
  (1 - alpha - 3 * gamma / (time l - gamma))
  * (\E_(ticks : Ticks) ([set j | ticks j < l]%N == seen)%:R)
  <= \E_(ticks : Ticks) (([set j | ticks j < l]%N == seen) && fits ticks)%:R.
Proof.
rewrite -subr_gt0 => late; set g := fun ticks : Ticks => (_ == seen)%:R.
have g_ge0 ticks : 0 <= g ticks by apply: ler0n.
have N_gt0 : 0 < N%:R :> rational by rewrite ltr0n (leq_ltn_trans _ (ltn_ord l)).
have : 3 * gamma / (time l - gamma) * (time l - gamma) = 3 * gamma by rewrite divfK ?gt_eqF.
have : 0 < 3 * gamma / (time l - gamma) by apply: divr_gt0; lra.
move: (_ / (_ - _)) => loss loss_gt0 lossE; have [vacuous | useful] := lerP (1 - alpha - loss) 0.
  apply: le_trans (mulr_le0_ge0 vacuous (expectation_ge0 g_ge0)) _.
  by apply: expectation_ge0 => ticks; apply: ler0n.
have [short | long] := ltrP gamma N%:R^-1.
  rewrite -expectationMl; apply: ler_expectation => ticks; rewrite /g.
  suff -> : fits ticks by rewrite andbT ler_pimull ?ler0n //; lra.
  apply: contraTT B_gt0 => /refusal_needs_holders; rewrite eq_card0 -?leqNgt // => j.
  rewrite !inE /near; case: ltnP => //; rewrite -(ler_nat [numDomainType of rational]).
  rewrite -(@ler_pmul2r _ N%:R^-1) ?invr_gt0 // -/(time (ticks j)) [time l]/time (nat_succ l) => ?.
  by rewrite lt_geF //; have := length_range j; lra.
have known : is_known_from l g.
  move=> ticks ticks' agree; congr (_ == _)%:R; apply/setP => j; rewrite !inE.
  by have := agree j; clear; lia.
have := near_rivals_are_below_poisson ranked length_range gamma_gt0 alpha_ge0 ltr01 B_gt0 g_ge0
  known.
have : time l = l%:R / N%:R + N%:R^-1 by rewrite /time nat_succ; lra.
rewrite !mul1r; move: (l%:R / _) => t tE; have room : 3 * gamma <= time l - gamma by nra.
have later : gamma < t by lra.
move/(_ later); set tail := weight_of_rivals _ _ _ _ _ _ _ _ => thin.
have rare : tail B <= (alpha + loss) * expectation g.
  have := tail_goes_on_rarely thin B.-1; rewrite prednK // -!mulrA ler_pmul2l ?ltr0n // mulrA.
  move/le_trans; apply; rewrite -(weight_of_no_rivals B gamma alpha 1 length better l).
  apply: ler_pmul (tail_ge0 thin _) _ (tail_le_total thin _); first by apply: divr_ge0; nra.
  rewrite ler_pdivr_mulr ?subr_gt0 //; have : 0 <= loss * (time l - gamma - 3 * N%:R^-1) by nra.
  by have := ler_wpmul2l (ltW gamma_gt0) (ltW useful); have := mulr_gt0 gamma_gt0 loss_gt0;
    rewrite tE in lossE *; lra.
suff : expectation g <= \E_(ticks : Ticks) (([set j | ticks j < l]%N == seen) && fits ticks)%:R
    + tail B by lra.
rewrite -expectationD; apply: ler_expectation => ticks; rewrite -natrM -natrD ler_nat.
case: (_ == seen) => //; case: (boolP (fits _)) => // /refusal_needs_holders many.
by rewrite (holders_make_near_rivals ranked length_range gamma_gt0 alpha_ge0 ltr01 B_gt0 many).
Qed.
End FreeTick.
