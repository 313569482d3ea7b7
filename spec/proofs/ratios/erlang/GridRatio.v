(** Algorithm 1 earns all of OPT* but for two shares: the candidates that do not come, and those
    that even a best plan loses. This holds for any arrivals whose quantiles it is told. *)
From Tempsec Require Import Model Expectation Rules SlotRuns IdenticalItems.
From Tempsec Require Import ErlangBounds Admission Shortfall Stretches BestPlan Renumbering.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section GridRatio.
Variables (n B : nat) (gamma : rational) (item : 'I_n -> Contract) (T F : rational -> rational).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Hypotheses (items_valid : valid item (identical_item gamma)) (quantiles : is_quantile T F).
Notation span := (gamma * ceil (1 / gamma)).
Notation ties := ((n%:R + B%:R * ceil (1 / gamma)) ^+ 2).
Let rate := B%:R / gamma.
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let span_is_near_1 : 1 <= span <= 1 + gamma. Proof. exact: whole_turns_span. Qed.

(** [K] is how many items OPT* may take. *)
Lemma most_items : exists K : nat,
  [/\ K%:R = B%:R * ceil (1 / gamma), (B <= K)%N, rate * span = K%:R & rate <= K%:R].
Proof.
have [turns [turnsE _ _]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
have rateE : rate * span = (B * turns)%:R by rewrite natrM -turnsE mulrA divfK ?gt_eqF.
exists (B * turns)%N; split=> //; [by rewrite natrM turnsE | | nra].
by rewrite leq_pmulr // -(ltr0n rational_numDomainType) -turnsE; nra.
Qed.

Lemma one_stretch_errs_little : 200 + B%:R * rate + ties <= erlang_grid_error n gamma B.
Proof.
rewrite /erlang_grid_error; have [K [<- + _ ?]] := most_items.
rewrite -(ler_nat rational_numDomainType) => ?.
have [? ?] : 0 <= B%:R :> rational /\ 0 <= n%:R :> rational by rewrite !ler0n.
nra.
Qed.

(** It is enough to know what a best plan takes of the K best, among K items or more. *)
Lemma earned_from_best_taken N K ratio x : (0 < N)%N -> K%:R = B%:R * ceil (1 / gamma) ->
  (0 < ratio -> forall m, (K <= m <= n + K)%N -> K%:R * ratio
    <= \E_(ticks : {ffun 'I_m -> 'I_N}) best_taken (holds_under T gamma N) B K rate ticks) ->
  identical_relaxation gamma B x ->
  ratio * worth item x <= expected_value_under item T (scale_identical^~ (slots_under F gamma B)) N.
Proof.
move=> N_gt0 KE many [unit few]; have value_ge0 := identical_value_ge0 items_valid.
have [better [accepted [ranks rule ->]]] :=
  scale_identical_follows_the_rules N B (identical_are_lengths items_valid) quantiles gamma_gt0.
case: (lerP ratio 0) => [vacuous | /[dup] /many {}many positive].
  apply: le_trans (mulr_le0_ge0 vacuous _) _.
    by apply: sumr_ge0 => j _; rewrite mulr_ge0 //; case/andP: (unit j).
  by apply: expectation_ge0 => ticks; apply: sumr_ge0.
have K_gt0 : (0 < K)%N.
  rewrite -(ltr0n rational_numDomainType) KE.
  by have [? [<- _ _ /(lt_le_trans rate_gt0)]] := most_items.
rewrite -KE in few.
apply: (value_from_best_taken gamma_gt0 (identical_duration items_valid) ranks rule
  (holding_is_nested quantiles) value_ge0 (ltW positive) K_gt0 _ unit few).
case: leqP => [fewer | /ltnW more]; last by rewrite many // more leq_addr.
by apply: best_taken_of_few => //; rewrite many // leqnn leq_addl.
Qed.

(** [total] gathers the errors of the grid: [cells] from the misses, [error] from the losses, and
    [ties]. *)
Variables (lost error missed total : rational) (cells : nat).
Hypothesis loses : loses_at_most T gamma B lost error.
Hypothesis errors : cells%:R + error + ties <= total.
Hypotheses (missed_ge0 : 0 <= missed) (misses : misses_at_most cells rate missed).
Notation ratio N := ((1 - lost - missed) / span - total / N%:R).

Lemma best_taken_on_grid N K : (0 < N)%N -> (0 < K)%N -> K%:R = B%:R * ceil (1 / gamma) ->
  rate * span = K%:R -> rate <= K%:R -> 0 < ratio N ->
  forall m, (K <= m <= n + K)%N -> K%:R * ratio N
  <= \E_(ticks : {ffun 'I_m -> 'I_N}) best_taken (holds_under T gamma N) B K rate ticks.
Proof.
move=> N_gt0 K_gt0 KE rateE rate_le positive; have [lost_ge0 error_ge0 little] := loses.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have span_gt0 : 0 < span by lra.
have [K_ge1 n_ge0] : 1 <= K%:R :> rational /\ 0 <= n%:R :> rational by rewrite ler1n ler0n.
move: errors; rewrite -KE => total_ge; have fine : rate < N%:R.
  have : (1 - lost - missed) / span <= 1 by rewrite ler_pdivr_mulr //; lra.
  move: positive; rewrite subr_gt0 => /lt_le_trans/[apply]; rewrite ltr_pdivr_mulr //.
  by move: (ler0n rational_numDomainType cells) total_ge error_ge0 rate_le K_ge1 n_ge0; clear; nra.
move=> m /andP[K_le]; rewrite -(ler_nat rational_numDomainType) natrD => m_le.
apply: le_trans (best_taken_of_many N_gt0 rate_gt0 K_le rate_le fine (little N fine) misses).
have : K%:R * ((1 - lost - missed) / span) = rate * (1 - lost - missed).
  by rewrite -rateE mulrACA mulfV ?mulr1 ?gt_eqF.
suff : rate * (cells%:R + error) + K%:R * m%:R ^+ 2 <= K%:R * total.
  by rewrite -(@ler_pmul2r _ N%:R^-1) ?invr_gt0 // -/rate; lra.
have : m%:R ^+ 2 <= (n%:R + K%:R) ^+ 2 :> rational by rewrite ler_sqr ?nnegrE ?addr_ge0 ?ler0n.
move: (m%:R ^+ 2) (_ ^+ 2) (ler0n rational_numDomainType cells) total_ge error_ge0 rate_le K_ge1.
by clear; nra.
Qed.

Theorem ratio_on_grid N x : (0 < N)%N -> identical_relaxation gamma B x ->
  ratio N * worth item x
  <= expected_value_under item T (scale_identical^~ (slots_under F gamma B)) N.
Proof.
move=> N_gt0; have [K [KE /(leq_trans B_gt0) K_gt0 rateE rate_le]] := most_items.
by apply: (earned_from_best_taken N_gt0 KE); apply: best_taken_on_grid.
Qed.
End GridRatio.
