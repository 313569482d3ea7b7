(** Lemmas 3 and 5. The run meets the hypotheses of Failures.v, and a best plan loses only Erlang's
    share of any stretch of offers. *)
From Tempsec Require Import Model Enclosures Wholes Expectation Runs Tentative Ranking Order Rules.
From Tempsec Require Import SlotRuns IdenticalItems ErlangBounds ErlangFormula Admission Tosses.
From Tempsec Require Import Candidates BestPlan Renumbering CellRatio LemmaModel Rounds Failures.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FailedRounds.
Variables (n N B : nat) (item : 'I_n -> Contract) (gamma : rational).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N) (items : valid item (identical_item gamma)).
Hypothesis fine : B%:R / gamma < N%:R.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation setting := (slots gamma B).
Notation run := (scale_identical^~ setting).
Notation holds := (holds_under id gamma N).
Let p := B%:R / gamma / N%:R.
Let w := whole (gamma * N%:R).
Let rate_gt0 : 0 < B%:R / gamma. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let N_pos : 0 < N%:R :> rational. Proof. exact: lt_trans fine. Qed.
Let N_gt0 : (0 < N)%N. Proof. by rewrite -(ltr0n rational_numDomainType). Qed.
Let p_gt0 : 0 < p. Proof. exact: divr_gt0. Qed.
Let loadE : gamma * N%:R * p = B%:R. Proof. by rewrite /p; field; rewrite !gt_eqF. Qed.
Let holdsE i l : holds i l = (l <= i + w)%N := uniform_holding i l (ltW gamma_gt0) N_gt0.
Let steps := scale_identical_proceeds setting.

Lemma is_tentativeE (ticks : Ticks) j : is_tentative item gamma B ticks j =
  (arrived item ticks j \in
    most_valuable setting (map (arrived item ticks) (earlier ticks j)) (arrived item ticks j)).
Proof. by rewrite /is_tentative map_rcons steps.2 tentative_of_rcons. Qed.

(** The best item of a tentative round is a candidate, once the items are numbered best first. *)
Lemma tentative_rounds_are_a_coupling :
  is_coupling item gamma B (fun (ticks : Ticks) (_ : unit) => tentative_rounds item gamma B ticks).
Proof.
split=> [| ? ? ? | f rising] //; first by rewrite card_unit.
have lengths := identical_are_lengths items.
have [place place_inj placeE] := numbering_exists
  (ranks_items (merit := fun=> 0) lengths is_more_valuable_is_ranking (fun _ _ _ => lexx _)).
pose listed (ticks : Ticks) : Ticks := [ffun j => ticks (place j)].
have listed_inj : injective listed.
  move=> s t /ffunP same; apply/ffunP => a; have := same (invF place_inj a).
  by rewrite !ffunE f_invF.
apply: le_trans (offers_le_tosses n N_gt0 rate_gt0 fine rising).
rewrite -(expectation_reindex _ listed_inj); apply: ler_expectation => ticks.
rewrite expectation_const ?card_unit //; apply: rising => l.
case: (ltnP l N) => [below | over]; last by rewrite nth_default ?size_mkseq.
rewrite !nth_mkseq // => /existsP[j /andP[at_l]].
rewrite is_tentativeE (most_valuable_are_among_best _ lengths uniform_is_quantile) // => tentative.
case: (@arg_minnP _ j (fun i => listed ticks i == l :> nat) (fun i => place i)) => // top.
move=> /[dup] top_at; rewrite {1}ffunE => in_round best; apply/existsP; exists (place top).
have same : ticks (place top) = listed ticks j by apply: ord_inj; rewrite (eqP in_round) (eqP at_l).
rewrite in_round /candidate /leads same mulrAC ler_pdivl_mulr // [leRHS]mulrC.
apply: le_trans tentative; rewrite ler_pmul2r // ler_nat ltnS -sum1_card /seen.
rewrite (reindex_inj place_inj) big_mkcond [leqRHS]big_mkcond leq_sum // => i _.
rewrite inE placeE /before; have := best i; have := best j at_l; move: at_l; rewrite !ffunE.
by move: (ticks (place i)) (ticks (place j)) => a b; rewrite -val_eqE /=; do 2!case: ifP; lia.
Qed.

Section Outcome.
Variable ticks : Ticks.
Notation came := (arrived item ticks).
Let is_accepted := is_scheduled ticks item id setting run came (is_tentative item gamma B ticks).
Definition accepted_at (l : nat) := (\sum_(j | ticks j == l :> nat) is_accepted j)%N.

Let scheduleE first rest : order ticks = first ++ rest ->
  schedule_of (run (map came first)) = map came (filter is_accepted first).
Proof. by apply: (schedule_of_prefix steps) => j; rewrite is_tentativeE. Qed.

Lemma sum_accepted (P : pred nat) :
  (\sum_(l < N) P l * accepted_at l
   = count (fun j => P (ticks j)) (filter is_accepted (order ticks)))%N.
Proof.
rewrite count_filter -sum1_count (perm_big _ (perm_order ticks)) [RHS]big_mkcond.
rewrite (partition_big ticks xpredT) //; apply: eq_bigr => l _; rewrite big_distrr.
by apply: eq_bigr => j /eqP/= ->; case: (P l); case: is_accepted.
Qed.

Lemma accepted_fit_windows start : (\sum_(l < N) (start <= l <= start + w) * accepted_at l <= B)%N.
Proof.
rewrite (sum_accepted (fun l => start <= l <= start + w)%N).
apply: feasible_fits_windows gamma_gt0 items _.
by rewrite -(scheduleE (esym (cats0 _))) (schedule_is_feasible steps).
Qed.

Lemma accepted_rounds_are_tentative l :
  (0 < accepted_at l)%N -> bit (tentative_rounds item gamma B ticks) l.
Proof.
rewrite lt0n sum_nat_eq0 => /forall_inPn[j /eqP<-]; rewrite eqb0 negbK => /andP[tentative _].
by rewrite nth_mkseq //; apply/existsP; exists j; rewrite eqxx.
Qed.

Lemma misfit_is_full (l : 'I_N) :
  ~~ would_fit item gamma B run ticks l -> is_full N w B accepted_at l.
Proof.
apply: contraR; rewrite -ltnNge (sum_accepted (fun i => i < l <= i + w)%N) => free.
have [rest /scheduleE so_far] := first_rounds_are_a_prefix ticks l.
have := schedule_is_feasible steps (arrivals_in item l ticks); rewrite /would_fit so_far.
move/(is_feasible_in_slots id _ (arrivals_are_identical _ _ _ items)) => few.
apply/(is_feasible_in_slots id) => [|instant].
  by rewrite all_rcons arrivals_are_identical //
    /identical_item /lengths_item /= gamma_gt0 !lexx !eqxx.
rewrite -cats1 count_cat /= addn0; case: (boolP (is_running _ _ _)) => [/andP[/= begun _] | _].
  rewrite addn1 (leq_ltn_trans _ free) // count_map !count_filter; apply: sub_count => j /=.
  case/andP=> /andP[/andP[_]]; rewrite arrivedE -holdsE => /(le_trans begun) holding -> ->.
  by rewrite andbT.
by rewrite addn0.
Qed.

Lemma shared_needs_a_tie : (shared N accepted_at <= n * ~~ injectiveb ticks)%N.
Proof.
case: injectiveP => [distinct | _].
  rewrite muln0 leqn0 sum_nat_eq0; apply/forallP => l /=; rewrite -subn1 subn_eq0 /accepted_at.
  case: (pickP (fun j => ticks j == l)) => [j /eqP<- | none]; last by rewrite big_pred0.
  by rewrite (big_pred1 j) ?leq_b1 // => i; apply: (inj_eq distinct).
apply: (@leq_trans (\sum_(l < N) true * accepted_at l)); first by apply: leq_sum => l _; lia.
rewrite (sum_accepted xpredT) count_filter (leq_trans (count_size _ _)) //.
by rewrite size_sort size_enum_ord muln1.
Qed.
End Outcome.

Variables (Extra : finType) (C : Ticks -> Extra -> seq bool).
Hypothesis coupled : is_coupling item gamma B C.

Let offered ticks extra l (some : (0 < accepted_at ticks l)%N) : bit (C ticks extra) l :=
  coupling_covers coupled extra (accepted_rounds_are_tentative some).

Lemma failures_from_losses start length from wide (more : rational) :
  (forall ticks extra,
    (failures N w B (C ticks extra) (accepted_at ticks) (between start length))%:R
    <= least_lost N holds B (among N (between from wide) (C ticks extra)) + more
       + (shared N (accepted_at ticks))%:R) ->
  expected_failures item gamma B C start length
  <= wide%:R * p * (erlang B + B%:R * p) + more + n%:R ^+ 3 / N%:R.
Proof.
move=> bounded; pose lost s := least_lost N holds B (among N (between from wide) s).
have extras := coupling_draws coupled.
apply: le_trans (_ : \E_(ticks : Ticks) (\E_(extra : Extra) lost (C ticks extra) + more
    + n%:R * (~~ injectiveb ticks)%:R) <= _).
  apply: ler_expectation => ticks; rewrite -addrA -[X in _ <= _ + X](expectation_const _ extras).
  rewrite -expectationD; apply: ler_expectation => extra; rewrite addrA.
  apply: le_trans (le_trans _ (bounded ticks extra)) _.
    rewrite ler_nat big_mkcond leq_sum // => l _; rewrite /between; case: ifP => //= _.
    by have := @misfit_is_full ticks l; lia.
  by rewrite ler_add2l -natrM ler_nat shared_needs_a_tie.
rewrite 2!expectationD expectationMl expectation_const ?draws_gt0 ?card_ord // ler_add //;
  last first.
  by rewrite exprS -mulrA ler_wpmul2l ?ler0n ?ties_are_rare.
rewrite ler_add2r; apply: le_trans (coupling_is_rare coupled (f := lost) _) _.
  by move=> s t within; apply: least_lost_rises => l; rewrite !bit_among => /and3P[-> -> /within].
rewrite tossed_among; apply: le_trans (uniform_thinned_loss gamma_gt0 B_gt0 fine _) _.
  by move=> l; rewrite ler0n lern1 leq_b1.
rewrite ler_wpmul2r ?addr_ge0 ?erlang_ge0 ?(mulr_ge0 _ (ltW p_gt0)) ?ler0n // ler_pmul2r //.
by rewrite -natr_sum ler_nat count_window.
Qed.

Theorem nearly_half_fit start length s : gamma * N%:R <= s * length%:R ->
  expected_failures item gamma B C start length
  <= (1 / 2 + s + B%:R * p) * (length%:R * p) + n%:R ^+ 3 / N%:R.
Proof.
move=> /(ler_wpmul2r (ltW p_gt0)); rewrite loadE => long.
apply: le_trans (failures_from_losses (fun ticks extra => failures_le_least_lost holdsE
  (accepted_fit_windows ticks) (@offered ticks extra) start length)) _.
by have := ler_wpmul2l (mulr_ge0 (ler0n _ length) (ltW p_gt0)) (erlang_le_half B_gt0); lra.
Qed.

Theorem few_fail_in_a_turn start length root :
  length%:R <= gamma * N%:R -> is_above_root root B%:R ->
  expected_failures item gamma B C start length <= 2 * root + 2 * B%:R ^+ 2 * p + n%:R ^+ 3 / N%:R.
Proof.
have span_ge0 := ltW (mulr_gt0 gamma_gt0 N_pos); have B_pos : 0 < B%:R :> rational by rewrite ltr0n.
move=> short [root_ge0 above].
apply: le_trans (@failures_from_losses _ _ (start - w) (w + length) 0 _) _ => [ticks extra|].
  rewrite addr0; apply: (failures_in_short_block holdsE (accepted_fit_windows _) (@offered _ _)).
  by rewrite leqW // leq_whole.
have : erlang B <= root / B%:R.
  rewrite erlang_le_inverse_root ?divr_ge0 ?ler0n // expr_div_n mulrA.
  by rewrite ler_pdivl_mulr ?exprn_gt0 // mul1r ler_pmul2l.
have /(ler_wpmul2r (addr_ge0 (erlang_ge0 B_gt0) (ltW (mulr_gt0 B_pos p_gt0)))) :
    (w + length)%:R * p <= 2 * B%:R.
  by rewrite -loadE [leRHS]mulrA ler_pmul2r // natrD; have := whole_bounds span_ge0; rewrite -/w;
    lra.
by rewrite ler_pdivl_mulr //; lra.
Qed.
End FailedRounds.
