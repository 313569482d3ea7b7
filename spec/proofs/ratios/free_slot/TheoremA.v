(** Theorem A, of the translated code. Algorithm 3 rounds its budget up, so it may exceed it by
    one item. Algorithm 1 has α = 1 and rounds down, so it may leave one item's length unused. *)
From Tempsec Require Import Model Order Rules SlotRuns Expectation.
From Tempsec Require Import GuaranteeA TickSums FreeSlots ScaledRule.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section TheoremA.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypothesis gamma_gt0 : 0 < gamma.
Hypothesis B_gt0 : (0 < B)%N.

Let B_positive : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.

Theorem theorem_A_lengths alpha root log N x :
  valid item (lengths_item gamma) -> 0 < alpha -> (0 < N)%N ->
  is_above_root root (alpha * gamma / B%:R) -> is_above_log log (B%:R / gamma) ->
  lengths_relaxation item gamma B x ->
  (lengths_bound gamma B alpha root log - (n%:R + 3 + log) / N%:R) * worth item x
  <= expected_value item (fun arrivals => scale_lengths arrivals (slots gamma B) alpha) N.
Proof.
move=> items alpha_gt0 N_gt0 above_root above_log [x_range x_fits].
have [better [accepted [ranked admission ->]]] :=
  scale_lengths_follows_the_rules N B items uniform_is_quantile alpha.
have value_ge0 j : 0 <= Contract.value (item j) by case/and3P: (items.2 j).
have range j : 0 < Contract.duration (item j) <= gamma by case/and3P: (items.2 j).
have over_ge0 := divr_ge0 (ltW gamma_gt0) (nat_ge0 B).
pose scale := Num.min 1 (alpha / (1 + gamma)).
have scale_ge0 : 0 <= scale by rewrite le_minr ler01 divr_ge0 //; lra.
apply: le_trans (scaled_rule_earns (unused := fun=> 0) (scale := scale) (lost := 0) N_gt0 B_gt0
  alpha_gt0 over_ge0 above_root above_log value_ge0 range _ ranked admission _ _ _ _ x_range _ _).
- by rewrite /lengths_bound -/scale /worth; lra.
- by move=> _; lra.
- move=> ticks ticks' j same_tick same; rewrite /is_in_prefix same_tick.
  by under eq_bigl do rewrite same.
- by move=> ticks j; rewrite /is_in_prefix (divfK (lt0r_neq0 B_positive)); have := range j; lra.
- by move=> ticks j; rewrite /is_in_prefix; lra.
- by rewrite scale_ge0 le_minl lexx.
- have : scale <= alpha / (1 + gamma) by rewrite le_minl lexx orbT.
  rewrite ler_pdivl_mulr ?addr_gt0 // => /(ler_wpmul2r (nat_ge0 B)).
  by have := ler_wpmul2l scale_ge0 x_fits; lra.
- by rewrite expectation_const ?card_ord // add0r invr_ge0 ler0n.
Qed.

Theorem theorem_A_identical root log N x :
  valid item (identical_item gamma) -> (0 < N)%N ->
  is_above_root root (gamma / B%:R) -> is_above_log log (B%:R / gamma) ->
  identical_relaxation gamma B x ->
  (free_slot_bound gamma B root log - (n%:R + 3 + log) / N%:R) * worth item x
  <= expected_value item (scale_identical^~ (slots gamma B)) N.
Proof.
move=> [ids identical] N_gt0 above_root above_log [x_range x_fits].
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
have time_gt0 (tick : 'I_N) : 0 < time tick by rewrite divr_gt0 ?ltr0n.
have /andP[turns_ge1 _] := whole_turns_span gamma_gt0.
have turns_gt0 := lt_le_trans ltr01 turns_ge1.
rewrite -[gamma]mul1r in above_root.
apply: le_trans (scaled_rule_earns (unused := fun tick => Num.min 1 (gamma / B%:R / time tick))
  (scale := (gamma * ceil (1 / gamma))^-1) (lost := gamma / B%:R * (1 + log)) N_gt0 B_gt0 ltr01
  (lexx 0) above_root above_log value_ge0 range _ by_density admission _ _ _ _ x_range _ _).
- by rewrite /free_slot_bound /worth invr1 -[1 + 1]/2; lra.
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
End TheoremA.
