(** An item that has not come before a tick comes at it with a known chance. The difference between
    what happens and that chance is its surprise. Whether a slot is free is settled before, so the
    surprises at free ticks have the mean 0, and their variances add up. *)
From Tempsec Require Import Model Expectation TickSums Overshoot FreeShare.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Surprises.
Variables (n N : nat).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (s x : 'I_N) (p q : 'I_n * 'I_N).
Variable is_free : Ticks -> pred 'I_N.
Hypotheses (N_gt0 : (0 < N)%N) (settled : ignores_later is_free).

Definition surprise s x : rational := (x == s)%:R - (s <= x)%N%:R / (N - s)%:R.
Definition free_surprise p ticks := (is_free ticks p.2)%:R * surprise p.2 (ticks p.1).

Lemma surprise_is_centred i s (g : Ticks -> rational) :
  (forall ticks x, (s <= x)%N -> g (redraw ticks i x) = g (redraw ticks i s)) ->
  \E_(ticks : Ticks) (surprise s (ticks i) * g ticks) = 0.
Proof.
move=> ignores; rewrite (expectation_resample (ticks_gt0 N_gt0) (y := s)) => [|ticks x]; last first.
  case: (leqP s x) => [/ignores // | early].
  by rewrite /surprise -val_eqE /= ltn_eqF // leqNgt early mul0r subrr eqxx.
rewrite expectationB expectationMr chance_of card_ord.
under eq_expectation do rewrite -among_lastE.
rewrite chance_among_last ?leq_subr // mulrAC divff ?mul1r ?subrr ?mul0r //.
by rewrite pnatr_eq0 -lt0n subn_gt0.
Qed.

Lemma mean_free_surprise p : expectation (free_surprise p) = 0.
Proof.
under eq_expectation do rewrite /free_surprise mulrC.
by apply: surprise_is_centred => ticks x /settled->.
Qed.

Lemma surprises_are_orthogonal p q : p != q ->
  \E_(ticks : Ticks) (free_surprise p ticks * free_surprise q ticks) = 0.
Proof.
wlog later : p q / (q.2 <= p.2)%N => [claim | ].
  case: (leqP q.2 p.2) => [/claim // | /ltnW/claim]; rewrite eq_sym => /[apply] <-.
  by apply: eq_expectation => ticks; rewrite mulrC.
case: p q later => [i s] [j r] /= later; rewrite xpair_eqE => other.
under eq_expectation do rewrite {1}/free_surprise -mulrA mulrCA /=.
apply: surprise_is_centred => ticks x after; rewrite /free_surprise /= (settled _ _ after).
rewrite (settled _ _ (leq_trans later after)) (settled _ _ later) !ffunE; congr (_ * (_ * _)).
case: (eqVneq i j) other => //= _; rewrite eq_sym => other.
have sooner : (r < s)%N by rewrite ltn_neqAle other.
by rewrite /surprise -!val_eqE /= later (leq_trans later) // !gtn_eqF // (leq_trans sooner).
Qed.

Lemma variance_of_surprise p : \E_(ticks : Ticks) free_surprise p ticks ^+ 2
  <= \E_(ticks : Ticks) ((is_free ticks p.2)%:R * (ticks p.1 == p.2)%:R).
Proof.
rewrite -[leLHS]addr0 -(mul0r (N - p.2)%:R^-1) -(mean_free_surprise p) -expectationMr -expectationD.
apply: ler_expectation => ticks; rewrite /free_surprise /surprise.
have : 0 <= (N - p.2)%:R^-1 :> rational by rewrite invr_ge0 ler0n.
move: _^-1 => chance; case: (is_free _ _) => /=; last lra.
by case: eqP => [-> | _]; [rewrite leqnn | case: leqP => _]; rewrite /=; lra.
Qed.

Lemma variance_of_surprises (weight : 'I_n * 'I_N -> rational) : (forall p, 0 <= weight p <= 1) ->
  \E_(ticks : Ticks) (\sum_p weight p * free_surprise p ticks) ^+ 2
  <= \E_(ticks : Ticks) \sum_p weight p * ((is_free ticks p.2)%:R * (ticks p.1 == p.2)%:R).
Proof.
move=> range; under eq_expectation do rewrite expr2 big_distrlr /=.
rewrite !expectation_sum; apply: ler_sum => p _; rewrite expectation_sum.
under eq_bigr do (under eq_expectation do rewrite mulrACA; rewrite expectationMl).
rewrite (bigD1 p) //= big1 ?addr0 => [|q other]; last first.
  by rewrite surprises_are_orthogonal ?mulr0 // eq_sym.
have /andP[weight_ge0 weight_le1] := range p.
rewrite [leRHS]expectationMl -mulrA ler_wpmul2l // (le_trans _ (variance_of_surprise p)) //.
by rewrite ler_pimull // expectation_ge0 // => ticks; apply: sqr_ge0.
Qed.
End Surprises.
