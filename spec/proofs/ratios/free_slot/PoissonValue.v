(** What Algorithm 3 earns, tick by tick. The best items seen are worth nearly their part of the
    plan (Thinning.v). Whichever they are, a slot is free as often as a Poisson count stays below B
    (Holders.v). Both bounds rise with time, so each cell of time may use those of its start. *)
From Tempsec Require Import Model Rules Expectation Inequalities Roots Order SlotRuns.
From Tempsec Require Import ErlangBounds Shortfall PoissonBounds PoissonTails SmallErrors.
From Tempsec Require Import Backward Coins Peak Kept Thinning OneOption.
From Tempsec Require Import FreeSlotBounds Cuts TickSums Overshoot RoundUp FreeSlots Holders.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma mean_over_cells N cells (least : rational -> rational) (f : 'I_N -> rational) most :
  (0 < N)%N -> (0 < cells)%N -> (forall l, 0 <= f l) -> (forall t, 0 <= least t <= most) ->
  (forall t (l : 'I_N), t <= l%:R / N%:R -> least t <= f l) ->
  \sum_(c <- iota 0 cells) (cell_end cells c.+1 - cell_end cells c) * least (cell_end cells c)
  - cells%:R / N%:R * most <= expectation f.
Proof.
move=> N_gt0 cells_gt0 f_ge0 range above.
have end_in c : (c <= cells)%N -> 0 <= cell_end cells c <= 1.
  by move=> ?; rewrite sqr_ge0 expr_le1 ?divr_ge0 ?ler0n // ler_pdivr_mulr ?ltr0n // mul1r ler_nat.
move: (cell_end cells) (@cell_end_rises cells) end_in => border rises end_in.
pose until c := \E_(l : 'I_N) ((is_below (border c) l)%:R * f l).
apply: le_trans (_ : until cells <= _); last first.
  by apply: ler_expectation => l; rewrite ler_pimull // lern1 leq_b1.
elim: {-2}cells (leqnn cells) => [_ | c IH within].
  by rewrite big_nil !mul0r subr0 expectation_ge0 // => l; rewrite mulr_ge0 ?ler0n.
have /andP[least_ge0 least_le] := range (border c).
have : until c + \E_(l : 'I_N) (least (border c) * ((is_below (border c.+1) l)%:R
    - (is_well_below (border c) l)%:R - (straddles (border c) l)%:R)) <= until c.+1.
  rewrite -expectationD; apply: ler_expectation => l; have := @above (border c) l.
  have := @well_below_is_below _ (border c) l; have := rises c; have := f_ge0 l.
  rewrite /straddles /is_below; case: is_well_below; case: (ltrP _ (border c));
    by case: (ltrP _ (border c.+1)) => /=; lra.
rewrite expectationMl 2!expectationB; have := chance_below_ge N_gt0 (end_in _ within).
have := chance_well_below_le N_gt0 (end_in _ (ltnW within)).
have := chance_straddles_le (border c) N_gt0.
move=> /(ler_wpmul2l least_ge0) ? /(ler_wpmul2l least_ge0) ? /(ler_wpmul2l least_ge0) ?.
have : least (border c) / N%:R <= most / N%:R by rewrite ler_wpmul2r ?invr_ge0 ?ler0n.
by rewrite -[in iota _ _]addn1 iotaD big_cat big_seq1 /= nat_succ; have := IH (ltnW within); lra.
Qed.

Section PoissonValue.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Variables (T F : rational -> rational) (peak alpha : rational).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N) (items : valid item (lengths_item gamma)).
Hypotheses (quantiles : is_quantile T F) (peaks : has_peak_density T peak).
Hypotheses (peak_gt0 : 0 < peak) (alpha_gt0 : 0 < alpha).
Notation earned := (expected_value_under item T
  (fun arrivals => scale_lengths arrivals (slots_under F gamma B) alpha)).

Let value j := Contract.value (item j).
Let length j := Contract.duration (item j).
Let value_ge0 j : 0 <= value j. Proof. by case/and3P: (items.2 j). Qed.
Let length_range j : 0 < length j <= gamma. Proof. by case/and3P: (items.2 j). Qed.
Let length_ge0 j : 0 <= length j. Proof. by have := length_range j; lra. Qed.
Let B_positive : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.
Let C := B%:R * (1 + gamma) / gamma.
Let C_gt0 : 0 < C. Proof. by rewrite divr_gt0 // mulr_gt0 // addr_gt0. Qed.
Let planned := planned_share gamma alpha.
Let planned_in : 0 < planned <= 1.
Proof. by rewrite lt_minr le_minl lexx ltr01 divr_gt0 // addr_gt0. Qed.
Let thinning t := 1 + (t * C)^-1 + sqrt_above ((1 - t) / (t * C)) 6 / 2.
Let mean t := peak * B%:R * (alpha * t + gamma) / (t - peak * gamma).

Let thinning_ge1 t : 0 < t -> 1 <= thinning t.
Proof.
move=> /mulr_gt0/(_ C_gt0); rewrite -invr_gt0 /thinning.
by have := sqrt_above_ge0 ((1 - t) / (t * C)) 6; lra.
Qed.

Let mean_gt0 t : peak * gamma < t -> 0 < mean t.
Proof.
move=> late; have t_gt0 := lt_trans (mulr_gt0 peak_gt0 gamma_gt0) late.
by rewrite divr_gt0 ?subr_gt0 // !mulr_gt0 // addr_gt0 // mulr_gt0.
Qed.

Lemma earned_fromP t (free := 1 - poisson_tail (mean_above (mean t)) B) : peak * gamma < t ->
  0 <= free /\ 0 <= earned_from gamma B alpha peak t <= free / thinning t /\ free / thinning t <= 1.
Proof.
move=> late; rewrite /earned_from (lt_geF late) -/C -/(mean t) -/(thinning t) -/free.
have /andP[/(lt_trans (mean_gt0 late)) positive _] := mean_aboveP (ltW (mean_gt0 late)).
have free_in : 0 <= free <= 1 by have := poisson_tail_in_unit positive B; rewrite /free; lra.
have ge1 := thinning_ge1 (lt_trans (mulr_gt0 peak_gt0 gamma_gt0) late).
have : 0 <= free / thinning t <= 1 by rewrite ler_pdivl_mulr ?ler_pdivr_mulr; lra.
move: (free / _) => y y_in; have := chance_above_le1 (1 - y).
by have := @le_chance_above (1 - y) (1 - y) 1; lra.
Qed.

Lemma earned_from_in_unit t : 0 <= earned_from gamma B alpha peak t <= 1.
Proof.
have [early | /earned_fromP /=] := lerP t (peak * gamma); last lra.
by rewrite /earned_from early; lra.
Qed.

Section Grid.
Variables (N : nat) (x : 'I_n -> rational) (better : rel 'I_n).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (l : 'I_N).
Variable accepted : Ticks -> pred 'I_n.
Hypotheses (N_gt0 : (0 < N)%N) (solves : lengths_relaxation item gamma B x).
Hypothesis ranked : ranks_by (fun j => value j / length j) better.
Hypothesis admission : admits_under B T length (is_in_prefix B alpha length better) accepted.

Let best l (U : {set 'I_n}) := rounds_up length better (fun j => j \in U) (alpha * time l * B%:R).
Let chosen l j ticks : rational := (best l (seen ticks l) j)%:R * (ticks j == l)%:R.
Let free := is_free B T length accepted.

Lemma chosen_are_valuable t l : 0 < t <= time l ->
  planned / thinning t * worth item x / N%:R <= \sum_j expectation (chosen l j) * value j.
Proof.
move=> later; have [x_in x_fits] := solves; have /andP[planned_gt0 planned_le1] := planned_in.
pose demand (_ : unit) j := length j / gamma.
have loadE y : \sum_j demand tt j * y j = (\sum_j y j * length j) / gamma.
  by rewrite mulr_suml; apply: eq_bigr => j _; rewrite /demand; lra.
have demands : {in [:: tt], forall r, shares (demand r)}.
  by move=> r _ j; rewrite ler_pdivl_mulr ?ler_pdivr_mulr //; have := length_range j; lra.
have x_packs : packs id [:: tt] demand setT C x.
  split=> [||j|[] _] //; rewrite ?inE //; first exact: one_each_alone.
  by rewrite loadE ler_pmul2r ?invr_gt0.
have sparse j : (size (rows_of [:: tt] demand j) <= 1)%N by rewrite size_filter count_size.
pose y h U j := (best h U j)%:R / planned.
have y_seen h (U : {set 'I_n}) j : j \notin U -> y h U j = 0.
  by rewrite /y /best /rounds_up => /negbTE->; rewrite mul0r.
have y_best h U z : packs id [:: tt] demand U (time h * C) z ->
    \sum_j z j * value j <= \sum_j y h U j * value j.
  case=> z_in _ unseen /(_ tt isT); rewrite loadE mulrA ler_pmul2r ?invr_gt0 // => fits.
  have weigh j w : value j / length j * (w * length j) = w * value j.
    by rewrite mulrCA divfK //; have := length_range j; lra.
  have /ltW time_ge0 := time_gt0 h; rewrite -(ler_pmul2l planned_gt0) !mulr_sumr.
  under eq_bigr do rewrite mulrA -weigh.
  under [leRHS]eq_bigr do rewrite mulrA [planned * _]mulrC divfK ?gt_eqF // -weigh [_%:R * _]mulrC.
  apply: (rounding_up_beats_shares ranked length_ge0) => [|j|j|].
  - by rewrite !mulr_ge0 ?invr_ge0 ?ler0n // ltW.
  - exact: divr_ge0.
  - by case: (boolP (j \in U)) (z_in j) => [_ | /unseen->] /=; move: (planned) planned_in; nra.
  under eq_bigr do rewrite -mulrA.
  have : planned <= alpha / (1 + gamma) by rewrite le_minl lexx orbT.
  rewrite -mulr_sumr ler_pdivl_mulr ?addr_gt0 // => /(ler_wpmul2r (mulr_ge0 time_ge0 (nat_ge0 B))).
  by have := ler_wpmul2l (ltW planned_gt0) fits; lra.
have := value_at_tick demands x_packs C_gt0 y_seen y_best l.
rewrite -(ler_pmul2l planned_gt0) !mulr_sumr mulr_suml => earns.
apply: le_trans (le_trans earns _); apply: ler_sum => j _; last first.
  rewrite mulrA -expectationMl ler_wpmul2r //; apply: ler_expectation => ticks.
  by rewrite mulrA [planned * _]mulrC (divfK (lt0r_neq0 planned_gt0)).
have := kept_from C_gt0 later (conj (sqrt_above_ge0 _ 6) (le_sqr_sqrt_above _ _))
  (mean_scale_by_variance demands x_packs C_gt0 sparse l j).
have : 0 <= planned / N%:R * (x j * value j).
  by rewrite !mulr_ge0 ?invr_ge0 ?ler0n ?(ltW planned_gt0) //; case/andP: (x_in j).
by move=> /ler_wpmul2l/[apply]; rewrite mul1r -/(thinning t) -/(value j); lra.
Qed.

Lemma chosen_find_a_free_slot t l j : peak * gamma < t <= l%:R / N%:R ->
  (1 - poisson_tail (mean_above (mean t)) B) * expectation (chosen l j)
  <= \E_(ticks : Ticks) (chosen l j ticks * (free ticks l)%:R).
Proof.
case/andP=> late later; have chosen_ge0 ticks : 0 <= chosen l j ticks by rewrite mulr_ge0 ?ler0n.
have known : is_known_from l (chosen l j).
  by move=> ticks ticks' agree; rewrite /chosen (agree_seen agree) // (agree_at j agree).
have := near_rivals_are_below_poisson ranked length_range gamma_gt0 (ltW alpha_gt0) peak_gt0 B_gt0
  chosen_ge0 known (lt_le_trans late later).
have /andP[above _] := mean_aboveP (ltW (mean_gt0 late)).
have falls : mean (l%:R / N%:R) <= mean t.
  rewrite /mean ler_pdivr_mulr ?subr_gt0 ?(lt_le_trans late) //.
  rewrite [leRHS]mulrAC ler_pdivl_mulr ?subr_gt0 //.
  have : 0 <= peak * B%:R * (gamma + alpha * (peak * gamma)) by rewrite ltW ?(mulr_gt0, addr_gt0).
  by move/ler_wpmul2l/(_ _ _ later); lra.
move/(is_below_larger_poisson (le_trans falls (ltW above))).
move/poisson_tail_is_above/(_ (lt_trans (mean_gt0 late) above) B B_gt0).
rewrite weight_of_no_rivals mulrBl mul1r ler_subl_addr => rare.
apply: le_trans (ler_add (lexx _) rare); rewrite -expectationD; apply: ler_expectation => ticks.
rewrite -mulrDr ler_pemulr // -natrD ler1n /free /is_free; case: (ltnP #|_| B) => // full.
rewrite lt0b; apply: (holders_make_near_rivals ranked) full _ => //; first exact: ltW.
move=> i; rewrite /= admission /near => /andP[/andP[-> _] /andP[-> held]].
by rewrite (peaks (time_in_unit _) (time_in_unit _) (length_ge0 i) held).
Qed.

Let at_tick l := \sum_j (\E_(ticks : Ticks) (chosen l j ticks * (free ticks l)%:R)) * value j.

Let at_tick_ge0 l : 0 <= at_tick l.
Proof.
by apply: sumr_ge0 => j _; rewrite mulr_ge0 // expectation_ge0 // => ?; rewrite !mulr_ge0 ?ler0n.
Qed.

Lemma chosen_are_accepted :
  \sum_l at_tick l <= expected_worth value accepted + n%:R / N%:R * \sum_j value j.
Proof.
rewrite /expected_worth; under eq_expectation do rewrite -sum_among.
rewrite exchange_big expectation_sum mulr_sumr -big_split; apply: ler_sum => j _ /=.
rewrite -mulr_suml expectationMl [value j * _]mulrC -mulrDl ler_wpmul2r //.
under eq_bigr do under eq_expectation do rewrite mulrAC.
rewrite -(expectation_by_tick j (fun ticks l => (best l (seen ticks l) j)%:R * (free ticks l)%:R)).
apply: le_trans (free_and_tentative_is_accepted admission N_gt0 j); apply: ler_expectation => ticks.
rewrite -natrM ler_nat mulnb andbC /free; case: is_free => //.
case: (boolP (best _ _ _)) => // /andP[_ within]; rewrite lt0b; apply: le_lt_trans within.
rewrite big_mkcondl; apply: ler_sum => i _; case: ifP => [/before_le early | _];
  last exact: among_ge0.
by rewrite /among inE early mulr1.
Qed.

Lemma ticks_earn : (poisson_ratio gamma B alpha peak - 64 / N%:R) * worth item x
  <= \sum_l at_tick l.
Proof.
have /andP[planned_gt0 planned_le1] := planned_in.
have worth_ge0 : 0 <= worth item x.
  by apply: sumr_ge0 => j _; apply: mulr_ge0 (value_ge0 j); case/andP: (solves.1 j).
have whole_ge0 := mulr_ge0 (ltW planned_gt0) worth_ge0;
  have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have -> : \sum_l at_tick l = \E_(l : 'I_N) (at_tick l * N%:R).
  by rewrite /expectation card_ord -mulr_suml mulfK ?gt_eqF.
apply: le_trans (@mean_over_cells _ 64
  (fun t => earned_from gamma B alpha peak t * (planned * worth item x)) _ (worth item x) _ _ _ _ _)
    => //.
- rewrite mulrBl ler_add2r /poisson_ratio -/planned; move: (iota _ _) (cell_end _) => cells border.
  by rewrite /sum_over foldrE big_map mulrAC mulr_sumr; apply: ler_sum => c _; lra.
- by move=> l; rewrite mulr_ge0 ?ler0n.
- move=> t; have /andP[ge0 le1] := earned_from_in_unit t.
  by rewrite mulr_ge0 //= (le_trans (ler_pimull _ le1)) ?ler_pimull.
move=> t l later; have [early | late] := lerP t (peak * gamma).
  by rewrite /earned_from early mul0r mulr_ge0 ?ler0n.
have [full_le1 [/andP[_ below] _]] := earned_fromP late.
apply: le_trans (ler_wpmul2r whole_ge0 below) _; rewrite -ler_pdivr_mulr //.
have /chosen_are_valuable/(ler_wpmul2l full_le1) : 0 < t <= time l.
  rewrite (lt_trans (mulr_gt0 peak_gt0 gamma_gt0) late) (le_trans later) //.
  by rewrite ler_pmul2r ?invr_gt0 // ler_nat.
move=> valuable; apply: le_trans (le_trans valuable _); first lra.
rewrite mulr_sumr; apply: ler_sum => j _.
by rewrite mulrA ler_wpmul2r // chosen_find_a_free_slot ?late.
Qed.
End Grid.

Theorem poisson_ratio_earns N x : (0 < N)%N -> lengths_relaxation item gamma B x ->
  (poisson_ratio gamma B alpha peak - 64 / N%:R) * worth item x
  - n%:R / N%:R * (\sum_j Contract.value (item j)) <= earned N.
Proof.
move=> N_gt0 solves; have [better [accepted [ranked admission ->]]] :=
  scale_lengths_follows_the_rules N B items quantiles alpha.
rewrite ler_subl_addr.
exact: le_trans (ticks_earn N_gt0 solves ranked admission) (chosen_are_accepted N_gt0 admission).
Qed.

Theorem poisson_ratio_is_earned :
  competitive item (poisson_ratio gamma B alpha peak) (lengths_relaxation item gamma B) earned.
Proof.
have has_shares x : lengths_relaxation item gamma B x -> shares x by case.
apply/competitive_without_coins/(competitive_up_to_errors value_ge0 has_shares) => [N _ | _].
  have [? [? [_ _ ->]]] := scale_lengths_follows_the_rules N B items quantiles alpha.
  by apply: expectation_ge0 => ticks; apply: sumr_ge0 => j _; apply: value_ge0.
split=> [|loss /(error_falls_below (64 + n%:R))[N0 N0_gt0 small]].
  exact: lengths_have_equal_shares.
exists N0 => N _ x fine _ solves; apply: le_trans
  (poisson_ratio_earns (leq_trans N0_gt0 fine) solves).
have /andP[worth_ge0 worth_le] := worth_in_range value_ge0 has_shares solves.
have := ler_wpmul2r (le_trans worth_ge0 worth_le) (small N fine).
have := ler_wpmul2l (divr_ge0 (nat_ge0 64) (nat_ge0 N)) worth_le.
by move: (poisson_ratio _ _ _ _) => ratio; lra.
Qed.
End PoissonValue.
