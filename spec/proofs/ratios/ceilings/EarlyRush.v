(** Against OPT, the quantile rule can be arbitrarily bad. It takes at most B items of a rush that
    lasts γ, and after that only γ·B/γ items are tentative. With enough items, OPT fills every slot
    in every turn. *)
From Tempsec Require Import Model Expectation Order Rules SlotRuns Admission Shortfall Candidates.
From Tempsec Require Import BestPlan Renumbering GridRatio IdenticalItems.
From Tempsec Require Import CurveModel Curves CeilingModel AlikeItems.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma early_rush_is_curve gamma : 0 < gamma -> gamma <= 1 / 2 -> is_curve (early_rush gamma).
Proof. by rewrite /is_curve /= !eqxx /precedes /=; lra. Qed.

Section EarlyRush.
Variables (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (gamma_le : gamma <= 1 / 2) (B_gt0 : (0 < B)%N).
Notation F := (cdf (early_rush gamma)).
Notation T := (quantile (early_rush gamma)).
Notation setting := (slots_under F gamma B).
Let rate := B%:R / gamma.
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let valid_curve := early_rush_is_curve gamma_gt0 gamma_le.
Let quantiles := curve_has_quantiles valid_curve.

Lemma early_rush_is_dense :
  F gamma = 1 - gamma /\ forall s t, 0 <= s -> s <= t -> t <= 1 -> gamma * (t - s) <= F t - F s.
Proof.
have [/slopeP[_ _ + +] _ + _] := on_piece valid_curve (mem_head _ _).
have [/slopeP[_ _ + +] _ + _] := on_piece valid_curve (mem_last _ [:: _]).
move: (slope _ _) (slope _ _) (F) => late early f /= ? ? after ? ? during.
split=> [|s t ? ? ?]; first by rewrite during; lra.
have [? ?] : gamma <= late /\ gamma <= early by nra.
case: (lerP t gamma) => ?; first by rewrite !during; nra.
by case: (lerP s gamma) => ?; [rewrite (during s) 1?after | rewrite !after]; nra.
Qed.

Lemma rush_earns_little n (item : 'I_n -> Contract) N : are_alike item gamma -> (0 < N)%N ->
  expected_value_under item T (scale_identical^~ setting) N
  <= 2 * B%:R + (rate + n%:R * n%:R ^+ 2) / N%:R.
Proof.
move=> [items unit] N_gt0; have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have draws : (0 < #|{: {ffun 'I_n -> 'I_N}}|)%N by rewrite draws_gt0 ?card_ord.
have [better [accepted [ranks rule ->]]] :=
  scale_identical_follows_the_rules N B (identical_are_lengths items) quantiles gamma_gt0.
have [place [hired [_ _ hiredE ->]]] := renumbering gamma_gt0 (identical_duration items) ranks rule.
pose in_rush (l : nat) := l.+1%:R / N%:R <= 1 - gamma.
apply: le_trans (_ : \E_(ticks : {ffun 'I_n -> 'I_N})
  (B%:R + \sum_(l < N | ~~ in_rush l) (offered rate ticks l)%:R * 1
   + n%:R * (~~ injectiveb ticks)%:R) <= _).
  apply: ler_expectation => ticks; rewrite -mulr_suml mulr1.
  rewrite [leLHS](eq_bigr (fun=> 1%:R)) => [|j _]; last exact: unit.
  rewrite -!natr_sum -natrM -!natrD ler_nat; case: injectiveP => [distinct | _] /=; last first.
    by rewrite sum1_card muln1 (leq_trans (max_card _)) // card_ord leq_addl.
  rewrite muln0 addn0 big_mkcond (eq_bigr (fun j => hired ticks j : nat)) //.
  rewrite -(sum_marks _ distinct xpredT).
  rewrite (bigID (fun l : 'I_N => in_rush l)) leq_add //=.
    apply: (@overlapping_ticks_fit N (holds_under T gamma N))
      => [|i l /andP[sooner below] _ rushes].
      by apply: marks_fit => // j; rewrite hiredE // => /andP[].
    have /andP[on_time _] :=
      quantile_on_time quantiles (time_in_unit (Ordinal (ltn_trans sooner below))).
    apply: (ler_paddl on_time).
    by rewrite (quantile_le valid_curve _ (time_in_unit (Ordinal below))) early_rush_is_dense.1.
  apply: leq_sum => l _; case: marksP => // -[j <-]; rewrite hiredE // => /andP[yes _].
  by rewrite lt0b; apply/existsP; exists j; rewrite eqxx.
rewrite !expectationD expectationMl expectation_const // expectation_sum.
have tied := ler_wpmul2l (ler0n _ n) (ties_are_rare N_gt0 n).
set late := \sum_(l < N | _) _; suff : late <= (gamma * N%:R + 1) * (rate / N%:R).
  by rewrite mulrDl mulrACA mulfV ?gt_eqF // [gamma * _]mulrC divfK ?gt_eqF //; lra.
have := @ticks_between N (1 - gamma) 1; rewrite ger_addl oppr_le0 ltW // subKr => /(_ isT).
move/(ler_wpmul2r (ltW (divr_gt0 rate_gt0 N_pos))); apply: le_trans.
rewrite mulr_suml /late big_mkcond ler_sum // => l _; have /andP[_ ->] := time_in_unit l.
rewrite -ltNge andbT; case: ifP => _; rewrite ?mul0r // mul1r.
have /andP[_ rare] := offer_chance_bounds N rate_gt0 l; apply: le_trans rare.
by rewrite (le_trans (offer_is_rare N_gt0 rate_gt0 (g := fun=> 1) _ _)) ?expectation_const ?mulr1.
Qed.

Theorem rush_defeats_the_quantile_rule ratio : 2 * gamma < ratio ->
  exists n (item : 'I_n -> Contract), valid item (identical_item gamma) /\
  ~ competitive_against (expected_optimum_under item T setting) ratio
      (expected_value_under item T (scale_identical^~ setting)).
Proof.
move=> above; have [d d_gt0 ->] : exists2 d, 0 < d & ratio = 2 * gamma + 3 * d.
  by exists ((ratio - 2 * gamma) / 3); lra.
have less_gt0 : 0 < 2 * gamma + 3 * d - d by lra.
have gap_gt0 := mulr_gt0 d_gt0 rate_gt0.
have [n [N0 filled]] := many_items_fill_the_slots B (quantile_le valid_curve)
  (fun t _ => cdf_in_unit valid_curve t) early_rush_is_dense.2 gamma_gt0 gamma_gt0
  (divr_gt0 gap_gt0 less_gt0).
have alike := alike_items_exist n gamma_gt0.
exists n, (numbered_items gamma (fun=> 1)); split=> [|/(_ d d_gt0)[N1 earns]]; first exact: alike.1.
have [N2 large] := archimedean ((rate + n%:R * n%:R ^+ 2) / (d * rate)).
have [N /and3P[fine finer finest]] : exists N, [&& N0 < N, N1 <= N & N2 < N]%N.
  by exists (N0 + N1 + N2).+1; clear; lia.
have N_gt0 : (0 < N)%N := leq_ltn_trans (leq0n _) fine.
have := le_trans (ler_wpmul2l (ltW less_gt0) (filled _ N alike fine))
  (le_trans (earns N finer) (rush_earns_little alike N_gt0)).
rewrite mulrBr [_ * (_ * rate / _)]mulrC divfK ?gt_eqF //.
have : (rate + n%:R * n%:R ^+ 2) / N%:R < d * rate.
  by rewrite ltr_pdivr_mulr ?ltr0n // -ltr_pdivr_mull // mulrC (lt_trans large) ?ltr_nat.
have [K [<- _ _ /(ler_wpmul2l (ltW less_gt0))]] := most_items gamma_gt0 B_gt0.
have : rate * gamma = B%:R by rewrite divfK ?gt_eqF.
by rewrite -/rate; lra.
Qed.
End EarlyRush.
