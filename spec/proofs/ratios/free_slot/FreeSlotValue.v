(** ScaledRule.v, of the translated code. Algorithm 3 rounds its budget up, so it may exceed it by
    one item. Algorithm 1 has α = 1 and rounds down, so it may leave one item's length unused.

    Under the quantile rule, an item holds for at most [peak] times its share of the ticks. To
    stretch every duration and α by that much leaves the tentative items as they are. *)
From Tempsec Require Import Model Order Rules SlotRuns Expectation.
From Tempsec Require Import FreeSlotBounds TickSums FreeChance FreeSlots ScaledRule.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FreeSlotValue.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypothesis gamma_gt0 : 0 < gamma.
Hypothesis B_gt0 : (0 < B)%N.

Let B_positive : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.

Section Lengths.
Variables (T F : rational -> rational) (peak alpha root log : rational).
Hypotheses (quantiles : is_quantile T F) (peaks : has_peak_density T peak) (peak_gt0 : 0 < peak).
Hypotheses (items : valid item (lengths_item gamma)) (alpha_gt0 : 0 < alpha).
Hypothesis rounded : are_rounded_up (peak * gamma) B (peak * alpha) root log.
Variables (N : nat) (x : 'I_n -> rational).
Hypotheses (N_gt0 : (0 < N)%N) (solves : lengths_relaxation item gamma B x).
Notation earned := (expected_value_under item T
  (fun arrivals => scale_lengths arrivals (slots_under F gamma B) alpha) N).

Let longest_gt0 : 0 < peak * gamma. Proof. exact: mulr_gt0. Qed.
Let load_gt0 : 0 < peak * alpha. Proof. exact: mulr_gt0. Qed.
Let log_ge0 : 0 <= log. Proof. by case: rounded. Qed.

Lemma free_slots_earn free error : 0 <= error ->
  is_free_for n N B (peak * gamma) (peak * alpha) (peak * gamma / B%:R) (free - error / N%:R) ->
  (planned_share gamma alpha * (free - 4 / 5 * root / (peak * alpha)) - (n%:R + 1 + error) / N%:R)
  * worth item x <= earned.
Proof.
move=> error_ge0 often_free; have [x_range x_fits] := solves; have [above_root _ _] := rounded.
have [better [accepted [ranked admission ->]]] :=
  scale_lengths_follows_the_rules N B items quantiles alpha.
have value_ge0 j : 0 <= Contract.value (item j) by case/and3P: (items.2 j).
have durations j : 0 < Contract.duration (item j) <= gamma by case/and3P: (items.2 j).
pose length j := peak * Contract.duration (item j).
have range j : 0 < length j <= peak * gamma by rewrite pmulr_rgt0 // ler_pmul2l.
have by_density : ranks_by (fun j => Contract.value (item j) / length j) better.
  case: ranked => ? ? ? merit; split=> // i j /merit.
  by rewrite !invfM ![_ * (peak^-1 * _)]mulrCA ler_pmul2l ?invr_gt0.
pose scale := planned_share gamma alpha.
have scale_ge0 : 0 <= scale by rewrite le_minr ler01 divr_ge0 //; lra.
apply: le_trans (scaled_rule_earns (unused := fun=> 0) (scale := scale) (lost := 0) N_gt0 B_gt0
  load_gt0 above_root error_ge0 often_free value_ge0 range _ by_density _ admission _ _ _ _ x_range
  _ _).
- by rewrite -/scale /worth; lra.
- by move=> _; lra.
- by move=> s t j; apply: peaks; rewrite ?time_in_unit //; have := durations j; lra.
- move=> ticks ticks' j same_tick same; rewrite /is_in_prefix same_tick.
  by under eq_bigl do rewrite same.
- move=> ticks j; rewrite /is_in_prefix -mulr_sumr (divfK (lt0r_neq0 B_positive)).
  by rewrite -(ltr_pmul2l peak_gt0); have := range j; lra.
- by move=> ticks j; rewrite /is_in_prefix -mulr_sumr -(ltr_pmul2l peak_gt0); lra.
- by rewrite scale_ge0 le_minl lexx.
- under eq_bigr do rewrite mulrCA.
  rewrite -mulr_sumr mulrCA -mulrA ler_pmul2l //.
  have : scale <= alpha / (1 + gamma) by rewrite le_minl lexx orbT.
  rewrite ler_pdivl_mulr ?addr_gt0 // => /(ler_wpmul2r (nat_ge0 B)).
  by have := ler_wpmul2l scale_ge0 x_fits; lra.
- by rewrite expectation_const ?card_ord // add0r invr_ge0 ler0n.
Qed.

Theorem few_slots_earn :
  (planned_share gamma alpha * chance_with_few_slots (peak * gamma) B (peak * alpha) root log
   - (n%:R + 3 + log) / N%:R) * worth item x <= earned.
Proof.
have over_ge0 := divr_ge0 (ltW longest_gt0) (nat_ge0 B).
have := free_share_with_few_slots (n := n) N_gt0 B_gt0 longest_gt0 load_gt0 rounded over_ge0.
move/free_slots_earn => earns; apply: le_trans (earns _); last lra.
by rewrite /chance_with_few_slots; lra.
Qed.

Theorem many_slots_earn beta :
  bounds_the_full_share (peak * gamma) B (peak * alpha) root log beta ->
  (planned_share gamma alpha * chance_with_many_slots (peak * gamma) B (peak * alpha) root beta
   - (n%:R + 3 + (n%:R + peak * alpha * log) / root) / N%:R) * worth item x <= earned.
Proof.
move/(free_share_with_many_slots (n := n) N_gt0 B_gt0 longest_gt0 load_gt0 rounded).
move/free_slots_earn => earns; apply: le_trans (earns _).
  by rewrite /chance_with_many_slots; lra.
have [[root_ge0 _] _ _] := rounded.
by rewrite addr_ge0 ?divr_ge0 ?addr_ge0 ?(mulr_ge0 (ltW load_gt0)) ?ler0n.
Qed.
End Lengths.

Theorem identical_items_earn root log N x :
  valid item (identical_item gamma) -> (0 < N)%N -> are_rounded_up gamma B 1 root log ->
  identical_relaxation gamma B x ->
  (free_slot_bound gamma B root log - (n%:R + 3 + log) / N%:R) * worth item x
  <= expected_value item (scale_identical^~ (slots gamma B)) N.
Proof.
move=> [ids identical] N_gt0 /[dup] rounded [above_root log_ge0 above_log] [x_range x_fits].
have items : valid item (lengths_item gamma) by split=> // j; case/andP: (identical j).
have [better [accepted [ranked admission ->]]] :=
  scale_identical_follows_the_rules N B items uniform_is_quantile gamma_gt0.
have value_ge0 j : 0 <= Contract.value (item j) by case/and3P: (items.2 j).
have range j : 0 < Contract.duration (item j) <= gamma by case/and3P: (items.2 j).
have lasts j : Contract.duration (item j) = gamma by case/andP: (identical j) => _ /eqP.
have total (P : pred 'I_n) :
    \sum_(i | P i) Contract.duration (item i) = #|[pred i | P i]|%:R * gamma.
  by rewrite (eq_bigr _ (fun i _ => lasts i)) sumr_const mulr_natl.
have by_density : ranks_by (fun j => Contract.value (item j) / Contract.duration (item j)) better.
  by case: ranked => ? ? ? merit; split=> // i j /merit; rewrite !lasts ler_pmul2r ?invr_gt0.
have c_gt0 := divr_gt0 gamma_gt0 B_positive.
have time_gt0 := @time_gt0 N.
have /andP[turns_ge1 _] := whole_turns_span gamma_gt0.
have turns_gt0 := lt_le_trans ltr01 turns_ge1.
have often_free := free_share_with_few_slots (n := n) N_gt0 B_gt0 gamma_gt0 ltr01 rounded (lexx 0).
apply: le_trans (scaled_rule_earns (unused := fun tick => Num.min 1 (gamma / B%:R / time tick))
  (scale := (gamma * ceil (1 / gamma))^-1) (lost := gamma / B%:R * (1 + log)) N_gt0 B_gt0 ltr01
  above_root _ often_free value_ge0 range _ by_density _ admission _ _ _ _ x_range _ _) => //.
- by rewrite /free_slot_bound /worth invr1 -[1 + 1]/2; lra.
- lra.
- by move=> tick; rewrite le_minl lexx le_minr ler01 ltW // divr_gt0.
- move=> ticks ticks' j same_tick same; rewrite /is_among_best same_tick.
  by congr (_.+1%:R * _ <= _); apply: eq_card => i; rewrite !inE same.
- by move=> ticks j; rewrite /is_among_best total lasts nat_succ; lra.
- move=> ticks j; rewrite /is_among_best total nat_succ mul1r; case: (lerP 1) => _ missed.
    by rewrite subrr mul0r mulr_ge0 ?ler0n ?ltW.
  by rewrite mulrBl [X in _ - X]mulrA !divfK ?lt0r_neq0 //; lra.
- by rewrite invr_ge0 ltW // invf_le1.
- under eq_bigr do rewrite lasts; rewrite -mulr_suml ler_pdivr_mull //.
  by have := ler_wpmul2r (ltW gamma_gt0) x_fits; lra.
- by apply: mean_of_capped_inverse; rewrite ?invf_div.
Qed.
End FreeSlotValue.
