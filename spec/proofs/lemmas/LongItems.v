(** Lemma 11. Given the items seen by a round, each is as likely to have come in one round so far as
    in another. An item that drops out of the tentative set between two rounds is displaced by
    later ones. Those make up a small share of the set, and so they displace few long items. *)
From Tempsec Require Import Model Expectation Order Rules SlotRuns Renumbering Backward.
From Tempsec Require Import LemmaModel Rounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma expectation_by_then n N (h l : 'I_N) (j : 'I_n) g : (h <= l)%N -> is_known_from l.+1 g ->
  \E_(ticks : {ffun 'I_n -> 'I_N}) (g ticks * (ticks j <= h)%N%:R) =
  (\E_(ticks : {ffun 'I_n -> 'I_N}) (g ticks * (ticks j <= l)%N%:R)) * (h.+1%:R / l.+1%:R).
Proof.
move=> sooner known; rewrite (expectation_reshuffle l) -expectationMr;
  apply: eq_expectation => ticks.
rewrite -chance_below // -(expectation_draw _ j (fun x : 'I_l.+1 => (x < h.+1)%N%:R)) ?card_ord //.
rewrite -expectationMl; apply: eq_expectation => early.
rewrite (known _ _ (@reshuffle_agrees _ _ _ _ _)) -mulrA -natrM ffunE; congr (_ * _%:R).
by case: (ticks j) => x ? /=; case: ifP => /=; lia.
Qed.

Section Displaced.
Variables (n : nat) (length : 'I_n -> rational) (place : 'I_n -> 'I_n).
Hypotheses (length_gt0 : forall j, 0 < length j) (place_inj : injective place).

Definition length_of (P : pred 'I_n) := \sum_(j | P j) length j.
Definition prefix_of (seen : pred 'I_n) budget j :=
  seen j && (length_of (fun i => seen i && (place i < place j)%N) < budget).

Lemma ler_length (P Q : pred 'I_n) : subpred P Q -> length_of P <= length_of Q.
Proof.
move=> within; rewrite /length_of big_mkcond [leRHS]big_mkcond; apply: ler_sum => j _.
by case: ifP => [/within-> // | _]; case: ifP => // _; apply: ltW.
Qed.

Lemma length_ge0 P : 0 <= length_of P.
Proof. by apply: sumr_ge0 => j _; apply: ltW. Qed.

Lemma prefix_is_ahead seen budget i j : prefix_of seen budget i ->
  seen j -> ~~ prefix_of seen budget j -> (place i < place j)%N.
Proof.
case/andP=> _ short is_seen; apply: contraR; rewrite -leqNgt /prefix_of is_seen => ahead.
by apply/(le_lt_trans _ short)/ler_length => k /andP[-> /leq_trans->].
Qed.

Lemma prefix_fills_budget (seen : pred 'I_n) budget j :
  seen j -> ~~ prefix_of seen budget j -> budget <= length_of (prefix_of seen budget).
Proof.
move=> is_seen out; pose left_out i := seen i && ~~ prefix_of seen budget i.
case: (@arg_minnP _ j left_out (fun i => place i)) => [|k /andP[k_seen]]; first exact/andP.
rewrite {1}/prefix_of k_seen -leNgt => /le_trans full first;
  apply/full/ler_length => i /andP[i_seen].
by apply: contraLR => i_out; rewrite -leqNgt first // /left_out i_seen.
Qed.

Lemma few_are_displaced (early seen : pred 'I_n) small large least
    (set := prefix_of seen large) :
  subpred early seen -> small <= large -> 0 <= large -> 0 <= least ->
  (\sum_j [&& prefix_of early small j, ~~ set j & (least <= length j)%R])%N%:R * least
  <= least + large * (length_of (fun j => set j && ~~ early j) / length_of set).
Proof.
move=> within ordered large_ge0 least_ge0.
pose dropped j := [&& prefix_of early small j, ~~ set j & least <= length j].
rewrite -/(\sum_j dropped j)%N; case: (pickP dropped) => [some is_dropped | none]; last first.
  rewrite big1 => [|j _]; last by rewrite none.
  by rewrite mul0r addr_ge0 // mulr_ge0 // divr_ge0 ?length_ge0.
case: (arg_maxnP (fun j => place j) is_dropped) => worst /[dup] worst_dropped.
case/and3P=> /andP[/within is_seen short] out _ last.
have full := prefix_fills_budget is_seen out; rewrite -/set in full.
have : length_of (fun j => set j && early j) + (\sum_(j | j != worst) dropped j)%N%:R * least
  <= large.
  apply/(le_trans _ ordered)/(le_trans _ (ltW short)).
  rewrite natr_sum mulr_suml /length_of big_mkcond [X in _ + X]big_mkcond [leRHS]big_mkcond.
  rewrite -big_split; apply: ler_sum => j _ /=; have := length_gt0 j.
  case: (boolP (dropped j)) => [/[dup] /last /= + /and3P[/andP[-> _] /negbTE-> ?] | _] /=.
    by rewrite ltn_neqAle val_eqE (inj_eq place_inj) => ->; case: eqP => _ /=; lra.
  rewrite mul0r if_same addr0; case: andP => [[/prefix_is_ahead-> // ->] // | _].
  by case: ifP => // _ /ltW.
rewrite [in X in _ -> X](bigD1 worst) //= worst_dropped natrD mulrDl mul1r ler_add2l.
have := length_ge0 (fun j => set j && early j); have := length_ge0 (fun j => set j && ~~ early j).
have large_gt0 : 0 < large by apply/(lt_le_trans _ ordered)/(le_lt_trans _ short)/length_ge0.
rewrite mulrA ler_pdivl_mulr ?(lt_le_trans large_gt0) //.
move: full; rewrite [length_of set](bigID early) /= -!/(length_of _).
by move: (length_of _) (length_of _) (_ * least); clear; nra.
Qed.
End Displaced.

Section LongItems.
Variables (n N B : nat) (item : 'I_n -> Contract) (gamma alpha : rational).
Hypotheses (items : valid item (lengths_item gamma)) (alpha_ge0 : 0 <= alpha).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Let length j := Contract.duration (item j).
Let length_gt0 j : 0 < length j. Proof. by case/and3P: (items.2 j) => _ /andP[]. Qed.

Theorem long_items_were_hardly_likelier (h l : 'I_N) (i : nat) : (h + i)%N = l ->
  \E_(ticks : Ticks) (long_tentatives item B alpha i ticks h)%:R
  <= \E_(ticks : Ticks) (long_tentatives item B alpha i ticks l)%:R + (alpha * B%:R + 1) / h.+1%:R.
Proof.
have load_ge0 := mulr_ge0 alpha_ge0 (ler0n _ B).
case: (posnP i) => [-> | i_gt0 lE].
  by rewrite addn0 => /ord_inj->; rewrite ler_addl divr_ge0 ?addr_ge0 ?ler0n.
have sooner : (h <= l)%N by rewrite -lE leq_addr.
have N_gt0 : (0 < N)%N := leq_ltn_trans (leq0n _) (ltn_ord l).
have draws : (0 < #|{: Ticks}|)%N by rewrite draws_gt0 ?card_ord.
have [place place_inj placeE] := numbering_exists (ranks_by_density items).
pose least : rational := i%:R / N%:R; have least_gt0 : 0 < least by rewrite divr_gt0 ?ltr0n.
pose budget (k : 'I_N) := alpha * time k * B%:R.
pose set (k : 'I_N) (ticks : Ticks) := prefix_of length place (fun j => ticks j <= k)%N (budget k).
have known (k : 'I_N) s t : agree_from k.+1 s t -> set k s =1 set k t.
  move=> /agree_seen/(_ (leqnn _))/setP same j; have := same j; rewrite /set /prefix_of !inE => ->.
  by congr (_ && (_ < _)); apply: eq_bigl => o; have := same o; rewrite !inE => ->.
pose long k ticks j : rational := (set k ticks j && (least <= length j))%:R.
have seen_anyway k ticks j : long k ticks j * (ticks j <= k)%N%:R = long k ticks j.
  by rewrite /long /set /prefix_of; case: (ticks j <= k)%N; rewrite ?mulr1 ?mulr0.
have meanE k : \E_(ticks : Ticks) (long_tentatives item B alpha i ticks k)%:R
    = (\E_(ticks : Ticks) \sum_j long k ticks j) / k.+1%:R.
  under eq_expectation do rewrite natr_sum.
  rewrite !expectation_sum mulr_suml; apply: eq_bigr => j _.
  under [in RHS]eq_expectation do rewrite -seen_anyway.
  rewrite -expectation_at_tick => [|s t /known same]; last by rewrite /long same.
  apply: eq_expectation => ticks; rewrite (mem_greedy_set _ items) -natrM mulnb andbC.
  by under eq_bigl do rewrite placeE.
pose part ticks j := (set l ticks j)%:R * length j / length_of length (set l ticks).
have late : \E_(ticks : Ticks) \sum_j (part ticks j - part ticks j * (ticks j <= h)%N%:R)
    <= 1 - h.+1%:R / l.+1%:R.
  apply: le_trans (_ : (\E_(ticks : Ticks) \sum_j part ticks j) * (1 - h.+1%:R / l.+1%:R) <= _).
    rewrite !expectation_sum mulr_suml; apply: ler_sum => j _.
    rewrite expectationB mulrBr mulr1 (expectation_by_then j sooner) => [|s t /known same].
      rewrite ler_sub // ler_wpmul2r ?divr_ge0 ?ler0n // ler_expectation // => ticks.
      by rewrite /part {1 3}/set /prefix_of; case: (ticks j <= l)%N; rewrite ?mulr1 ?mul0r.
    by rewrite /part same /length_of (eq_bigl _ _ same).
  apply: ler_pimull; first by rewrite subr_ge0 ler_pdivr_mulr ?ltr0Sn ?mul1r ?ler_nat.
  rewrite -[leRHS](expectation_const _ draws); apply: ler_expectation => ticks.
  rewrite -mulr_suml; under eq_bigr do rewrite mulr_natl mulrb.
  rewrite -big_mkcond -/(length_of _ _).
  by case: (eqVneq (length_of length (set l ticks)) 0) => [-> | /mulfV->]; rewrite ?mul0r.
have stayed : \E_(ticks : Ticks) \sum_j long l ticks j * (ticks j <= h)%N%:R
    = (\E_(ticks : Ticks) \sum_j long l ticks j) / l.+1%:R * h.+1%:R.
  rewrite mulrAC -mulrA !expectation_sum mulr_suml; apply: eq_bigr => j _.
  rewrite (expectation_by_then j sooner) => [|s t /known same]; last by rewrite /long same.
  by under eq_expectation do rewrite seen_anyway.
have budget_ge0 : 0 <= budget l by rewrite /budget mulrAC mulr_ge0 // ltW // time_gt0.
rewrite (meanE h) (meanE l) (ler_pdivr_mulr _ _ (ltr0Sn _ h)) [leRHS]mulrDl -stayed.
rewrite divfK ?pnatr_eq0 // -ler_subl_addl.
rewrite -(ler_pmul2r least_gt0) [leRHS]mulrDl mul1r [leRHS]addrC.
have -> : alpha * B%:R * least = budget l * (1 - h.+1%:R / l.+1%:R).
  rewrite /budget /time /least -lE -addSn natrD; field.
  by rewrite -mulrS -natrD !pnatr_eq0 -!lt0n N_gt0.
apply: le_trans (ler_add (lexx _) (ler_wpmul2l budget_ge0 late)).
rewrite -expectationB -expectationMr -expectationMl -[X in _ <= X + _](expectation_const _ draws).
rewrite -expectationD; apply: ler_expectation => ticks.
have -> : \sum_j (part ticks j - part ticks j * (ticks j <= h)%N%:R) =
    length_of length (fun j => set l ticks j && ~~ (ticks j <= h)%N)
      / length_of length (set l ticks).
  rewrite mulr_suml [RHS]big_mkcond; apply: eq_bigr => j _; rewrite /part.
  by move: (length_of _ _) => total; case: (set l ticks j); case: (ticks j <= h)%N => /=; lra.
apply: le_trans (@few_are_displaced _ _ _ length_gt0 place_inj (fun j => ticks j <= h)%N _
  (budget h) _ _ (fun j early => leq_trans early sooner) _ budget_ge0 (ltW least_gt0)).
  rewrite ler_pmul2r // -sumrB natr_sum; apply: ler_sum => j _.
  rewrite /long -/(set h ticks) -/(set l ticks) -natrM ler_subl_addr -natrD ler_nat.
  have : set h ticks j -> (ticks j <= h)%N by case/andP.
  by case: (set h _ j); case: (set l _ j); case: (least <= _);
    case: (ticks j <= h)%N => // /(_ isT).
by rewrite /budget ler_wpmul2r ?ler0n // ler_wpmul2l // ler_wpmul2r ?invr_ge0 ?ler0n ?ler_nat.
Qed.
End LongItems.
