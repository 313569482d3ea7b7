(** From the rules of Algorithm 1 to its value: number the items best first. *)
From Tempsec Require Import Model Expectation Rules Admission Candidates BestPlan Likelier.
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
Variables (n N B : nat) (T : rational -> rational) (gamma : rational).
Variables value duration : 'I_n -> rational.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Variables (better : rel 'I_n) (accepted : Ticks -> pred 'I_n).
Hypotheses (gamma_gt0 : 0 < gamma) (durationE : forall j, duration j = gamma).
Hypothesis ranks : ranks_by value better.
Hypothesis rule : admits_under B T duration (is_among_best B gamma better) accepted.
Notation holds := (holds_under T gamma N).

Lemma renumbering : exists (item : 'I_n -> 'I_n) (hired : Ticks -> pred 'I_n),
  [/\ injective item, forall a b : 'I_n, (a <= b)%N -> value (item b) <= value (item a),
    admits_candidates holds B (B%:R / gamma) hired
    & expected_worth value accepted = expected_worth (value \o item) hired].
Proof.
have [place place_inj betterE] := numbering_exists ranks.
have [item placeK itemK] := injF_bij place_inj; have item_inj := can_inj itemK.
pose listed (ticks : Ticks) : Ticks := [ffun j => ticks (place j)].
pose hired ticks a := accepted (listed ticks) (item a).
exists item, hired; split=> // [a b | ticks a distinct |].
- rewrite leq_eqVlt => /orP[/eqP/val_inj-> // | less].
  by apply: (better_merit ranks); rewrite betterE !itemK.
- have beforeE b : before (listed ticks) (item b) (item a) = (ticks b < ticks a)%N.
    rewrite /before !ffunE !itemK (inj_eq distinct); case: eqP => [-> | _]; first by rewrite !ltnn.
    exact: orbF.
  rewrite [LHS]rule /is_among_best /candidate /leads [_ * time _]mulrC mulrA ler_pdivl_mulr //.
  rewrite ffunE itemK -!sum1_card; congr ((_.+1%:R * _ <= _) && (_ < _)%N).
    rewrite (reindex_inj item_inj) big_mkcond [RHS]big_mkcond; apply: eq_bigr => b _.
    rewrite inE beforeE betterE !itemK; case: (ltnP b a) => [sooner | _]; rewrite ?andbF //.
    by rewrite andbT [in RHS]leq_eqVlt val_eqE (inj_eq distinct) -val_eqE ltn_eqF.
  rewrite (reindex_inj item_inj) big_mkcond [RHS]big_mkcond; apply: eq_bigr => b _.
  rewrite inE beforeE durationE ffunE itemK -/(hired _ _).
  by case: hired; rewrite ?andbF ?if_same.
have listed_inj : injective listed.
  by move=> s t /ffunP same; apply/ffunP => a; have := same (item a); rewrite !ffunE itemK.
rewrite /expected_worth -(expectation_reindex _ listed_inj); apply: eq_expectation => ticks.
by rewrite (reindex_inj item_inj).
Qed.

Lemma value_from_best_taken K ratio x :
  is_nested N holds -> (forall j, 0 <= value j) -> 0 <= ratio -> (0 < K)%N ->
  (minn n K)%:R * ratio <= \E_(ticks : Ticks) best_taken holds B K (B%:R / gamma) ticks ->
  shares x -> \sum_j x j <= K%:R -> ratio * (\sum_j x j * value j) <= expected_worth value accepted.
Proof.
move=> nested value_ge0 ratio_ge0 K_gt0 taken unit few.
have [item [hired [item_inj falls hiredE ->]]] := renumbering.
have {}taken := le_trans taken (best_taken_le_chances K hiredE nested).
apply: le_trans (le_trans _ (chances_beat_shares hiredE (value := value \o item) (x := x \o item)
  ratio_ge0 K_gt0 taken _ falls _ _)) _ => [| j | j | |] //=.
- by rewrite mulr_sumr (reindex_inj item_inj) ler_sum // => j _; lra.
- by rewrite (reindex_inj item_inj) in few.
under eq_bigr do rewrite -expectationMl.
rewrite -expectation_sum; apply: ler_expectation => ticks; rewrite [X in _ <= X]big_mkcond.
apply: ler_sum => a _; have := value_ge0 (item a).
by case: (hired _ _); case: injectiveb => /=; lra.
Qed.
End Renumbering.
