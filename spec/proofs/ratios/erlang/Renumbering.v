(** From the rules of Algorithm 1 to its value: number the items best first, and count a duration
    in ticks. *)
From Tempsec Require Import Model Expectation Rules Candidates BestPlan Likelier.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma numbering_exists n merit (better : rel 'I_n) : ranks_by merit better ->
  exists2 place : 'I_n -> 'I_n, injective place & forall i j, better i j = (place i < place j)%N.
Proof.
case=> irreflexive transitive total _; pose ahead j := #|[pred i | better i j]|.
have fewer (P : pred 'I_n) i : subpred (better^~ i) P -> P i -> (ahead i < #|P|)%N.
  move=> within Pi; apply/proper_card/properP; split; first exact/subsetP.
  by exists i; rewrite // inE irreflexive.
have below j : (ahead j < n)%N by rewrite -[X in (_ < X)%N]card_ord fewer.
have rises i j : better i j -> (ahead i < ahead j)%N.
  by move=> wins; apply: fewer => // k /transitive; apply.
exists (fun j => Ordinal (below j)) => [i j [same] | i j /=].
  by apply/eqP; apply: contraT => /total/orP[] /rises; rewrite same ltnn.
apply/idP/idP => [/rises // | less]; case: (eqVneq i j) less => [-> | /total/orP[// | /rises]]; lia.
Qed.

Section Renumbering.
Variables (n N w B K : nat) (gamma : rational) (value duration : 'I_n -> rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Variables (better : rel 'I_n) (accepted : Ticks -> pred 'I_n).
Hypotheses (N_gt0 : (0 < N)%N) (gamma_gt0 : 0 < gamma) (wE : floor (gamma * N%:R) = w%:R).
Hypotheses (value_ge0 : forall j, 0 <= value j) (durationE : forall j, duration j = gamma).
Hypothesis ranks : ranks_by value better.
Hypothesis rule : admits B duration (is_among_best B gamma better) accepted.

Lemma holds_for_ticks (start l : 'I_N) : (time l <= time start + gamma) = (l <= start + w)%N.
Proof.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
rewrite ler_pdivr_mulr // mulrDl divfK ?gt_eqF // -ltnS -addSn.
have [k []] := floorP (ltW (mulr_gt0 gamma_gt0 N_pos)); rewrite wE mulrSr => <- low high.
apply/idP/idP; last by rewrite -(ler_nat rational_numDomainType) natrD; lra.
by rewrite -ltnS -(ltr_nat rational_numDomainType) -addnS natrD [w.+1%:R]mulrSr; lra.
Qed.

Lemma value_from_best_taken ratio x : 0 <= ratio -> (0 < K)%N ->
  (minn n K)%:R * ratio <= \E_(ticks : Ticks) best_taken w B K (B%:R / gamma) ticks ->
  shares x -> \sum_j x j <= K%:R -> ratio * (\sum_j x j * value j) <= expected_worth value accepted.
Proof.
move=> ratio_ge0 K_gt0 taken unit few; have [place place_inj betterE] := numbering_exists ranks.
have [item placeK itemK] := injF_bij place_inj; have item_inj := can_inj itemK.
pose listed (ticks : Ticks) : Ticks := [ffun j => ticks (place j)].
pose hired ticks a := accepted (listed ticks) (item a).
have hiredE (ticks : Ticks) a : injective ticks ->
    hired ticks a = candidate (B%:R / gamma) ticks a && (holders w hired ticks (ticks a) < B)%N.
  move=> distinct; have beforeE b : before (listed ticks) (item b) (item a) = (ticks b < ticks a)%N.
    rewrite /before !ffunE !itemK (inj_eq distinct); case: eqP => [-> | _]; first by rewrite !ltnn.
    exact: orbF.
  rewrite [LHS]rule /is_among_best /candidate /leads [_ * time _]mulrC mulrA ler_pdivl_mulr //.
  rewrite ffunE itemK -!sum1_card; congr ((_.+1%:R * _ <= _) && (_ < _)%N).
    rewrite (reindex_inj item_inj) big_mkcond [RHS]big_mkcond; apply: eq_bigr => b _.
    rewrite inE beforeE betterE !itemK; case: (ltnP b a) => [sooner | _]; rewrite ?andbF //.
    by rewrite andbT [in RHS]leq_eqVlt val_eqE (inj_eq distinct) -val_eqE ltn_eqF.
  rewrite (reindex_inj item_inj) big_mkcond [RHS]big_mkcond; apply: eq_bigr => b _.
  rewrite inE beforeE durationE ffunE itemK holds_for_ticks -/(hired _ _).
  by case: hired; rewrite ?andbF ?if_same.
have {}taken := le_trans taken (best_taken_le_chances K hiredE).
apply: le_trans (le_trans _ (chances_beat_shares hiredE (value := value \o item) (x := x \o item)
  ratio_ge0 K_gt0 taken _ _ _ _)) _ => [| j | a b | j | |] //=.
- by rewrite mulr_sumr (reindex_inj item_inj) ler_sum // => j _; lra.
- rewrite leq_eqVlt => /orP[/eqP/val_inj-> // | less].
  by apply: (better_merit ranks); rewrite betterE !itemK.
- by rewrite (reindex_inj item_inj) in few.
have listed_inj : injective listed.
  by move=> s t /ffunP same; apply/ffunP => a; have := same (item a); rewrite !ffunE itemK.
under eq_bigr do rewrite -expectationMl.
rewrite -expectation_sum /expected_worth -[X in _ <= X](expectation_reindex _ listed_inj).
apply: ler_expectation => ticks.
rewrite [X in _ <= X](reindex_inj item_inj) [X in _ <= X]big_mkcond.
apply: ler_sum => a _; rewrite -/(hired _ _); have := value_ge0 (item a).
by case: (hired _ _); case: injectiveb => /=; lra.
Qed.
End Renumbering.
