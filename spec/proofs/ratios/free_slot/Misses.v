(** The best items are seldom missed: one fails to be tentative only if more than the expected
    length of better items came before it. *)
From Tempsec Require Import Model Rules Expectation Inequalities.
From Tempsec Require Import FreeSlotBounds Cuts TickSums Overshoot.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Misses.
Variables (n N : nat) (gamma budget root : rational).
Variables (merit length prefix : 'I_n -> rational) (better : rel 'I_n).
Notation Ticks := {ffun 'I_n -> 'I_N}.

(** [unused] is the share of its budget that a rule may lose by rounding down. *)
Variables (tentative : Ticks -> pred 'I_n) (unused : 'I_N -> rational).

Hypothesis N_gt0 : (0 < N)%N.
Hypothesis budget_gt0 : 0 < budget.
Hypothesis above_root : is_above_root root (gamma * budget).
Hypothesis ranked : ranks_by merit better.
Hypothesis length_range : forall j, 0 <= length j <= gamma.
Hypothesis prefix_ok : is_prefix better length prefix.
Hypothesis within_budget : \sum_j prefix j <= budget.
Hypothesis unused_range : forall tick, 0 <= unused tick <= 1.
Hypothesis missed_is_beyond : forall ticks j, ~~ tentative ticks j ->
  (1 - unused (ticks j)) * (time (ticks j) * budget)
  <= ahead better (among (fun i => ticks i <= ticks j)%N length) j.

Lemma prefix_is_seldom_missed :
  \sum_j prefix j * (\E_(ticks : Ticks) (~~ tentative ticks j)%:R)
  <= (expectation unused + 4 / 5 * root / budget) * \sum_j prefix j.
Proof.
have range j : 0 <= prefix j <= gamma by have := prefix_ok.1 j; have := length_range j; lra.
have := sum_of_overshoots N_gt0 budget_gt0 range within_budget above_root (@chance_below N).
rewrite mulrA mulrAC mulrDl => overshoots; apply: le_trans (ler_add (lexx _) overshoots).
rewrite (sum_length_at _ N_gt0 (fun j ticks => ~~ tentative ticks j)) /expectation card_ord.
rewrite 2!mulr_suml -big_split; apply: ler_sum => tick _ /=.
pose span (x : 'I_N) := (x <= tick)%N; pose cut := (1 - unused tick) * (time tick * budget).
pose beyond j (ticks : Ticks) := cut <= ahead better (among (fun i => span (ticks i)) length) j.
have chance := chance_below (ltn_ord tick).
apply: le_trans (spread_over N_gt0 (spread := beyond) _ _ chance _) _ => //.
- by move=> j; case/andP: (range j).
- move=> j ticks x _ /missed_is_beyond; rewrite redraw_same /beyond.
  by rewrite !(ahead_redraw _ ranked span).
rewrite ler_pdivr_mulr ?ltr0n // mulrDl divfK ?pnatr_eq0 //.
apply: (@le_trans _ _ (\E_(ticks : Ticks) (unused tick * length_in prefix span ticks
    + positive_part (length_in prefix span ticks - time tick * budget)))); last first.
  by rewrite expectationD ler_add2r expectationMl mean_length_in // chance; lra.
apply: ler_expectation => ticks; have /andP[unused_ge0 unused_le1] := unused_range tick.
apply: le_trans (insiders_beyond_are_excess ranked _ prefix_ok _) _.
  by rewrite !mulr_ge0 ?invr_ge0 ?ler0n ?subr_ge0 // ltW.
have : 0 <= length_in prefix span ticks.
  by apply: sumr_ge0 => j _; apply: among_ge0; case/andP: (range j).
rewrite -/(length_in prefix span ticks) /cut; move: (length_in _ _ _) (time _ * _) => seen room.
move/(mulr_ge0 unused_ge0); have : (1 - unused tick) * (seen - room) <= positive_part (seen - room).
  by case: (positive_partP (seen - room)) => -[sign ->]; nra.
by lra_positive.
Qed.
End Misses.
