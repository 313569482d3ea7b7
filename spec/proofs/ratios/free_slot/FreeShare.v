(** A slot is free for a share f of the time that is about 1/(1 + α) or more, on every instance.

    The best items, up to a length of αB, find a free slot with chance f, so they bring a load of
    about αBf. Other items are seldom taken. A full tick needs a load of B, so by Markov's
    inequality 1 - f is at most about αf. *)
From Tempsec Require Import Model Rules Expectation Inequalities.
From Tempsec Require Import FreeSlotBounds Cuts TickSums Overshoot.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FreeShare.
Variables (n N B : nat) (gamma budget over : rational).
Variables (merit length : 'I_n -> rational) (better : rel 'I_n).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (tick : 'I_N).

Definition holds_at ticks tick i := (ticks i < tick)%N && (time tick <= time (ticks i) + length i).

(** These are left open, so that they may be those of a run that leaves an item out. *)
Variables (is_free : Ticks -> pred 'I_N) (taken : Ticks -> pred 'I_n).

Definition ignores_later := forall ticks j tick (x : 'I_N), (tick <= x)%N ->
  is_free (redraw ticks j x) tick = is_free (redraw ticks j tick) tick.

Record is_scaled_run : Prop := IsScaledRun {
  run_ranked : ranks_by merit better;
  run_lengths : forall j, 0 <= length j <= gamma;
  free_ignores_later : ignores_later;
  full_has_holders : forall ticks tick, ~~ is_free ticks tick ->
    (B <= #|[pred i | taken ticks i && holds_at ticks tick i]|)%N;
  taken_was_free : forall ticks j, taken ticks j -> is_free ticks (ticks j);
  taken_fits : forall ticks j, taken ticks j ->
    ahead better (among (fun i => ticks i < ticks j)%N length) j + length j
    <= time (ticks j) * budget + over }.

Definition free_share := \E_(tick : 'I_N) \E_(ticks : Ticks) (is_free ticks tick)%:R.

Variable root : rational.
Hypothesis N_gt0 : (0 < N)%N.
Hypothesis gamma_ge0 : 0 <= gamma.
Hypothesis budget_gt0 : 0 < budget.
Hypothesis over_ge0 : 0 <= over.
Hypothesis above_root : is_above_root root (gamma * budget).
Hypothesis run : is_scaled_run.
Let ranked := run_ranked run.
Let length_range := run_lengths run.

(** Ticks up to [start] are given up: so early, too many items look good. *)
Variable start : nat.
Definition taken_late j ticks := taken ticks j && (start < ticks j)%N.
Definition is_full_late ticks tick :=
  ~~ is_free ticks tick && (start.+1%:R / N%:R + gamma < time tick).
Definition full_share := \E_(tick : 'I_N) \E_(ticks : Ticks) (is_full_late ticks tick)%:R.

Let length_ge0 j : 0 <= length j. Proof. by case/andP: (length_range j). Qed.
Let prefix := part better length budget.
Let prefix_ok : is_prefix better length prefix. Proof. exact: part_is_prefix ranked _ _ _. Qed.
Let prefix_ge0 j : 0 <= prefix j. Proof. by case/andP: (prefix_ok.1 j). Qed.
Let outside_ge0 j : 0 <= length j - prefix j. Proof. by have := prefix_ok.1 j; lra. Qed.

Let prefix_total : \sum_j prefix j = budget - positive_part (budget - \sum_j length j).
Proof. by rewrite (sum_part ranked) //; lra_positive. Qed.

Lemma prefix_within_budget : \sum_j prefix j <= budget.
Proof. by rewrite prefix_total; lra_positive. Qed.

Let overshoots (span : nat -> pred 'I_N) :
  (forall h, (h <= N)%N -> \E_(x : 'I_N) (span h x)%:R = h%:R / N%:R) ->
  \sum_(h < N) overshoot prefix budget (span h.+1) h.+1 / h.+1%:R <= 4 / 5 * root.
Proof.
have within := prefix_within_budget.
move=> chance; apply: le_trans (sum_of_overshoots N_gt0 budget_gt0 _ within above_root chance) _.
  by move=> j; have := prefix_ok.1 j; have := length_range j; lra.
by rewrite ler_pimulr ?ler_pdivr_mulr ?mul1r //; case: above_root; lra.
Qed.

Lemma chance_of_holding ticks j : \E_(tick : 'I_N) (holds_at ticks tick j)%:R <= length j.
Proof. exact: chance_of_interval. Qed.

Lemma full_tick_needs_load ticks tick :
  B%:R * (is_full_late ticks tick)%:R
  <= \sum_j (holds_at ticks tick j)%:R * (taken_late j ticks)%:R :> rational.
Proof.
under eq_bigr do rewrite -natrM mulnb.
rewrite -natrM -natr_sum ler_nat; case: (boolP (is_full_late _ _)); last by rewrite muln0.
case/andP=> /(full_has_holders run) full late.
rewrite muln1 (leq_trans full) // -sum1_card big_mkcond leq_sum // => j _.
rewrite inE /taken_late; case: ifP => // /andP[-> held]; rewrite held lt0b /=.
have : start.+1%:R / N%:R < time (ticks j) by case/andP: held => _; have := length_range j; lra.
by rewrite ltr_pmul2r ?invr_gt0 ?ltr0n // ltr_nat.
Qed.

Lemma free_or_full : 1 - start.+1%:R / N%:R - gamma <= free_share + full_share <= 1.
Proof.
have early_ge0 : 0 <= start.+1%:R / N%:R + gamma by rewrite addr_ge0 ?divr_ge0 ?ler0n.
have one : \E_(tick : 'I_N) 1 = 1 by rewrite expectation_const ?card_ord.
rewrite -expectationD -addrA -opprD; apply/andP; split; last first.
  rewrite -[leRHS]one; apply: ler_expectation => tick.
  rewrite -expectationD -[leRHS](mean_const n N_gt0); apply: ler_expectation => ticks.
  by rewrite -natrD lern1 /is_full_late; case: (is_free _ _) => //; apply: leq_b1.
apply: le_trans (ler_sub (lexx 1) (chance_of_interval 0 N_gt0 early_ge0)) _.
rewrite -[X in X - _]one -expectationB; apply: ler_expectation => tick.
rewrite -expectationD -[leLHS](mean_const n N_gt0); apply: ler_expectation => ticks.
by rewrite /is_full_late mul0r add0r; case: (lerP (time tick)); case: (is_free _ _) => /=; lra.
Qed.

Lemma load_of_prefix :
  \sum_j prefix j * (\E_(ticks : Ticks) (is_free ticks (ticks j))%:R)
  <= budget * free_share + 4 / 5 * root.
Proof.
have chance := @chance_among_last N.
apply: le_trans (ler_add (lexx _) (overshoots chance)).
rewrite /free_share -(expectation_reindex _ rev_ord_inj) [X in budget * X]/expectation card_ord.
rewrite (sum_length_at _ N_gt0 (fun j ticks => is_free ticks (ticks j))) (reindex_inj rev_ord_inj).
rewrite mulr_suml mulr_sumr -big_split; apply: ler_sum => h _ /=; set tick := rev_ord h.
apply: le_trans (spread_over N_gt0 (spread := fun _ => is_free^~ tick) _ _ (chance h.+1 _) _) _
  => // [j ticks x later|].
  rewrite redraw_same (@free_ignores_later run _ _ _ x) //.
  by move: later (ltn_ord x); rewrite /among_last /=; clear; lia.
rewrite -[X in X + _](@mulfK _ h.+1%:R) ?pnatr_eq0 // -mulrDl ler_wpmul2r ?invr_ge0 ?ler0n //.
rewrite -/(expectation _) -expectationMr -expectationMl -expectationMr -expectationD.
apply: ler_expectation => ticks; rewrite -mulr_suml /length_in.
by case: (is_free _ _) => /=; lra_positive.
Qed.

Lemma load_of_outsiders :
  \sum_j (length j - prefix j) * (\E_(ticks : Ticks) (taken_late j ticks)%:R)
  <= (over + budget / N%:R) * harmonic_tail start N + 4 / 5 * root.
Proof.
have slack_ge0 : 0 <= over + budget / N%:R by rewrite addr_ge0 ?divr_ge0 ?ler0n // ltW.
have [short | long] := lerP (\sum_j length j) budget.
  have none : \sum_j (length j - prefix j) = 0 by rewrite sumrB prefix_total; lra_positive.
  rewrite big1 => [|j _]; last by rewrite (psumr_eq0P _ none) ?mul0r.
  by have := mulr_ge0 slack_ge0 (harmonic_tail_ge0 start N); case: above_root; lra.
have total : \sum_j prefix j = budget by rewrite prefix_total; lra_positive.
pose span h (x : 'I_N) := (x < h)%N; pose excess h := overshoot prefix budget (span h) h / h%:R.
have excess_ge0 h : 0 <= excess h by apply/divr_ge0/ler0n/overshoot_ge0.
pose term h := (if (start < h)%N then (over + budget / N%:R) / h%:R else 0) + excess h.
apply: (@le_trans _ _ (\sum_(h < N.+1) term h)); last first.
  rewrite big_split /= -big_mkcond -mulr_sumr ler_add2l big_ord_recl {1}/excess invr0 mulr0 add0r.
  exact: (overshoots (@chance_below N)).
rewrite (sum_length_at _ N_gt0 taken_late) big_ord_recr /= ler_paddr //.
  by rewrite addr_ge0 //; case: ifP; rewrite ?divr_ge0 ?ler0n.
apply: ler_sum => tick _; rewrite /term; case: ltnP => [late | early]; last first.
  rewrite /length_at big1 ?mul0r ?add0r // => j _; under eq_expectation => ticks.
    by rewrite /taken_late redraw_same ltnNge early andbF; over.
  by rewrite mean_const ?mulr0.
have chance := chance_below (ltnW (ltn_ord tick)); pose cut := time tick * budget + over.
pose fits j ticks := ahead better (among (fun i => span tick (ticks i)) length) j + length j <= cut.
apply: le_trans (spread_over N_gt0 (spread := fits) _ (leq_ltn_trans _ late) chance _) _ => //.
  move=> j ticks x _ /andP[/(taken_fits run)]; rewrite redraw_same /fits.
  by rewrite !(ahead_redraw _ ranked (span tick)).
rewrite -mulrDl ler_wpmul2r ?invr_ge0 ?ler0n //.
apply: (@le_trans _ _ (\E_(ticks : Ticks) (cut - length_in prefix (span tick) ticks
    + positive_part (length_in prefix (span tick) ticks - tick%:R / N%:R * budget)))).
  apply: ler_expectation => ticks; apply: le_trans (outsiders_fill_the_gap ranked _ _ prefix_ok) _.
  by rewrite /length_in /cut /time /span nat_succ; lra_positive.
rewrite expectationD ler_add2r expectationB mean_const // mean_length_in // chance total.
by rewrite /cut /time nat_succ; lra.
Qed.

Lemma free_share_is_large :
  B%:R * (1 - start.+1%:R / N%:R - gamma) - (over + budget / N%:R) * harmonic_tail start N
  - 8 / 5 * root <= (B%:R + budget) * free_share.
Proof.
have load : B%:R * full_share <= \E_(ticks : Ticks) \sum_j length j * (taken_late j ticks)%:R.
  rewrite /full_share exchange_expectation -expectationMl; apply: ler_expectation => ticks.
  rewrite -expectationMl; apply: le_trans (ler_expectation (full_tick_needs_load ticks)) _.
  rewrite expectation_sum; apply: ler_sum => j _.
  by rewrite expectationMr ler_wpmul2r ?ler0n ?chance_of_holding.
have /andP[/(ler_wpmul2l (nat_ge0 B)) covered _] := free_or_full.
suff : \E_(ticks : Ticks) \sum_j length j * (taken_late j ticks)%:R
    <= \sum_j prefix j * (\E_(ticks : Ticks) (is_free ticks (ticks j))%:R)
     + \sum_j (length j - prefix j) * (\E_(ticks : Ticks) (taken_late j ticks)%:R).
  by have := load_of_prefix; have := load_of_outsiders; lra.
rewrite expectation_sum -big_split; apply: ler_sum => j _ /=.
rewrite -!expectationMl -expectationD; apply: ler_expectation => ticks; have := prefix_ge0 j.
case: (boolP (taken_late j ticks)) => [/andP[/(taken_was_free run)-> _] | _] /=; first lra.
by case: (is_free _ _) => /=; lra.
Qed.
End FreeShare.
