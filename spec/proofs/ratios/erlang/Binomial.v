(** How many of m items fall into an event is binomial. Horner's scheme sums the first weights. *)
From Tempsec Require Import Model Constructs Wholes Expectation TossModel Tosses LossSystem.
From Tempsec Require Import BinomialBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** A function that falls has a higher mean under a lower chance, and one that rises under a
    higher chance. *)
Lemma count_le_binomial n (T : finType) (event : pred T) m u (f : nat -> rational) :
  (0 < #|T|)%N -> (m <= n)%N -> 0 <= u <= 1 ->
  (forall i, (\E_(x : T) (event x)%:R - u) * (f i.+1 - f i) <= 0) ->
  \E_(w : {ffun 'I_n -> T}) f (\sum_(j < n | j < m) event (w j))%N
  <= tossed u m (fun s => f (count id s)).
Proof.
move=> T_gt0 + /andP[u_ge0 u_le1]; set gap := _ - u.
elim: m f => [|m IH] f below sloped /=.
  by under eq_expectation do rewrite big_pred0 //; rewrite expectation_const ?draws_gt0.
apply: le_trans (IH (fun i => toss u (fun b => f (b + i)%N)) (ltnW below) _) => [|i]; last first.
  by have := sloped i; have := sloped i.+1; rewrite /toss /= !add0n !add1n; nra.
pose last := Ordinal below.
pose rest (w : {ffun 'I_n -> T}) := (\sum_(j < n | j < m) event (w j))%N.
pose gain w := f (rest w).+1 - f (rest w).
rewrite (@eq_expectation _ _ (fun w => f (rest w) + (event (w last))%:R * gain w)) => [|w].
  rewrite expectationD (expectation_independent T_gt0 (fun x => (event x)%:R)) => [|w x].
    rewrite -expectationMl -expectationD; apply: ler_expectation => w.
    by have := sloped (rest w); rewrite /toss /gain /gap /= add0n add1n -/(rest w); lra.
  suff same : rest (redraw w last x) = rest w by rewrite /gain same.
  by apply: eq_bigr => j sooner; rewrite redraw_other // -val_eqE ltn_eqF.
rewrite (bigD1 last) //= (eq_bigl (fun j : 'I_n => j < m)%N) => [|j]; last first.
  by rewrite -val_eqE /=; lia.
by rewrite /gain -/(rest w); case: (event _); rewrite /= ?add0n ?add1n; lra.
Qed.

Section Sums.
Variables (K : nat) (u : rational).
Hypotheses (u_ge0 : 0 <= u) (u_lt1 : u < 1).
Notation weight := (binomial_weight u K).

Lemma horner_sums f sides i left : 0 < sides ->
  let parts := horner f K (u * sides) (sides - u * sides) i left in
  0 < parts.2 /\ weight i * parts.1 = (\sum_(k <- iota i left) f k * weight k) * parts.2.
Proof.
move=> sides_gt0; elim: left i => [|left IH] i /=; first by rewrite big_nil mulr0 mul0r ltr01.
case: horner (IH i.+1) => top bottom /= [bottom_gt0 sums]; rewrite big_cons !of_natE; split.
  by rewrite !mulr_gt0 ?ltr0Sn //; nra.
have /= := congr1 ( *%R^~ (top * sides)) (binomial_weight_ratio u_ge0 u_lt1 K i).
by have /= := congr1 ( *%R^~ (i.+1%:R * (1 - u) * sides)) sums; lra.
Qed.

Lemma first_binomial_weight : weight 0%N = (1 - u) ^+ K.
Proof. by elim: K => // m IH; rewrite binomial_weightS // IH exprS /=; lra. Qed.

Lemma binomial_sumE f k :
  binomial_sum f K k u = tossed u K (fun s => if (count id s < k)%N then f (count id s) else 0).
Proof.
rewrite /binomial_sum numeratorE; have sides_gt0 := denominator_gt0 u.
case: horner (horner_sums f 0 k sides_gt0) => top bottom /= [bottom_gt0].
rewrite first_binomial_weight -{1}[denominator u]mul1r -mulrBl exprMn => sums.
rewrite -mulf_div mulfK ?expf_neq0 ?gt_eqF // mulrA sums mulfK ?gt_eqF //.
under eq_bigr do rewrite /binomial_weight tossedE -mixedMl.
rewrite -mixed_sum tossedE; apply: eq_mixed => // s _.
under eq_bigr do rewrite mulr_natr mulrb eq_sym.
rewrite -big_mkcond -big_filter; case: ltnP => [few | many].
  by rewrite filter_pred1_uniq ?iota_uniq ?mem_iota // big_seq1.
by rewrite big_filter big_hasC // has_pred1 mem_iota /= -leqNgt.
Qed.

Lemma shortfallE k : shortfall K k u = tossed u K (fun s => (k - count id s)%:R).
Proof.
rewrite /shortfall binomial_sumE; apply: eq_tossed => // s _.
by rewrite of_natE; case: ltnP => // /eqnP->.
Qed.

Lemma shortfall_ge0 k : 0 <= shortfall K k u.
Proof.
by rewrite shortfallE -(tossed_const u_ge0 u_lt1 K 0) ler_tossed // => s _; apply: ler0n.
Qed.
End Sums.
