(** With many slots, all are seldom taken.

    The best items would bring a load of at most the budget. What came at a full tick was refused,
    and is missing from that load. So a tick that is full soon after other full ticks needs a large
    surprise (Surprises.v), and many full ticks cannot all be far apart (Lags.v). *)
From Tempsec Require Import Model Rules Expectation Inequalities.
From Tempsec Require Import Enclosures Cuts TickSums Overshoot FreeShare Lags Surprises.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FullShare.
Variables (n N B : nat) (gamma budget over root : rational).
Variables (merit length : 'I_n -> rational) (better : rel 'I_n).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (s t : 'I_N).
Variables (is_free : Ticks -> pred 'I_N) (taken : Ticks -> pred 'I_n) (start : nat).

Hypothesis N_gt0 : (0 < N)%N.
Hypothesis gamma_gt0 : 0 < gamma.
Hypothesis budget_gt0 : 0 < budget.
Hypothesis over_ge0 : 0 <= over.
Hypothesis above_root : is_above_root root (gamma * budget).
Hypothesis run : is_scaled_run B gamma budget over merit length better is_free taken.

Let gamma_ge0 := ltW gamma_gt0.
Let length_ge0 j : 0 <= length j. Proof. by case/andP: (run_lengths run j). Qed.
Let prefix := part better length budget.
Let prefix_range j : 0 <= prefix j <= length j.
Proof. exact: (part_is_prefix (run_ranked run) _ length_ge0).1. Qed.
Let total := \sum_j prefix j.
Let total_le : total <= budget.
Proof. exact: prefix_within_budget gamma_ge0 budget_gt0 over_ge0 run. Qed.

(** The part of an item that is among the best. *)
Let inside j := prefix j / length j.
Let inside_range j : 0 <= inside j <= 1.
Proof.
have := length_ge0 j; rewrite le0r /inside => /predU1P[-> | ?]; first by rewrite invr0; lra.
by rewrite ler_pdivl_mulr ?ler_pdivr_mulr // mul0r mul1r.
Qed.
Let inside_ge0 j : 0 <= inside j. Proof. by case/andP: (inside_range j). Qed.
Let insideE j : inside j * length j = prefix j.
Proof.
by case: (eqVneq (length j) 0) => [zero | /divfK-> //]; have := prefix_range j; rewrite zero; lra.
Qed.

Let weight lag j := inside j * (lasts N (length j) lag)%:R.
Let weight_range lag j : 0 <= weight lag j <= 1.
Proof. by have := inside_range j; rewrite /weight; case: lasts => /=; lra. Qed.
Let weight_ge0 lag j : 0 <= weight lag j. Proof. by case/andP: (weight_range lag j). Qed.
Let weight_at_0 j : weight 0 j = 0. Proof. exact: mulr0. Qed.
Let mean_weight j : \E_(lag : 'I_N) weight lag j <= prefix j.
Proof. by rewrite expectationMl -insideE ler_wpmul2l ?chance_of_lasting. Qed.

(** How many of the best items outlast a lag. *)
Let lasting lag := \sum_j weight lag j.
Let lasting_ge0 lag : 0 <= lasting lag. Proof. exact: sumr_ge0. Qed.
Let lasting_at_0 : lasting 0 = 0. Proof. exact: big1. Qed.
Let mean_lasting : \E_(lag : 'I_N) lasting lag <= total.
Proof. by rewrite expectation_sum ler_sum. Qed.

Let full ticks t : rational := (is_full_late gamma is_free start ticks t)%:R.
Let share := full_share gamma is_free start.

(** The parts of the load at [t]. An [excess] is of items that are yet to come at [s]. *)
Let refused t ticks := \E_(s : 'I_N) (full ticks s * lasting (t - s)).
Let surprises t ticks :=
  \sum_(p : 'I_n * 'I_N) weight (t - p.2) p.1 * free_surprise is_free p ticks.
Let excess lag s ticks := positive_part
  (length_in (weight lag) (among_last (N - s)) ticks - (N - s)%:R / N%:R * lasting lag)
  / (N - s)%:R.
Let excesses t ticks := \sum_(s : 'I_N) excess (t - s) s ticks.
Let outsiders t ticks :=
  \sum_j (1 - inside j) * ((holds_at length ticks t j)%:R * (taken_late taken start j ticks)%:R).
Let insiders t ticks := \sum_j weight (t - ticks j) j * (is_free ticks (ticks j))%:R.

Let excess_ge0 lag s ticks : 0 <= excess lag s ticks.
Proof. by rewrite divr_ge0 ?ler0n //; lra_positive. Qed.

Let insidersE t ticks : insiders t ticks =
  \sum_(p : 'I_n * 'I_N) weight (t - p.2) p.1 * ((is_free ticks p.2)%:R * (ticks p.1 == p.2)%:R).
Proof.
rewrite -(pair_bigA _ (fun j s => weight (t - s) j * ((is_free ticks s)%:R * (ticks j == s)%:R))).
apply: eq_bigr => j _; rewrite (bigD1 (ticks j)) //= eqxx mulr1 big1 ?addr0 // => s.
by rewrite eq_sym => /negbTE->; rewrite !mulr0.
Qed.

Lemma load_of_insiders t ticks :
  insiders t ticks + refused t ticks <= surprises t ticks + excesses t ticks + total.
Proof.
have all_lags := le_trans (mean_over_earlier lasting_ge0 lasting_at_0 t) mean_lasting.
apply: le_trans (ler_add (lexx _) all_lags).
rewrite insidersE /surprises /refused /expectation card_ord !mulr_suml.
have by_tick (f : 'I_n * 'I_N -> rational) : \sum_p f p = \sum_(s : 'I_N) \sum_j f (j, s).
  by rewrite exchange_big pair_bigA; apply: eq_bigr => -[].
rewrite !by_tick -!big_split; apply: ler_sum => s _ /=.
have : 0 <= lasting (t - s) / N%:R by rewrite divr_ge0 ?ler0n.
have := excess_ge0 (t - s) s ticks; rewrite /free_surprise /full /is_full_late /=.
case: (is_free ticks s) => /=; last first.
  have none f : \sum_j weight (t - s) j * (0 * f j) = 0 by apply: big1 => j _; rewrite mul0r mulr0.
  by rewrite !none; case: (_ < time s) => /=; lra.
move=> _ _; set coming := length_in (weight (t - s)) (among_last (N - s)) ticks.
have -> : \sum_j weight (t - s) j * (1 * (ticks j == s)%:R)
    = \sum_j weight (t - s) j * (1 * surprise s (ticks j)) + coming / (N - s)%:R.
  rewrite mulr_suml -big_split; apply: eq_bigr => j _ /=.
  by rewrite /among /surprise among_lastE; lra.
have left_gt0 : 0 < (N - s)%:R :> rational by rewrite ltr0n subn_gt0.
rewrite !mul0r addr0 -addrA ler_add2l ler_pdivr_mulr // mulrDl divfK ?gt_eqF // -/coming.
by lra_positive.
Qed.

Lemma full_tick_needs_a_surprise t ticks :
  full ticks t * (B%:R - total + refused t ticks)
  <= full ticks t * surprises t ticks + excesses t ticks + outsiders t ticks.
Proof.
have : B%:R * full ticks t <= insiders t ticks + outsiders t ticks.
  apply: le_trans (full_tick_needs_load N_gt0 gamma_ge0 budget_gt0 over_ge0 run start ticks t) _.
  rewrite -big_split; apply: ler_sum => j _ /=; have := inside_range j.
  rewrite /weight (lastsE N_gt0) /holds_at; case: (_ && (time t <= _)) => /=; last lra.
  case: (boolP (taken_late _ _ _ _)) => [/andP[/(taken_was_free run)-> _] | _] /=; first lra.
  by case: (is_free _ _) => /=; lra.
have : 0 <= excesses t ticks by apply: sumr_ge0.
have : 0 <= outsiders t ticks.
  by apply: sumr_ge0 => j _; rewrite !mulr_ge0 ?ler0n // subr_ge0; case/andP: (inside_range j).
by have := load_of_insiders t ticks; rewrite /full; case: is_full_late => /=; lra.
Qed.

Lemma mean_surprises t : expectation (surprises t) = 0.
Proof.
rewrite expectation_sum big1 // => p _.
by rewrite expectationMl (mean_free_surprise N_gt0 (free_ignores_later run)) mulr0.
Qed.

Lemma surprises_are_small :
  \E_(t : 'I_N) \E_(ticks : Ticks) surprises t ticks ^+ 2 <= budget * (1 - share) + 4 / 5 * root.
Proof.
apply: le_trans (_ : \E_(t : 'I_N) \E_(ticks : Ticks) insiders t ticks <= _).
  apply: ler_expectation => t; under [leRHS]eq_expectation do rewrite insidersE.
  exact: variance_of_surprises N_gt0 (free_ignores_later run) _ (fun p => weight_range _ _).
have /andP[_ /(ler_wpmul2l (ltW budget_gt0))] :=
  free_or_full N_gt0 gamma_ge0 budget_gt0 over_ge0 run start.
have := load_of_prefix N_gt0 gamma_ge0 budget_gt0 over_ge0 above_root run; rewrite -/share -/prefix.
suff : \E_(t : 'I_N) \E_(ticks : Ticks) insiders t ticks
  <= \sum_j prefix j * (\E_(ticks : Ticks) (is_free ticks (ticks j))%:R) by lra.
under eq_bigr do rewrite -expectationMl.
rewrite exchange_expectation -expectation_sum; apply: ler_expectation => ticks.
rewrite expectation_sum; apply: ler_sum => j _; rewrite expectationMr ler_wpmul2r ?ler0n //.
exact: le_trans (mean_over_later (weight_ge0^~ j) (weight_at_0 j) _) (mean_weight j).
Qed.

Lemma excesses_are_small : \E_(t : 'I_N) \E_(ticks : Ticks) excesses t ticks <= 4 / 5 * root.
Proof.
have root_gt0 : 0 < root by have := mulr_gt0 gamma_gt0 budget_gt0; case: above_root; nra.
pose mean lag s := expectation (excess lag s).
have none lag s : lasting lag = 0 -> mean lag s = 0.
  move=> zero; rewrite -(mean_const n N_gt0 0); apply: eq_expectation => ticks.
  rewrite /excess zero /length_in big1 => [|j _]; first by rewrite mulr0 subrr mul0r.
  by rewrite /among (psumr_eq0P _ zero) ?mul0r.
apply: le_trans (_ : \E_(lag : 'I_N) \sum_s mean lag s <= _).
  under eq_expectation do rewrite expectation_sum.
  rewrite !expectation_sum; apply: ler_sum => s _.
  by apply: (@mean_over_later _ (mean^~ s)) => [lag|]; [apply: expectation_ge0 | apply: none].
(* For any q > 0, the root of x is at most (qx + 1/q)/2. *)
pose q := root / budget; have q_gt0 : 0 < q by apply: divr_gt0.
pose above lag := (q * lasting lag + q^-1 * (lasts N gamma lag)%:R) / 2.
have above_ge0 lag : 0 <= above lag by rewrite divr_ge0 ?addr_ge0 ?mulr_ge0 ?ler0n ?invr_ge0 // ltW.
apply: le_trans (_ : \E_(lag : 'I_N) (4 / 5 * above lag) <= _); last first.
  rewrite expectationMl expectationMr expectationD !expectationMl.
  have : q * (\E_(lag : 'I_N) lasting lag) <= root.
    by rewrite mulrAC ler_pdivr_mulr // ler_pmul2l // (le_trans mean_lasting).
  suff : q^-1 * (\E_(lag : 'I_N) (lasts N gamma lag)%:R) <= root by lra.
  rewrite ler_pdivr_mull // (le_trans (chance_of_lasting N_gt0 gamma_ge0)) //.
  by rewrite mulrAC ler_pdivl_mulr //; case: above_root.
apply: ler_expectation => lag; have := lasting_ge0 lag; rewrite le0r => /predU1P[zero | positive].
  by rewrite big1 => [|s _]; [have := above_ge0 lag; lra | apply: none].
have is_above : is_above_root (above lag) (1 * lasting lag).
  split=> //; rewrite /above (_ : lasts N gamma lag) /=.
    have /= := congr1 ( *%R (lasting lag)) (divff (lt0r_neq0 q_gt0)).
    by have := sqr_ge0 (q * lasting lag - q^-1); lra.
  apply: contraTT positive => long; rewrite /lasting big1 ?ltxx // => j _.
  rewrite /weight (_ : lasts _ _ _ = false) ?mulr0 //; apply: contraNF long.
  rewrite /lasts => /andP[-> /le_trans]; apply.
  by case/andP: (run_lengths run j).
have := sum_of_overshoots N_gt0 positive (weight_range lag) (lexx _) is_above
  (@chance_among_last N).
rewrite (divff (lt0r_neq0 positive)) mulr1 (reindex_inj rev_ord_inj); apply/le_trans/ler_sum => s _.
by rewrite /= subnSK // /mean expectationMr.
Qed.

Lemma outsiders_are_few : \E_(t : 'I_N) \E_(ticks : Ticks) outsiders t ticks
  <= (over + budget / N%:R) * harmonic_tail start N + 4 / 5 * root.
Proof.
apply: le_trans (load_of_outsiders N_gt0 gamma_ge0 budget_gt0 over_ge0 above_root run start).
under eq_bigr do rewrite -expectationMl.
rewrite exchange_expectation -expectation_sum; apply: ler_expectation => ticks.
rewrite expectation_sum; apply: ler_sum => j _.
rewrite expectationMl expectationMr mulrA ler_wpmul2r ?ler0n // -/prefix -insideE.
by have := chance_of_holding N_gt0 run ticks j; have := inside_range j; nra.
Qed.

(** The square of the full share is at least its tangent at β. *)
Lemma full_ticks_refuse_load beta :
  total * (2 * beta * share - beta ^+ 2) <= (1 + gamma) *
  (n%:R / N%:R + 2 * \E_(t : 'I_N) \E_(ticks : Ticks) (full ticks t * refused t ticks)).
Proof.
rewrite /share /full_share exchange_expectation [in leRHS]exchange_expectation.
rewrite -(mean_const n N_gt0 (beta ^+ 2)) -(mean_const n N_gt0 (n%:R / N%:R)).
rewrite -!expectationMl -expectationB -expectationD -!expectationMl.
apply: ler_expectation => ticks; set own := \E_(t : 'I_N) _.
pose pairs j := \E_(t : 'I_N) \E_(s : 'I_N)
  (full ticks t * full ticks s * (lasts N (length j) (t - s))%:R).
have -> : \E_(t : 'I_N) (full ticks t * refused t ticks) = \sum_j inside j * pairs j.
  under eq_bigr do rewrite -expectationMl.
  rewrite -expectation_sum; apply: eq_expectation => t; under eq_bigr do rewrite -expectationMl.
  rewrite -expectation_sum -expectationMl; apply: eq_expectation => s.
  by rewrite !mulr_sumr; apply: eq_bigr => j _; rewrite /weight; lra.
have -> : n%:R / N%:R = \sum_(j < n) N%:R^-1 :> rational by rewrite sumr_const card_ord mulr_natl.
rewrite [X in _ <= _ * (_ + X)]mulr_sumr -big_split [leRHS]mulr_sumr mulr_suml.
apply: ler_sum => j _ /=.
have := ler_wpmul2l (inside_ge0 j) (close_pairs N_gt0 (is_full_late gamma is_free start ticks)
  (run_lengths run j)).
rewrite -/own -/(pairs j) (mulrA _ (length j)) insideE; have /andP[prefix_ge0 _] := prefix_range j.
have : 0 <= (1 - inside j) * ((1 + gamma) / N%:R).
  by rewrite mulr_ge0 ?divr_ge0 ?ler0n //; have := inside_range j; lra.
by have := mulr_ge0 prefix_ge0 (sqr_ge0 (own - beta)); lra.
Qed.

Lemma full_share_is_small beta theta : 0 <= beta <= 1 -> 0 < theta ->
  (B%:R - budget) * share + budget * (2 * beta * share - beta ^+ 2) / (2 * (1 + gamma))
  <= theta * (share * (1 - 2 * beta) + beta ^+ 2) / 2
     + (budget * (1 - share) + 4 / 5 * root) / theta / 2
     + (over + budget / N%:R) * harmonic_tail start N + 8 / 5 * root + n%:R / N%:R / 2.
Proof.
move=> beta_range theta_gt0; have inverse_ge0 : 0 <= theta^-1 by rewrite invr_ge0 ltW.
have pointwise t ticks :
    (B%:R - total - theta * (1 - 2 * beta) / 2) * full ticks t + full ticks t * refused t ticks
    <= beta * surprises t ticks + theta^-1 / 2 * surprises t ticks ^+ 2 + excesses t ticks
       + outsiders t ticks + theta * beta ^+ 2 / 2.
  have := full_tick_needs_a_surprise t ticks; move: (surprises t ticks) => z.
  have : 2 * (full ticks t - beta) * z - theta * (full ticks t - beta) ^+ 2 <= theta^-1 * z ^+ 2.
    by rewrite ler_pdivl_mull //; have := sqr_ge0 (theta * (full ticks t - beta) - z); lra.
  by rewrite /full; case: is_full_late => /=; lra.
have := ler_expectation (fun t => ler_expectation (pointwise t)).
under eq_expectation do rewrite expectationD expectationMl.
under [leRHS]eq_expectation do
  rewrite 4!expectationD (mean_const n N_gt0) 2!expectationMl mean_surprises mulr0 add0r.
rewrite 4!expectationD 2!expectationMl expectation_const ?card_ord //.
rewrite -/(full_share _ _ _) -/share.
have := full_ticks_refuse_load beta; rewrite -ler_pdivr_mull ?invfM; last lra.
have := outsiders_are_few; have := excesses_are_small.
have := ler_wpmul2l inverse_ge0 surprises_are_small.
have share_ge0 : 0 <= share by do 2!apply: expectation_ge0 => ?; apply: ler0n.
have : (1 + gamma)^-1 * (2 * beta * share - beta ^+ 2) <= 2 * share.
  by rewrite ler_pdivr_mull; have := sqr_ge0 beta; nra.
have /ler_wpmul2l/[apply] : 0 <= budget - total by rewrite subr_ge0.
lra.
Qed.
End FullShare.
