(** Items are numbered best first. A candidate is an item that is tentative however ties in time
    are broken. Given which items came by a tick, and all that comes later, each of them is as
    likely as any other to have come at that very tick. So, from the last tick to the first,
    candidates come no more often than a coin with chance [rate / N] shows heads. *)
From Tempsec Require Import Model Expectation Order Admission Tosses LossSystem Shortfall.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Candidates.
Variables (n N : nat) (rate : rational).
Hypotheses (N_gt0 : (0 < N)%N) (rate_gt0 : 0 < rate).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (l : 'I_N) (j : 'I_n).
Let ticks_gt0 : (0 < #|'I_N|)%N. Proof. by rewrite card_ord. Qed.

Definition seen ticks l m := (\sum_(i < n | i < m) (ticks i <= l))%N.
Definition leads ticks l j := (seen ticks l j).+1%:R <= rate * time l.
Definition candidate ticks j := leads ticks (ticks j) j.
Definition offered ticks := is_marked ticks (candidate ticks).
Definition offers ticks := marks ticks (candidate ticks).

Lemma leaders_fill_quota ticks l m : (m <= n)%N ->
  \sum_(j < n | (j < m)%N) (ticks j <= l)%N%:R * (leads ticks l j)%:R
  = Num.min (seen ticks l m)%:R (floor (rate * time l)).
Proof.
have /andP[t_gt0 _] := time_in_unit l; have mean_ge0 := ltW (mulr_gt0 rate_gt0 t_gt0).
under eq_bigr do rewrite /leads -nat_lt_floor //; have [k [-> _ _]] := floorP mean_ge0.
under eq_bigr do rewrite ltr_nat -natrM; rewrite -natr_sum => m_le.
suff -> : (\sum_(j < n | j < m) (ticks j <= l) * (seen ticks l j < k) = minn (seen ticks l m) k)%N.
  by rewrite /Num.min ltr_nat /minn; case: ifP.
elim: m m_le => [_ | m IH below]; first by rewrite /seen !big_pred0 ?min0n.
have last F : (\sum_(i < n | i < m.+1) F i = F (Ordinal below) + \sum_(i < n | i < m) F i)%N.
  rewrite (bigD1 (Ordinal below)) //=; congr (_ + _)%N.
  by apply: eq_bigl => i; rewrite -val_eqE /=; lia.
rewrite [in RHS]/seen !last (IH (ltnW below)) /= -/(seen ticks l m).
by case: (_ <= l)%N; case: (ltnP (seen ticks l m) k); lia.
Qed.

Lemma seen_redraw ticks l j (x : 'I_N) m : (x <= l)%N = (ticks j <= l)%N ->
  seen (redraw ticks j x) l m = seen ticks l m.
Proof. by move=> same; apply: eq_bigr => i _; rewrite ffunE; case: eqP => // ->; rewrite same. Qed.

Definition ignores_order_until l (g : Ticks -> rational) :=
  forall ticks j (x : 'I_N), (ticks j <= l)%N -> (x <= l)%N -> g (redraw ticks j x) = g ticks.

Lemma candidates_at_tick l m g : (m <= n)%N -> ignores_order_until l g ->
  l.+1%:R * (\E_(ticks : Ticks)
    ((\sum_(j < n | (j < m)%N) (ticks j == l)%:R * (candidate ticks j)%:R) * g ticks))
  = \E_(ticks : Ticks) (Num.min (seen ticks l m)%:R (floor (rate * time l)) * g ticks).
Proof.
move=> m_le ignores; under [RHS]eq_expectation do rewrite -leaders_fill_quota // mulr_suml.
under eq_expectation do rewrite mulr_suml.
rewrite !expectation_sum mulr_sumr; apply: eq_bigr => j _.
pose h ticks := (leads ticks l j)%:R * g ticks.
have same ticks (x : 'I_N) : (x <= l)%N -> h (redraw ticks j x) = h (redraw ticks j l).
  move=> early; have -> : redraw ticks j x = redraw (redraw ticks j l) j x.
    by apply/ffunP => i; rewrite !ffunE; case: eqP.
  by rewrite /h /leads ignores 1?seen_redraw ?redraw_same ?leqnn.
rewrite (@eq_expectation _ _ (fun ticks => (ticks j == l)%:R * h ticks)) => [|ticks]; last first.
  by rewrite /candidate -mulrA; case: eqP => [-> | _]; rewrite ?mul0r.
under [RHS]eq_expectation do rewrite -mulrA -/(h _) -ltnS.
rewrite (expectation_resample ticks_gt0 (f := fun x => (x == l)%:R) (y := l)); last first.
  by move=> ticks x; case: (x =P l) => [-> | _]; rewrite ?eqxx.
rewrite (expectation_resample ticks_gt0 (f := fun x => (x < l.+1)%N%:R) (y := l)); last first.
  by move=> ticks x; case: ltnP => [/same | _]; rewrite ?eqxx.
by rewrite chance_of chance_below // card_ord mulrA.
Qed.

Lemma rate_per_tick l : rate * time l = l.+1%:R * (rate / N%:R).
Proof. exact: mulrCA. Qed.

(** The cut-off at a tick, over the number of ticks so far. *)
Definition offer_chance (tick : nat) := floor (rate * (tick.+1%:R / N%:R)) / tick.+1%:R.

Lemma offer_chance_bounds tick : 0 <= offer_chance tick <= rate / N%:R.
Proof.
have /floorP[k [kE + _]] : 0 <= rate * (tick.+1%:R / N%:R).
  by rewrite mulr_ge0 ?divr_ge0 ?ler0n ?ltW.
by rewrite /offer_chance kE divr_ge0 ?ler0n // ler_pdivr_mulr ?ltr0Sn // mulrAC mulrA.
Qed.

Lemma offer_is_rare l g : ignores_order_until l g -> (forall ticks, 0 <= g ticks) ->
  \E_(ticks : Ticks) ((offered ticks l)%:R * g ticks) <= offer_chance l * expectation g.
Proof.
move=> ignores g_ge0; rewrite -(ler_pmul2l (ltr0Sn _ l)) [X in _ <= X]mulrA.
rewrite [_ * offer_chance l]mulrC divfK ?pnatr_eq0 //; apply: le_trans (_ :
    \E_(ticks : Ticks) (Num.min (seen ticks l n)%:R (floor (rate * time l)) * g ticks) <= _).
  rewrite -candidates_at_tick // ler_wpmul2l ?ler0n // ler_expectation // => ticks.
  rewrite ler_wpmul2r //; under eq_bigr do rewrite -natrM.
  rewrite -natr_sum ler_nat /offered /is_marked.
  case: existsP => // -[j /andP[at_l is_candidate]].
  by rewrite (bigD1 j) //= -val_eqE at_l is_candidate.
by rewrite -expectationMl ler_expectation // => ticks; rewrite ler_wpmul2r // le_minl lexx orbT.
Qed.

Lemma offered_redraw ticks j (x : 'I_N) tick : (ticks j < tick)%N -> (x < tick)%N ->
  offered (redraw ticks j x) tick = offered ticks tick.
Proof.
move=> was now; apply: eq_existsb => i; rewrite /candidate ffunE.
case: (i =P j) => [-> | _]; first by rewrite !ltn_eqF.
by case: eqP => //= at_tick; rewrite /leads seen_redraw // at_tick !(ltnW was, ltnW now).
Qed.

Lemma offers_le_mixed chance f :
  are_chances chance -> (forall tick, offer_chance tick <= chance tick) -> rises f ->
  \E_(ticks : Ticks) f (offers ticks) <= mixed chance N f.
Proof.
move=> unit likelier.
suff from left tick : (tick + left = N)%N -> rises f ->
    \E_(ticks : Ticks) f (map (offered ticks) (iota tick left))
    <= mixed (fun k => chance (tick + k)%N) left f by exact: (from N 0%N).
elim: left tick f => [|left IH] tick f total f_rises /=.
  by rewrite expectation_const ?draws_gt0.
rewrite addn0; set p := chance tick; have /andP[p_ge0 p_le1] : 0 <= p <= 1 := unit tick.
rewrite (eq_mixed (other := fun k => chance (tick.+1 + k)%N) _ (fun _ _ => erefl)) => [|k _];
  last by rewrite addSnnS.
apply: le_trans (IH tick.+1 _ _ _); [| by rewrite addSnnS |]; last first.
  move=> fewer more within.
  by rewrite ler_add ?ler_wpmul2l ?subr_ge0 //; apply: f_rises => -[|i] //=; apply: within.
have below : (tick < N)%N by lia.
pose given b ticks := f (b :: map (offered ticks) (iota tick.+1 left)).
pose gain ticks := given true ticks - given false ticks.
have gain_ge0 ticks : 0 <= gain ticks by rewrite subr_ge0; apply: f_rises => -[].
have : \E_(ticks : Ticks) ((offered ticks tick)%:R * gain ticks) <= p * expectation gain.
  apply: le_trans (ler_wpmul2r (expectation_ge0 gain_ge0) (likelier tick)).
  apply: (@offer_is_rare (Ordinal below)) => // ticks j x /= was now.
  suff same : {in iota tick.+1 left, offered (redraw ticks j x) =1 offered ticks}.
    by rewrite /gain /given ((eq_in_map _ _ _).1 same).
  move=> later; rewrite mem_iota => /andP[after _].
  by apply: offered_redraw; apply: leq_trans after.
rewrite -expectationMl -(ler_add2l (expectation (given false))) -!expectationD.
congr (_ <= _); apply: eq_expectation => ticks; rewrite /gain /given /toss; last lra.
by case: offered => /=; lra.
Qed.

Lemma offers_le_tosses f : rate < N%:R -> rises f ->
  \E_(ticks : Ticks) f (offers ticks) <= tossed (rate / N%:R) N f.
Proof.
move=> fine; rewrite tossedE; apply: offers_le_mixed => tick.
  by rewrite divr_ge0 ?ler0n ?ler_pdivr_mulr ?mul1r ?ltr0n // ltW.
by case/andP: (offer_chance_bounds tick).
Qed.

Lemma mean_candidates m : (m <= n)%N ->
  \E_(ticks : Ticks) (\sum_(j < n | j < m) candidate ticks j)%N%:R
  = \sum_l (\E_(ticks : Ticks) Num.min (seen ticks l m)%:R (floor (rate * time l))) / l.+1%:R.
Proof.
move=> m_le; rewrite (@eq_expectation _ _ (fun ticks => \sum_l
    (\sum_(j < n | (j < m)%N) (ticks j == l)%:R * (candidate ticks j)%:R) * 1)) => [|ticks].
  rewrite expectation_sum; apply: eq_bigr => l _; apply: (canRL (mulfK _)); rewrite ?pnatr_eq0 //.
  by rewrite mulrC (@candidates_at_tick _ _ (fun=> 1)) // expectationMr mulr1.
rewrite -mulr_suml mulr1 exchange_big natr_sum; apply: eq_bigr => j _ /=.
rewrite (bigD1 (ticks j)) //= eqxx mul1r big1 ?addr0 // => l.
by rewrite eq_sym => /negbTE->; rewrite mul0r.
Qed.

Lemma best_are_candidates m cells bound :
  (m <= n)%N -> rate <= m%:R -> misses_at_most cells rate bound ->
  rate * (1 - bound - cells%:R / N%:R)
  <= \E_(ticks : Ticks) (\sum_(j < n | j < m) candidate ticks j)%N%:R.
Proof.
move=> m_le rate_le misses; have rate_in : 0 < rate <= m%:R by rewrite rate_gt0.
have /fin_all_exists2[share /misses few used] := fun l => quota_is_nearly_used l m_le rate_in.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
apply: le_trans (_ : \sum_l (1 - share l) * (rate / N%:R) <= _).
  rewrite -mulr_suml sumrB sumr_const card_ord mulrCA ler_pmul2l // ler_pdivl_mulr //.
  by rewrite mulrBl divfK ?gt_eqF // mulrBl mul1r -addrA -opprD ler_sub.
rewrite mean_candidates //; apply: ler_sum => l _.
by rewrite ler_pdivl_mulr ?ltr0Sn // mulrC mulrCA -rate_per_tick; apply: used.
Qed.
End Candidates.
