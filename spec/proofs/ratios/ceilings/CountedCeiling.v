(** On as many items of one value as OPT* can take, E[OPT] is bounded by binomial sums. Any w + 1
    ticks in a row hold at most B items of a schedule, where w = ⌊γN⌋. With one slot, its items lie
    apart as in Gaps.v. *)
From Tempsec Require Import Model Constructs Feasibility Wholes Expectation Optimum IdenticalItems.
From Tempsec Require Import Admission Tosses BinomialBounds Binomial GridRatio.
From Tempsec Require Import CeilingModel CeilingBounds AlikeItems ErlangCeiling Gaps.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma lt_just_above t : t < just_above t.
Proof.
by rewrite ltr_pdivl_mulr ?exprn_gt0 ?ltr0n //; case/andP: (floor_bounds (t * 2 ^+ 12)).
Qed.

Lemma rising_count_le n N (event : pred 'I_N) start length u (f : nat -> nat) : (0 < N)%N ->
  (forall l, event l -> start <= l < start + length)%N -> length%:R <= u * N%:R -> u <= 1 ->
  (forall i, f i <= f i.+1)%N ->
  \E_(ticks : {ffun 'I_n -> 'I_N}) (f (\sum_j event (ticks j))%N)%:R
  <= tossed u n (fun s => (f (count id s))%:R).
Proof.
move=> N_gt0 within; rewrite -ler_pdivr_mulr ?ltr0n // => rare u_le1 rising.
under eq_expectation do rewrite -(eq_bigl _ _ (@ltn_ord n)).
apply: (@count_le_binomial _ _ event _ _ (fun i => (f i)%:R)); rewrite ?card_ord //.
  by rewrite (le_trans _ rare) // divr_ge0 ?ler0n.
move=> i; rewrite mulr_le0_ge0 ?subr_ge0 ?ler_nat // subr_le0 (le_trans _ rare) //.
rewrite /expectation card_ord ler_wpmul2r ?invr_ge0 ?ler0n // -natr_sum ler_nat.
by apply/(leq_trans _ (count_window N start length))/leq_sum => l _; have := within l; lia.
Qed.

Section CountedCeiling.
Variables (n B : nat) (gamma : rational) (item : 'I_n -> Contract).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Hypotheses (alike : are_alike item gamma) (nE : n%:R = B%:R * ceil (1 / gamma)).
Notation best := (expected_optimum item (slots gamma B)).

Section Grid.
Variable N : nat.
Hypothesis N_gt0 : (0 < N)%N.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Let w := whole (gamma * N%:R).
Let N_pos : 0 < N%:R :> rational. Proof. by rewrite ltr0n. Qed.
Let w_bounds : w%:R <= gamma * N%:R < w%:R + 1. Proof. exact/whole_bounds/ltW/mulr_gt0. Qed.

Lemma optimum_fits_windows (ticks : Ticks) : exists2 taken : {set 'I_n},
  optimum (slots gamma B) (arrived item ticks) = #|taken|%:R
  & forall start, (\sum_(j in taken) (start <= ticks j <= start + w) <= B)%N.
Proof.
have [taken fits ->] := optimumP (slots gamma B) (arrived item ticks).
exists taken => [|start]; first exact: value_of_alike alike.
have := feasible_fits_windows start gamma_gt0 alike.1 fits.
by rewrite -sum1_count big_enum_cond big_mkcondr.
Qed.

Lemma optimum_le_blocks u : gamma * N%:R + 1 <= u * N%:R -> u < 1 ->
  best N <= (1 - shortfall n B u / B%:R) * n%:R.
Proof.
move=> above u_lt1; have u_ge0 : 0 <= u by move: gamma_gt0 N_pos above; clear; nra.
have [turns [turnsE + _]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
rewrite ler_pdivr_mulr // => /(ler_wpmul2r (ltW N_pos)) enough.
have covered : (N <= turns * w.+1)%N.
  rewrite -(ler_nat rational_numDomainType) natrM mulrSr.
  by move: (ler0n rational_numDomainType turns) w_bounds enough; clear; nra.
pose in_block b (l : 'I_N) := (b * w.+1 <= l <= b * w.+1 + w)%N.
apply: le_trans (_ : \E_(ticks : Ticks)
    \sum_(b < turns) (minn B (\sum_j in_block b (ticks j)))%:R <= _).
  apply: ler_expectation => ticks; have [taken -> few] := optimum_fits_windows ticks.
  rewrite -natr_sum ler_nat
    (@leq_trans (\sum_(b < turns) \sum_(j in taken) in_block b (ticks j))) //.
    rewrite exchange_big -sum1_card leq_sum // => j _.
    have own : (ticks j %/ w.+1 < turns)%N by rewrite ltn_divLR // (leq_trans _ covered).
    rewrite (bigD1 (Ordinal own)) //= ltn_addr // lt0b /in_block leq_trunc_div /=.
    by rewrite -ltnS -addnS -mulSnr ltn_ceil.
  apply: leq_sum => b _; rewrite leq_min few big_mkcond leq_sum // => j _.
  by case: ifP.
rewrite nE turnsE mulrA mulrBl divfK ?pnatr_eq0 -?lt0n // mul1r mulr_natr expectation_sum.
rewrite -[turns in leRHS]card_ord -sumr_const ler_sum // => b _.
apply: le_trans (@rising_count_le _ _ (in_block b) (b * w.+1) w.+1 u (minn B) _ _ _ _ _) _ => //.
- by move=> l; rewrite addnS.
- by rewrite mulrSr; lra.
- exact: ltW.
- by move=> i; lia.
rewrite shortfallE // !tossedE -[X in X - _](mixed_const (fun=> u) n) -mixedB.
apply: ler_mixed => [_ | s _]; first lra.
by rewrite -natrB ?leq_subr // minnE.
Qed.

Lemma optimum_le_gaps : B = 1%N ->
  (forall k : 'I_n, k%:R <= (just_above (1 - k%:R * gamma) - (1 - k%:R * gamma)) * N%:R) ->
  best N <= \sum_(k < n) chance_of_more gamma n k.
Proof.
move=> one fine.
apply: le_trans (_ : \E_(ticks : Ticks) \sum_(k < n) (true && spaced w k.+1 0 ticks)%:R <= _).
  apply: ler_expectation => ticks; have [taken -> few] := optimum_fits_windows ticks.
  have apart : are_apart w ticks taken.
    apply/forall_inP => i i_in; apply/forall_inP => j j_in; apply/implyP => near.
    apply: contraLR (few (ticks i)) => other; rewrite (bigD1 i) //= (bigD1 j) /=.
      by rewrite near leqnn leq_addr one.
    by rewrite j_in eq_sym.
  have small : (#|taken| <= n)%N by rewrite -[leqRHS]card_ord max_card.
  rewrite -natr_sum ler_nat -[leqLHS]card_ord -[leqLHS]sum1_card
    (big_ord_widen _ (fun=> 1%N) small).
  rewrite big_mkcond leq_sum // => k _; case: ifP => // many; rewrite lt0b.
  by apply/existsP; exists taken; rewrite many apart andbT; apply/forall_inP.
rewrite expectation_sum; apply: ler_sum => k _.
apply: le_trans (spaced_le_crowded w k.+1 (g := xpredT) _) _ => //.
rewrite /chance_of_more of_natE; have := fine k; set u := just_above _ => above.
case: ifP => [u_lt1 | _]; last first.
  rewrite -[leRHS](@expectation_const [finType of Ticks]) ?draws_gt0 ?card_ord //.
  by apply: ler_expectation => ticks; rewrite lern1 leq_b1.
have short : k%:R * gamma < 1.
  have [turns [turnsE _]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
  have -> : turns%:R = n%:R :> rational by rewrite nE turnsE one mul1r.
  rewrite -(ltr_pdivl_mulr _ _ gamma_gt0).
  by apply: le_lt_trans; rewrite ler_subr_addr -mulrSr ler_nat.
have u_ge0 : 0 <= u by have := lt_just_above (1 - k%:R * gamma); rewrite -/u; lra.
have tailE : tossed u n (fun s => (k < count id s)%N%:R) = 1 - binomial_sum (fun=> 1) n k.+1 u.
  rewrite binomial_sumE // !tossedE -[X in X - _](mixed_const (fun=> u) n) -mixedB.
  by apply: eq_mixed => // s _; rewrite ltnS; case: leqP; rewrite ?subrr ?subr0.
suff below : \E_(ticks : Ticks) (crowded w k.+1 k 0 ticks)%:R
  <= 1 - binomial_sum (fun=> 1) n k.+1 u.
  rewrite (le_trans below) // le_round_up_to ?exprn_gt0 ?ltr0n // (le_trans _ below) //.
  by apply: expectation_ge0 => ticks; apply: ler0n.
rewrite -tailE.
apply: (@rising_count_le _ _ (fun l => l + k * w < N)%N 0 (N - k * w) u (fun i => k < i)%N) => //.
- by move=> l; lia.
- case: (leqP (k * w) N) => [fits | /ltnW/eqnP->]; last by rewrite mulr_ge0 ?ler0n.
  by rewrite natrB // natrM; move: (ler0n rational_numDomainType k) w_bounds above; clear; nra.
- exact: ltW.
by move=> i; lia.
Qed.
End Grid.

Theorem no_schedule_beats_the_counted_ceiling ratio :
  competitive item ratio (identical_relaxation gamma B) best -> ratio <= counted_ceiling gamma B.
Proof.
move=> earns; have /andP[at_most_1 _] : (ratio <= 1) && _ :=
  etrans (esym (le_minr _ _ _)) (no_schedule_beats_the_ceiling gamma_gt0 B_gt0 alike nE earns).
have in_the_limit share least :
  (forall N, (least < N)%N -> best N <= share * n%:R) -> ratio <= share.
  move=> bounded; apply: (ratio_le_share gamma_gt0 B_gt0 alike nE (error := 0) earns) => N.
  by rewrite mul0r addr0; apply: bounded.
have soon t x : exists least, forall N, (least < N)%N -> x <= (just_above t - t) * N%:R.
  have [least large] := archimedean (x / (just_above t - t)); exists least => N fine.
  by rewrite -ler_pdivr_mull ?subr_gt0 ?lt_just_above // mulrC ltW // (lt_trans large) ?ltr_nat.
rewrite /counted_ceiling -nE wholeK; case: ifPn => // /norP[_]; rewrite -ltNge le_minr => u_lt1.
apply/andP; split.
  have [least fine] := soon gamma 1; apply: (in_the_limit _ least) => N /[dup] /fine above large.
  by apply: optimum_le_blocks u_lt1; [lia | lra].
case: ifP => // /andP[/eqP one _].
have /fin_all_exists[least fine] := fun k : 'I_n => soon (1 - k%:R * gamma) k%:R.
apply: (in_the_limit _ (\max_k least k)) => N large; rewrite divfK; last first.
  have [K [+ _ _]] := most_items gamma_gt0 B_gt0; rewrite -nE => -> /lt_le_trans positive.
  by rewrite gt_eqF // positive // divr_gt0 ?ltr0n.
rewrite sum_overE -[n in iota _ n]subn0 big_mkord optimum_le_gaps ?(leq_ltn_trans _ large) // => k.
exact/fine/(leq_ltn_trans _ large)/leq_bigmax.
Qed.
End CountedCeiling.
