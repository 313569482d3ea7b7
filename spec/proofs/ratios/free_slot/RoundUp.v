(** GreedyRoundUp on numbered items. It holds all that lies before the cut, and nothing that lies
    more than one item's length beyond it. Nothing here is random. *)
From Tempsec Require Import Model Rules Inequalities Cuts.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section RoundUp.
Variables (n : nat) (merit length : 'I_n -> rational) (better : rel 'I_n).
Implicit Types (top seen : pred 'I_n) (cut : rational).

Definition rounds_up seen cut j := seen j && (ahead better (among seen length) j < cut).

Lemma eq_rounds_up seen seen' cut : seen =1 seen' -> rounds_up seen cut =1 rounds_up seen' cut.
Proof.
by move=> same j; rewrite /rounds_up same; congr (_ && (_ < _)); apply: eq_bigr => i _;
  rewrite /among same.
Qed.

Hypothesis ranked : ranks_by merit better.
Hypothesis length_ge0 : forall j, 0 <= length j.
Variables (seen : pred 'I_n) (cut : rational).
Hypothesis cut_ge0 : 0 <= cut.

Lemma rounding_up_reaches_the_cut top low : is_top better top ->
  low <= cut -> low <= \sum_(j | top j) among seen length j ->
  low <= \sum_(j | top j) among (rounds_up seen cut) length j.
Proof.
move=> closed ? enough.
apply: le_trans (_ : \sum_(j | top j) part better (among seen length) cut j <= _).
  by rewrite (sum_part ranked) //; lra_positive.
apply: ler_sum => j _; have := length_ge0 j; rewrite /part /rounds_up.
rewrite [among _ _ j]/among [among _ _ j]/among; move: (ahead _ _ _) => a.
by case: (seen j); case: (ltrP a cut) => /=; lra_positive.
Qed.

Lemma rounding_up_is_short gamma : 0 <= gamma -> (forall j, length j <= gamma) ->
  \sum_j among (rounds_up seen cut) length j <= cut + gamma.
Proof.
move=> gamma_ge0 short.
apply: le_trans (_ : \sum_j part better (among seen length) (cut + gamma) j <= _); last first.
  by rewrite (sum_part ranked) //; lra_positive.
apply: ler_sum => j _; have := short j; have := length_ge0 j; rewrite /part /rounds_up.
rewrite [among _ _ j]/among [among _ _ j]/among; move: (ahead _ _ _) => a.
by case: (seen j); case: (ltrP a cut) => /=; lra_positive.
Qed.

Lemma rounding_up_beats_shares y : (forall j, 0 <= merit j) ->
  (forall j, 0 <= y j <= (seen j)%:R) -> \sum_j y j * length j <= cut ->
  \sum_j merit j * (y j * length j) <= \sum_j merit j * among (rounds_up seen cut) length j.
Proof.
move=> merit_ge0 y_in fits; apply: ler_weighted_sum => // k; apply: rounding_up_reaches_the_cut.
- by move=> i j /(better_merit ranked) denser /le_trans; apply.
- apply: le_trans fits; rewrite big_mkcond; apply: ler_sum => j _; case: ifP => // _.
  by apply: mulr_ge0; case/andP: (y_in j).
- by apply: ler_sum => j _; rewrite mulrC ler_wpmul2l //; case/andP: (y_in j).
Qed.
End RoundUp.
