(** If each tick has an offer with chance [p], independently, no plan loses much less than Erlang's
    share. None takes more than B items beyond the plan that takes what fits, whichever holders that
    starts among; so draw them from its stationary distribution. *)
From Tempsec Require Import Model ErlangBounds ErlangFormula Admission LossSystem.
Set Implicit Arguments.
Unset Strict Implicit.

Section LeastLoss.
Variables (N w B : nat) (holds : rel nat).
Hypothesis lasting : forall i l, i < l < N -> l <= i + w -> holds i l.

Lemma fill_or_refuse later offers :
  count id (fill w B later offers) + refused w B later offers = count id offers + count id later.
Proof.
elim: offers => [|offer rest IH] /=; first exact: addn0.
by rewrite addnACA IH addnA; case: offer; case: has_room.
Qed.

Lemma drop_fill later offers l : l < size offers ->
  let rest := drop l.+1 (fill w B later offers) in
  drop l (fill w B later offers) = (bit offers l && has_room w B rest) :: rest.
Proof. by elim: offers l => // offer rest IH [|l] /=; [rewrite drop0 | apply: IH]. Qed.

Lemma fill_takes_most later offers : size offers = N ->
  most_taken N holds B offers <= count id (fill w B later offers).
Proof.
move=> sizeE; have [plan room ->] := most_takenP N holds B offers.
pose from l := \sum_(i < N | l <= i) (bit plan i && bit offers i).
suff ahead l : from l <= count id (drop l (fill w B later offers)).
  by have := ahead 0; rewrite drop0.
have [left] := ubnP (N - l); elim: left l => // left IH l small.
case: (leqP N l) => [over | below]; first by rewrite /from big_pred0 // => -[i /= ?]; lia.
have split m :
    from l = \sum_(i < N | l <= i <= l + m) (bit plan i && bit offers i) + from (m + l.+1).
  by rewrite [LHS](bigID (fun i : 'I_N => i <= l + m)); congr (_ + _); apply: eq_bigl => i /=; lia.
rewrite drop_fill ?sizeE //=; case: (boolP (has_room _ _ _)) => [_ | full].
  rewrite (split 0) (big_pred1 (Ordinal below)) => [|i]; last by rewrite /= -val_eqE /=; lia.
  by rewrite leq_add ?IH //=; lia.
rewrite (split w) andbF -[drop l.+1 _](cat_take_drop w) count_cat drop_drop add0n.
apply: leq_add; last by apply: IH; lia.
rewrite -leqNgt in full; apply: leq_trans full.
apply: leq_trans (overlapping_ticks_fit (P := fun i => l <= i <= l + w) room _)
  => [|i k ordered ? ?].
  by apply: leq_sum => i _; lia.
by apply: lasting => //; lia.
Qed.

Local Open Scope ring_scope.
Variable p : rational.
Hypotheses (p_ge0 : 0 <= p) (p_lt1 : p < 1).
Notation most := (tossed p N (fun offers => (most_taken N holds B offers)%:R)).

Lemma tossed_count n : tossed p n (fun s => (count id s)%:R) = n%:R * p.
Proof.
elim: n => [|n IH] /=; first by rewrite mul0r.
rewrite mulrSr mulrDl mul1r -IH -[X in _ + X](tossed_const p_ge0 p_lt1 n) -tossedD //.
by apply: eq_tossed => // s _; rewrite /toss /= !natrD; lra.
Qed.

Lemma refusals_are_lost later : (count id later <= B)%N ->
  tossed p N (fun offers => (refused w B later offers)%:R) <= N%:R * p + B%:R - most.
Proof.
move=> few; rewrite ler_subr_addl -tossed_count -[B%:R](tossed_const p_ge0 p_lt1 N) -!tossedD //.
apply: ler_tossed => // offers /(fill_takes_most later) ahead; rewrite -!natrD ler_nat.
by rewrite (leq_trans (leq_add ahead (leqnn _))) // fill_or_refuse leq_add2l.
Qed.

Theorem tossed_loss_ge_erlang : (0 < B)%N -> B%:R <= w.+1%:R * p ->
  most <= N%:R * p + B%:R - N%:R * p * (1 - p) * erlang B.
Proof.
move=> B_gt0 heavy; have total_gt0 := binomial_weights_gt0 p_ge0 p_lt1 w B.
have no_offer : 0 < 1 - p by rewrite subr_gt0.
have last : erlang B * (\sum_(k < B.+1) binomial_weight p w k) <= binomial_weight p w B.
  apply: erlang_le_last_weight => [|k]; first by rewrite ltr0n.
  rewrite -(ler_nat rational_numDomainType) => /(ler_wpmul2r p_ge0) fewer.
  rewrite -(ler_pmul2r no_offer) [leRHS]mulrAC binomial_weight_ratio // mulrAC.
  by rewrite ler_wpmul2r ?binomial_weight_ge0 //; move: heavy fewer; rewrite !mulrSr; lra.
rewrite ler_subr_addr -ler_subr_addl -(ler_pmul2r total_gt0).
apply: le_trans (_ : N%:R * p * ((1 - p) * binomial_weight p w B) <= _).
  by have := ler_wpmul2l (mulr_ge0 (mulr_ge0 (ler0n _ N) p_ge0) (ltW no_offer)) last; lra.
rewrite -steady_refused // binomial_weights_until // -tossedMl //; apply: ler_tossed => // later _.
rewrite /toss ltnS add0n add1n; case: (leqP (count id later) B) => [few | more]; last first.
  by rewrite ltnNge (ltnW more) /=; lra.
rewrite [leRHS]mulr1 (le_trans _ (refusals_are_lost few)) // ler_pimull //.
  by rewrite -(tossed_const p_ge0 p_lt1 N 0) ler_tossed // => s _; apply: ler0n.
by case: ltnP => _ /=; lra.
Qed.
End LeastLoss.
