(** What any online rule earns whose tentative items at time t are the best seen, up to a length of
    about t times a budget.

    An item's arrival is independent of the run without it, so it finds a free slot as often as
    that run has one. The best items are then accepted, unless they are missed or tied. *)
From Tempsec Require Import Model Rules Expectation Inequalities.
From Tempsec Require Import Enclosures Cuts TickSums Overshoot.
From Tempsec Require Import FreeShare FreeChance Misses FreeSlots.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section ScaledRule.
(** The rule may exceed its budget by [over] times B, and leave the share [unused] of it. *)
Variables (n N B : nat) (gamma alpha over root free_chance error : rational).
Variables (value length : 'I_n -> rational) (better : rel 'I_n) (unused : 'I_N -> rational).

(** An item holds for its [duration] in real time, and so for at most its [length] in ticks. *)
Variables (T : rational -> rational) (duration : 'I_n -> rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Variables tentative accepted : Ticks -> pred 'I_n.
Implicit Types (ticks : Ticks) (tick : 'I_N).

Let budget := alpha * B%:R.
Let density j := value j / length j.
Let better_seen ticks j := \sum_(i | before ticks i j && better i j) length i.

Hypothesis N_gt0 : (0 < N)%N.
Hypothesis B_gt0 : (0 < B)%N.
Hypothesis alpha_gt0 : 0 < alpha.
Hypothesis above_root : is_above_root root (alpha * gamma / B%:R).
Hypothesis error_ge0 : 0 <= error.
Hypothesis often_free : is_free_for n N B gamma alpha over (free_chance - error / N%:R).
Hypothesis value_ge0 : forall j, 0 <= value j.
Hypothesis length_range : forall j, 0 < length j <= gamma.
Hypothesis unused_range : forall tick, 0 <= unused tick <= 1.
Hypothesis ranked : ranks_by density better.
Hypothesis stretched : forall (s t : 'I_N) j,
  T (time t) <= T (time s) + duration j -> time t <= time s + length j.
Hypothesis admission : admits_under B T duration tentative accepted.
Hypothesis online : is_online tentative.
Hypothesis tentative_fits : forall ticks j, tentative ticks j ->
  better_seen ticks j + length j <= time (ticks j) * budget + over * B%:R.
Hypothesis missed_is_beyond : forall ticks j, ~~ tentative ticks j ->
  (1 - unused (ticks j)) * (time (ticks j) * budget) <= better_seen ticks j.

Let B_positive : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.
Let budget_gt0 : 0 < budget. Proof. exact: mulr_gt0. Qed.
Let scaled_root := root_for_all_slots B_gt0 above_root.
Let length_ge0 j : 0 <= length j. Proof. by have := length_range j; lra. Qed.

(** The run without [j] is the run in which [j] comes at the last tick. *)
Section Without.
Variables (j : 'I_n) (last : 'I_N).
Hypothesis is_last : forall tick, (tick <= last)%N.

Let without ticks := redraw ticks j last.
Let free ticks := is_free B T duration accepted (without ticks).
Let ignores_later := is_free_ignores_later admission online.

Let without_redraw ticks x : without (redraw ticks j x) = without ticks.
Proof. by apply/ffunP => i; rewrite !ffunE; case: eqP. Qed.

Lemma arrival_sees_the_free_share :
  \E_(ticks : Ticks) (is_free B T duration accepted ticks (ticks j))%:R = free_share free.
Proof.
rewrite (expectation_redraw (ticks_gt0 N_gt0) j) exchange_expectation.
apply: eq_expectation => tick; apply: eq_expectation => ticks.
by rewrite redraw_same /free -(without_redraw ticks tick) [in RHS]ignores_later ?redraw_same.
Qed.

Lemma run_without_is_scaled :
  is_scaled_run B gamma budget (over * B%:R) density (among (predC1 j) length) better free
    (fun ticks i => (i != j) && accepted (without ticks) i).
Proof.
split; first exact: ranked.
- by move=> i; have := length_range i; rewrite /among; case: (predC1 j i) => /=; lra.
- move=> ticks i tick x later; rewrite /free; case: (eqVneq i j) => [-> | other].
    by rewrite !without_redraw.
  have -> : without (redraw ticks i x) = redraw (without (redraw ticks i tick)) i x.
    by apply/ffunP => k; rewrite !ffunE; case: (eqVneq k i) => // ->; rewrite (negbTE other).
  by rewrite [LHS]ignores_later // redraw_other // redraw_same.
- move=> ticks tick; rewrite -leqNgt => /leq_trans; apply; apply/subset_leq_card/subsetP => i.
  rewrite !inE /still_holds /holds_at /among ffunE /=; case: (eqVneq i j) => _ /=.
    by rewrite ltnNge is_last andbF.
  by rewrite mulr1 => /and3P[-> -> /stretched].
- by move=> ticks i /andP[other /(accepted_was_free admission)]; rewrite redraw_other.
move=> ticks i /andP[other]; rewrite admission => /andP[/tentative_fits + _].
rewrite redraw_other //; apply: le_trans; rewrite {3}/among /= other mulr1 ler_add2r.
rewrite /better_seen big_mkcondl; apply: ler_sum => k _.
rewrite /among /before /= !ffunE (negbTE other).
case: (k == j); first by rewrite mulr0 mul0r; case: ifP.
by rewrite mulr1; case: ltnP => _; rewrite ?mulr1 ?mulr0 //; case: ifP.
Qed.
End Without.

Lemma arrival_finds_a_free_slot j : free_chance - error / N%:R
  <= \E_(ticks : Ticks) (is_free B T duration accepted ticks (ticks j))%:R.
Proof.
have [last is_last] : exists last : 'I_N, forall tick, (tick <= last)%N.
  by case: N N_gt0 => // M _; exists ord_max => tick; apply: leq_ord.
by rewrite (arrival_sees_the_free_share j is_last) (often_free (run_without_is_scaled j is_last)).
Qed.

Lemma accepted_unless_missed j : free_chance - error / N%:R - n%:R / N%:R
  <= \E_(ticks : Ticks) (accepted ticks j)%:R + \E_(ticks : Ticks) (~~ tentative ticks j)%:R.
Proof.
have := free_and_tentative_is_accepted admission N_gt0 j; have := arrival_finds_a_free_slot j.
suff : \E_(ticks : Ticks) (is_free B T duration accepted ticks (ticks j))%:R
    <= \E_(ticks : Ticks) (is_free B T duration accepted ticks (ticks j) && tentative ticks j)%:R
       + \E_(ticks : Ticks) (~~ tentative ticks j)%:R by lra.
rewrite -expectationD; apply: ler_expectation => ticks.
by rewrite -natrD ler_nat; case: is_free; case: tentative.
Qed.

Let chance := free_chance - error / N%:R - n%:R / N%:R - expectation unused - 4 / 5 * root / alpha.

Lemma prefix_is_accepted prefix : is_prefix better length prefix -> \sum_j prefix j <= budget ->
  chance * (\sum_j prefix j) <= \sum_j prefix j * (\E_(ticks : Ticks) (accepted ticks j)%:R).
Proof.
move=> prefix_ok within.
have : \sum_j prefix j * (\E_(ticks : Ticks) (~~ tentative ticks j)%:R)
    <= (expectation unused + 4 / 5 * (root * B%:R) / budget) * (\sum_j prefix j).
  apply: (prefix_is_seldom_missed N_gt0 budget_gt0 scaled_root ranked _ prefix_ok) => //.
    by move=> j; have := length_range j; lra.
  move=> ticks j /missed_is_beyond/le_trans; apply; rewrite /better_seen big_mkcondl.
  apply: ler_sum => i _; case: ifP => [/before_le early | _]; last exact: among_ge0.
  by rewrite /among early mulr1.
have -> : 4 / 5 * (root * B%:R) / budget = 4 / 5 * root / alpha.
  by rewrite /budget invfM (mulrA _ root) mulrACA (mulfV (lt0r_neq0 B_positive)) mulr1.
move=> misses.
rewrite -(ler_add2r (\sum_j prefix j * (\E_(ticks : Ticks) (~~ tentative ticks j)%:R))).
apply: le_trans (ler_add (lexx _) misses) _; rewrite -mulrDl mulr_sumr -big_split.
apply: ler_sum => j _ /=; have /andP[prefix_ge0 _] := prefix_ok.1 j.
by have := ler_wpmul2l prefix_ge0 (accepted_unless_missed j); rewrite /chance; lra.
Qed.

Section Benchmark.
Variables (scale : rational) (x : 'I_n -> rational).
Hypothesis scale_range : 0 <= scale <= 1.
Hypothesis x_range : shares x.
Hypothesis x_fits : scale * (\sum_j x j * length j) <= budget.

Lemma top_is_accepted top : is_top better top ->
  scale * chance * (\sum_(j | top j) x j * length j)
  <= \sum_(j | top j) (\E_(ticks : Ticks) (accepted ticks j)%:R) * length j.
Proof.
move=> closed; have /andP[scale_ge0 scale_le1] := scale_range.
have accepted_ge0 j : 0 <= \E_(ticks : Ticks) (accepted ticks j)%:R.
  by apply: expectation_ge0 => ticks; apply: ler0n.
have used_ge0 (P : pred 'I_n) : 0 <= \sum_(j | P j) x j * length j.
  by apply: sumr_ge0 => j _; apply: mulr_ge0; case/andP: (x_range j).
have [chance_le0 | /ltW chance_ge0] := lerP chance 0.
  apply: le_trans (sumr_ge0 _ (fun j _ => mulr_ge0 (accepted_ge0 j) (length_ge0 j))).
  exact: mulr_le0_ge0 (mulr_ge0_le0 scale_ge0 chance_le0) (used_ge0 top).
have parts := part_is_prefix ranked budget length_ge0.
pose prefix := among top (part better length budget).
have total : \sum_j prefix j = budget - positive_part (budget - \sum_(j | top j) length j).
  by rewrite sum_among (sum_part ranked) //; have := budget_gt0; lra_positive.
have covers : scale * (\sum_(j | top j) x j * length j) <= \sum_j prefix j.
  have : \sum_(j | top j) x j * length j <= \sum_(j | top j) length j.
    by apply: ler_sum => j _; rewrite ler_pimull //; case/andP: (x_range j).
  have := x_fits; rewrite (bigID top) /= total; have := ler_pimull (used_ge0 top) scale_le1.
  by have := mulr_ge0 scale_ge0 (used_ge0 (predC top)); lra_positive.
rewrite -mulrA mulrCA; apply: le_trans (ler_wpmul2l chance_ge0 covers) _.
apply: le_trans (prefix_is_accepted (top_of_prefix closed parts) _) _.
  by rewrite total; lra_positive.
rewrite -(sum_among top); apply: ler_sum => j _; rewrite /among mulrAC ler_wpmul2r ?ler0n //.
by rewrite mulrC ler_wpmul2l //; case/andP: (parts.1 j).
Qed.

Theorem scaled_rule_earns lost : expectation unused <= lost + N%:R^-1 ->
  (scale * (free_chance - 4 / 5 * root / alpha - lost) - (n%:R + 1 + error) / N%:R)
  * (\sum_j x j * value j) <= expected_worth value accepted.
Proof.
move=> unused_le; apply: (@le_trans _ _ (scale * chance * (\sum_j x j * value j))).
  apply: ler_wpmul2r; first by apply: sumr_ge0 => j _; apply: mulr_ge0; case/andP: (x_range j).
  have /andP[scale_ge0 scale_le1] := scale_range.
  have /ler_pimull/(_ scale_le1) : 0 <= (n%:R + 1 + error) / N%:R.
    by rewrite divr_ge0 ?ler0n //; have := nat_ge0 n; lra.
  by have := ler_wpmul2l scale_ge0 unused_le; rewrite /chance; lra.
have weigh j y : density j * (y * length j) = y * value j.
  by rewrite mulrCA divfK //; have := length_range j; lra.
have -> : expected_worth value accepted =
    \sum_j density j * ((\E_(ticks : Ticks) (accepted ticks j)%:R) * length j).
  rewrite /expected_worth; under eq_expectation do rewrite -sum_among.
  by rewrite expectation_sum; apply: eq_bigr => j _; rewrite weigh expectationMl mulrC.
rewrite mulr_sumr; under eq_bigr do rewrite -weigh mulrCA.
apply: ler_weighted_sum => [j | k]; first exact: divr_ge0.
rewrite -mulr_sumr; apply: top_is_accepted => i j /(better_merit ranked) denser /le_trans; exact.
Qed.
End Benchmark.
End ScaledRule.
