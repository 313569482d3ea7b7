(** Time runs backwards. Given all the ticks after h, each item that is left has tick h with a
    chance of 1/(h + 1), independently of the others. What Algorithm 2 computes at tick h depends
    only on which items are left, so the ticks of a window can be averaged out one by one. *)
From Tempsec Require Import Model Expectation Enclosures Logarithms.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Backward.
Variables n N : nat.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (g : Ticks -> rational).

Definition seen ticks (h : nat) := [set i | ticks i <= h]%N.

Definition agree_from (h : nat) ticks ticks' :=
  forall i, (h <= ticks i)%N || (h <= ticks' i)%N -> ticks i = ticks' i :> nat.

Definition is_known_from h g :=
  forall ticks ticks', agree_from h ticks ticks' -> g ticks = g ticks'.

Lemma agree_seen k h ticks ticks' :
  agree_from k ticks ticks' -> (k <= h.+1)%N -> seen ticks h = seen ticks' h.
Proof. by move=> agree kh; apply/setP => i; rewrite !inE; have := agree i; lia. Qed.

Lemma agree_at (h : 'I_N) ticks ticks' i :
  agree_from h ticks ticks' -> (ticks i == h) = (ticks' i == h).
Proof. by move=> /(_ i); rewrite -!val_eqE /=; lia. Qed.

Section Tick.
Variable h : 'I_N.
Notation Early := {ffun 'I_n -> 'I_h.+1}.

Definition reshuffle ticks (early : Early) : Ticks :=
  [ffun i => if (ticks i <= h)%N then widen_ord (ltn_ord h) (early i) else ticks i].

Lemma reshuffle_agrees ticks early : agree_from h.+1 (reshuffle ticks early) ticks.
Proof. by move=> i; rewrite ffunE; case: ifP => //=; have := ltn_ord (early i); lia. Qed.

Lemma reshuffle_at ticks early i :
  (reshuffle ticks early i == h)%:R = (ticks i <= h)%N%:R * (early i == ord_max)%:R :> rational.
Proof. by rewrite -natrM ffunE -!val_eqE /=; congr _%:R; case: ifP => /=; lia. Qed.

Lemma expectation_reshuffle g :
  expectation g = \E_(ticks : Ticks) \E_(early : Early) g (reshuffle ticks early).
Proof.
rewrite (@eq_expectation _ g (fun ticks => \E_(_ : Early) g ticks)) => [|ticks]; last first.
  by rewrite expectation_const // draws_gt0 ?card_ord.
rewrite !expectationMr /expectation !pair_bigA; congr (_ / _ / _).
pose swap (p : Ticks * Early) : Ticks * Early :=
  (reshuffle p.1 p.2, [ffun i => if (p.1 i <= h)%N then inord (p.1 i) else p.2 i]).
suff swapK : involutive swap by rewrite (reindex_inj (inv_inj swapK)).
move=> [ticks early]; congr (_, _); apply/ffunP => i; apply: val_inj; rewrite !ffunE /=.
  by case: (boolP (ticks i <= h)%N) => [? | /negPf->] //=; rewrite leq_ord /= inordK.
by case: (boolP (ticks i <= h)%N) => [_ | /negPf->] //=; rewrite leq_ord inord_val.
Qed.

Lemma expectation_at_tick j g : is_known_from h.+1 g ->
  \E_(ticks : Ticks) (g ticks * (ticks j == h)%:R) =
  (\E_(ticks : Ticks) (g ticks * (ticks j <= h)%N%:R)) / h.+1%:R.
Proof.
move=> known; rewrite expectation_reshuffle -expectationMr; apply: eq_expectation => ticks.
under eq_expectation do rewrite (known _ _ (@reshuffle_agrees _ _)) reshuffle_at mulrA.
by rewrite expectationMl (expectation_draw _ j (fun x => (x == ord_max)%:R)) ?chance_of card_ord.
Qed.

Lemma product_at_tick (y : {set 'I_n} -> 'I_n -> rational) g : is_known_from h.+1 g ->
  \E_(ticks : Ticks) (g ticks * \prod_(i | ticks i == h) (1 + y (seen ticks h) i)) =
  \E_(ticks : Ticks) (g ticks * \prod_i (1 + y (seen ticks h) i * (ticks i <= h)%N%:R / h.+1%:R)).
Proof.
move=> known; rewrite expectation_reshuffle; apply: eq_expectation => ticks.
pose factor i (x : 'I_h.+1) := 1 + y (seen ticks h) i * (ticks i <= h)%N%:R * (x == ord_max)%:R.
transitivity (\E_(early : Early) (g ticks * \prod_i factor i (early i))).
  apply: eq_expectation => early; have agree := @reshuffle_agrees ticks early.
  rewrite (known _ _ agree) (agree_seen agree) // big_mkcond; congr (_ * _).
  apply: eq_bigr => i _; rewrite /factor -mulrA -reshuffle_at.
  by case: eqP; rewrite ?mulr1 ?mulr0 ?addr0.
rewrite expectationMl expectation_prod; congr (_ * _); apply: eq_bigr => i _.
by rewrite expectationD expectationMl chance_of expectation_const card_ord.
Qed.
End Tick.

Lemma expectation_by_tick j (f : Ticks -> 'I_N -> rational) :
  \E_(ticks : Ticks) f ticks (ticks j) = \sum_h \E_(ticks : Ticks) (f ticks h * (ticks j == h)%:R).
Proof.
rewrite -expectation_sum; apply: eq_expectation => ticks.
rewrite (bigD1 (ticks j)) //= eqxx mulr1 big1 ?addr0 // => h.
by rewrite eq_sym => /negPf->; rewrite mulr0.
Qed.

Variables (y : 'I_N -> {set 'I_n} -> 'I_n -> rational) (rate : rational).
Hypothesis rate_ge0 : 0 <= rate.
Hypothesis y_ge0 : forall h U i, 0 <= y h U i.
Hypothesis y_total : forall h U, \sum_i y h U i <= rate * h.+1%:R.

Definition growth := (1 + rate / n%:R) ^+ n.

Lemma growth_ge1 : 1 <= growth.
Proof. by rewrite exprn_ege1 // ler_addl divr_ge0. Qed.

Lemma log_growth : log_at_most growth rate.
Proof. by exists n => //; apply: le_trans rate_ge0; rewrite oppr_le0. Qed.

(** Over the items of the [w] ticks before [h]. *)
Definition window_product ticks (h w : nat) :=
  \prod_(i | (ticks i < h <= ticks i + w)%N) (1 + y (ticks i) (seen ticks (ticks i)) i).

Lemma mean_window_product w h g : (h <= N)%N -> (forall ticks, 0 <= g ticks) -> is_known_from h g ->
  \E_(ticks : Ticks) (g ticks * window_product ticks h w) <= growth ^+ w * expectation g.
Proof.
have empty h' w' g' : (forall ticks, 0 <= g' ticks) -> (h' * w' = 0)%N ->
    \E_(ticks : Ticks) (g' ticks * window_product ticks h' w') <= growth ^+ w' * expectation g'.
  move=> g_ge0 /eqP; rewrite muln_eq0 -expectationMl => zero; apply: ler_expectation => ticks.
  rewrite /window_product big_pred0 => [|i]; last lia.
  by rewrite mulr1 ler_pemull // exprn_ege1 // growth_ge1.
elim: w h g => [|w IH] [|k] g k_lt g_ge0 known; try by apply: empty; rewrite ?muln0.
pose h := Ordinal k_lt; pose last ticks := \prod_(i | ticks i == h) (1 + y h (seen ticks h) i).
have -> : \E_(ticks : Ticks) (g ticks * window_product ticks k.+1 w.+1) =
          \E_(ticks : Ticks) (g ticks * last ticks * window_product ticks k w).
  apply: eq_expectation => ticks; rewrite -mulrA /window_product (bigID (fun i => ticks i == h)).
  congr (_ * (_ * _)); last by apply: eq_bigl => i; rewrite -val_eqE /=; lia.
  by apply: eq_big => [i | i /andP[_ /eqP->]] //; rewrite -val_eqE /=; lia.
apply: le_trans (IH _ _ (ltnW k_lt) _ _) _.
- by move=> ticks; rewrite mulr_ge0 ?prodr_ge0 // => i _; rewrite addr_ge0.
- move=> ticks ticks' agree; rewrite /last (agree_seen agree) //; congr (_ * _).
    by apply: known => i; have := agree i; lia.
  by apply: eq_bigl => i; apply: agree_at.
rewrite exprSr -mulrA ler_wpmul2l ?(exprn_ge0 _ (le_trans ler01 growth_ge1)) //.
rewrite product_at_tick // [leRHS]mulrC -expectationMr; apply: ler_expectation => ticks.
rewrite ler_wpmul2l //; set u := fun i => y h (seen ticks h) i * (ticks i <= h)%N%:R / h.+1%:R.
have [i||_] := @prod_le_compound _ u rate; last by rewrite card_ord.
  by apply: le_trans (lerN10 _) _; rewrite divr_ge0 ?mulr_ge0.
rewrite -mulr_suml ler_pdivr_mulr ?ltr0n //; apply: le_trans (y_total h (seen ticks h)).
by apply: ler_sum => i _; rewrite ler_pimulr // lern1 leq_b1.
Qed.
End Backward.
