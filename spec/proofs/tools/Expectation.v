(** Expectation over a finite set of equally likely outcomes. The chance of an event [b] is the
    expectation of [b%:R]. A uniform function is a family of independent uniform draws. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Notation "\E_ ( w : T ) f" := (expectation (fun w : T => f))
  (at level 41, f at level 41, w at level 50, format "'[' \E_ ( w  :  T ) '/  '  f ']'").

Section Linearity.
Variable T : finType.
Implicit Types f g : T -> rational.

Lemma eq_expectation f g : f =1 g -> expectation f = expectation g.
Proof. by move=> same; rewrite /expectation (eq_bigr g). Qed.

Lemma ler_expectation f g : (forall w, f w <= g w) -> expectation f <= expectation g.
Proof. by move=> below; rewrite ler_wpmul2r ?invr_ge0 ?ler0n ?ler_sum. Qed.

Lemma expectation_ge0 f : (forall w, 0 <= f w) -> 0 <= expectation f.
Proof. by move=> f_ge0; rewrite divr_ge0 ?ler0n ?sumr_ge0. Qed.

Lemma expectationD f g : \E_(w : T) (f w + g w) = expectation f + expectation g.
Proof. by rewrite /expectation big_split mulrDl. Qed.

Lemma expectationB f g : \E_(w : T) (f w - g w) = expectation f - expectation g.
Proof. by rewrite /expectation sumrB mulrBl. Qed.

Lemma expectationMl c f : \E_(w : T) (c * f w) = c * expectation f.
Proof. by rewrite /expectation -mulr_sumr mulrA. Qed.

Lemma expectationMr c f : \E_(w : T) (f w * c) = expectation f * c.
Proof. by rewrite /expectation -mulr_suml mulrAC. Qed.

Lemma expectation_sum I (r : seq I) (P : pred I) (f : I -> T -> rational) :
  \E_(w : T) (\sum_(i <- r | P i) f i w) = \sum_(i <- r | P i) expectation (f i).
Proof. by rewrite /expectation exchange_big mulr_suml. Qed.

Lemma expectation_const c : (0 < #|T|)%N -> \E_(w : T) c = c.
Proof.
by move=> T_gt0; rewrite /expectation sumr_const -[c *+ _]mulr_natr mulfK // pnatr_eq0 -lt0n.
Qed.

Lemma expectation_reindex (h : T -> T) f : injective h -> \E_(w : T) f (h w) = expectation f.
Proof. by move=> h_inj; rewrite /expectation [in RHS](reindex_inj h_inj). Qed.

Lemma expectation_at x f : \E_(w : T) ((w == x)%:R * f w) = f x / #|T|%:R.
Proof.
rewrite /expectation (bigD1 x) //= eqxx mul1r big1 ?addr0 // => w /negbTE->.
exact: mul0r.
Qed.

Lemma chance_of x : \E_(w : T) (w == x)%:R = #|T|%:R^-1.
Proof.
by rewrite -[RHS]mul1r -(expectation_at x (fun=> 1)); apply: eq_expectation => w; rewrite mulr1.
Qed.
End Linearity.

Lemma exchange_expectation (S T : finType) (f : S -> T -> rational) :
  \E_(v : S) \E_(w : T) f v w = \E_(w : T) \E_(v : S) f v w.
Proof. by rewrite [LHS]expectationMr expectation_sum. Qed.

Lemma chance_below N h : (h <= N)%N -> \E_(x : 'I_N) (x < h)%N%:R = h%:R / N%:R.
Proof.
move=> h_le; rewrite /expectation card_ord -[h in RHS]card_ord -sumr_const.
rewrite (big_ord_widen _ (fun=> 1) h_le) [in RHS]big_mkcond.
by congr (_ / _); apply: eq_bigr => x _; case: ltnP.
Qed.

Section Independence.
Variables I T : finType.
Notation Draws := {ffun I -> T}.
Implicit Types (w : Draws) (g : Draws -> rational).

Lemma expectation_prod (f : I -> T -> rational) :
  \E_(w : Draws) (\prod_i f i (w i)) = \prod_i expectation (f i).
Proof. by rewrite /expectation prodf_div bigA_distr_bigA prodr_const card_ffun natrX. Qed.

Definition redraw w i x : Draws := [ffun j => if j == i then x else w j].

Lemma redraw_same w i x : redraw w i x i = x.
Proof. by rewrite ffunE eqxx. Qed.

Lemma redraw_other w i x j : j != i -> redraw w i x j = w j.
Proof. by rewrite ffunE => /negbTE->. Qed.

Lemma redrawK w i x : redraw (redraw w i x) i (w i) = w.
Proof. by apply/ffunP => j; rewrite !ffunE; case: eqP => // ->. Qed.

Hypothesis T_gt0 : (0 < #|T|)%N.

Lemma draws_gt0 : (0 < #|{: Draws}|)%N.
Proof. by rewrite card_ffun expn_gt0 T_gt0. Qed.

Lemma expectation_redraw i g : expectation g = \E_(w : Draws) \E_(x : T) g (redraw w i x).
Proof.
rewrite (@eq_expectation _ g (fun w => \E_(x : T) g w)) => [|w]; last by rewrite expectation_const.
rewrite !expectationMr /expectation !pair_bigA; congr (_ / _ / _).
pose swap (p : Draws * T) := (redraw p.1 i p.2, p.1 i).
have swapK : involutive swap by move=> [w x]; rewrite /swap /= redrawK redraw_same.
by rewrite (reindex_inj (inv_inj swapK)).
Qed.

(** [g] need only ignore draw [i] where [f] is not 0. *)
Lemma expectation_resample i (f : T -> rational) g y :
  (forall w x, f x != 0 -> g (redraw w i x) = g (redraw w i y)) ->
  \E_(w : Draws) (f (w i) * g w) = expectation f * \E_(w : Draws) g (redraw w i y).
Proof.
move=> ignores; rewrite (expectation_redraw i) -expectationMl; apply: eq_expectation => w.
rewrite -expectationMr; apply: eq_expectation => x; rewrite redraw_same.
by case: (eqVneq (f x) 0) => [-> | /ignores->]; rewrite ?mul0r.
Qed.

Lemma expectation_independent i (f : T -> rational) g : (forall w x, g (redraw w i x) = g w) ->
  \E_(w : Draws) (f (w i) * g w) = expectation f * expectation g.
Proof.
move=> ignores; have /card_gt0P[y _] := T_gt0.
rewrite (@expectation_resample _ _ _ y) => [|w x _]; last by rewrite !ignores.
by congr (_ * _); apply: eq_expectation.
Qed.

Lemma expectation_draw i (f : T -> rational) : \E_(w : Draws) f (w i) = expectation f.
Proof.
rewrite (expectation_redraw i) -[RHS](expectation_const _ draws_gt0).
by do 2!apply: eq_expectation => ?; rewrite redraw_same.
Qed.

Lemma variances_add (f : I -> T -> rational) : (forall i, expectation (f i) = 0) ->
  \E_(w : Draws) (\sum_i f i (w i)) ^+ 2 = \sum_i \E_(x : T) f i x ^+ 2.
Proof.
move=> centred; under eq_expectation do rewrite expr2 big_distrlr /=.
rewrite expectation_sum; apply: eq_bigr => i _.
rewrite expectation_sum (bigD1 i) //= (expectation_draw i (fun x => f i x ^+ 2)).
rewrite big1 ?addr0 // => j other.
by rewrite expectation_independent ?centred ?mul0r // => w x; rewrite redraw_other.
Qed.

Lemma chance_of_tie i j : i != j -> \E_(w : Draws) (w i == w j)%:R = #|T|%:R^-1.
Proof.
move=> other; rewrite (expectation_redraw i) -[RHS](expectation_const _ draws_gt0).
apply: eq_expectation => w; rewrite -(chance_of (w j)); apply: eq_expectation => x.
by rewrite redraw_same redraw_other // eq_sym.
Qed.

(** Each [a i] is counted if draw [i] falls in [event]. *)
Lemma variance_of_sample (a : I -> rational) (event : pred T) :
  let u := \E_(x : T) (event x)%:R in
  \E_(w : Draws) (\sum_i a i * (event (w i))%:R - u * \sum_i a i) ^+ 2
  = u * (1 - u) * \sum_i a i ^+ 2.
Proof.
move=> u; pose f i x := a i * ((event x)%:R - u).
transitivity (\E_(w : Draws) (\sum_i f i (w i)) ^+ 2).
  apply: eq_expectation => w; rewrite mulr_sumr -sumrB; congr (_ ^+ 2).
  by apply: eq_bigr => i _; rewrite /f mulrBr [u * _]mulrC.
rewrite variances_add => [|i]; last first.
  by rewrite expectationMl expectationB expectation_const // subrr mulr0.
rewrite mulr_sumr; apply: eq_bigr => i _.
transitivity (\E_(x : T) (a i ^+ 2 * ((1 - u - u) * (event x)%:R + u * u))).
  by apply: eq_expectation => x; rewrite /f; case: (event x) => /=; lra.
by rewrite expectationMl expectationD expectationMl -/u expectation_const //; lra.
Qed.
End Independence.
