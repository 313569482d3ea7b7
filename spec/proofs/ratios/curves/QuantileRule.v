(** Algorithm 1 with the quantile rule. Candidates come at a steady rate in shares of the arrivals,
    so the load follows the curve's slope. The whole horizon is one stretch at the peak load, or
    each piece is a stretch of its own. *)
From Tempsec Require Import Model FineGrids Feasibility Optimum IdenticalItems.
From Tempsec Require Import ErlangBounds ErlangFormula Shortfall Stretches GridRatio.
From Tempsec Require Import CurveModel Curves QuantileBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section QuantileRule.
Variables (curve : seq point) (gamma : rational) (B : nat).
Hypotheses (valid_curve : is_curve curve) (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Notation T := (quantile curve).
Let quantiles := curve_has_quantiles valid_curve.
Let rate := B%:R / gamma.
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.

Section Losses.
Variable erlang_of : rational -> rational.
Hypothesis above : forall load, 0 < load -> erlang_at load B <= erlang_of load.
Notation lost_in := (lost_in_piece gamma B erlang_of).

Lemma loses_at_peak : loses_at_most T gamma B (lost_at_peak curve gamma B erlang_of) (B%:R * rate).
Proof.
have mass_gt0 := window_mass_gt0 valid_curve gamma_gt0.
apply: (loses_no_more gamma_gt0 B_gt0 _ (above (mulr_gt0 rate_gt0 mass_gt0))).
by apply: (loses_erlangs_share quantiles) => // u v; apply: within_window_mass.
Qed.

Lemma piece_has_windows p q : (p, q) \in pieces curve ->
  has_windows T gamma p.2 q.2 (slope p q * gamma).
Proof.
case/(on_piece valid_curve)=> /slopeP[_ _ slope_ge0 _] _ _ mirrored u v /mirrored ? /mirrored ?.
by move/(ler_wpmul2l slope_ge0); lra.
Qed.

Lemma rising_piece p q : precedes p q -> p.2 < q.2 -> 0 < slope p q.
Proof. by case/andP=> ? _ ?; rewrite divr_gt0 ?subr_gt0. Qed.

Lemma lost_by_piece_ge0 : 0 <= lost_by_piece curve gamma B erlang_of.
Proof.
have least p q : (p, q) \in pieces curve -> (if p.2 < q.2 then gamma else 0) <= lost_in (p, q).
  case/(on_piece valid_curve)=> /rising_piece steep _ _ _ /=; case: ifP => // rising.
  have load_gt0 : 0 < slope p q * B%:R by rewrite mulr_gt0 ?steep ?ltr0n.
  by have := erlang_in_unit B load_gt0; have := above load_gt0; nra.
have [|p [q [listed ?]]] := @piece_of_share _ valid_curve 1; first lra.
rewrite subr_ge0 sum_overE (big_rem _ listed) ler_paddr //.
  by rewrite big_seq sumr_ge0 // => -[a b] /mem_rem/least; case: ifP => _; lra.
by have := least _ _ listed; rewrite ifT //; lra.
Qed.

(** [m] and [m'] are the ticks until the piece starts and ends. The first cut is free. *)
Lemma lost_during_piece N p q m m' : rate < N%:R -> (p, q) \in pieces curve -> p.2 < q.2 ->
  m%:R <= p.2 * N%:R < m.+1%:R -> m'%:R <= q.2 * N%:R < m'.+1%:R -> (m' <= N)%N ->
  lost_until T gamma B N m' + (p.2 == 0)%:R * B%:R
  <= lost_until T gamma B N m + rate * (lost_in (p, q) + (1 + B%:R * rate) / N%:R).
Proof.
move=> fine listed rising /andP[m_le m_gt] /andP[m'_le m'_gt] inside.
have N_gt0 := lt_trans rate_gt0 fine.
have [/rising_piece/(_ rising) steep _ _ _] := on_piece valid_curve listed.
have /subnKC : (m <= m')%N.
  rewrite -ltnS -(ltr_nat rational_numDomainType) (le_lt_trans m_le) //.
  by rewrite (lt_trans _ m'_gt) ?ltr_pmul2r.
move: (m' - m)%N => b m'E; rewrite -m'E in m'_le inside *.
have := lost_in_stretch quantiles gamma_gt0 B_gt0 fine inside m_gt m'_le (mulr_gt0 steep gamma_gt0)
  (piece_has_windows listed).
rewrite /= rising [_ * (slope p q * _)]mulrCA (divfK (lt0r_neq0 gamma_gt0)) -/rate.
have load_gt0 : 0 < slope p q * B%:R by rewrite mulr_gt0 ?ltr0n.
have cut : ((0 < m) * B)%N%:R + (p.2 == 0)%:R * B%:R <= rate * gamma.
  rewrite (divfK (lt0r_neq0 gamma_gt0)) -natrM -natrD ler_nat -mulnDl -[leqRHS]mul1n leq_mul2r orbC.
  by case: eqP m_le => [-> | _ _]; rewrite ?addn0 ?leq_b1 // mul0r lern0 => /eqP->.
have [share_le share_le1] : b%:R / N%:R <= q.2 - p.2 + N%:R^-1 /\ b%:R / N%:R <= 1 :> rational.
  rewrite !ler_pdivr_mulr // mul1r ler_nat mulrDl mulVf ?gt_eqF //.
  split; last exact: leq_trans (leq_addl _ _) inside.
  by move: m'_le m_gt; rewrite natrD mulrSr; lra.
have small : 0 <= B%:R * rate / N%:R by rewrite divr_ge0 ?mulr_ge0 ?ler0n ?invr_ge0 ?ltW.
suff /(ler_wpmul2l (ltW rate_gt0)) :
    b%:R / N%:R * (erlang_at (slope p q * B%:R) B + B%:R * rate / N%:R)
    <= (q.2 - p.2) * erlang_of (slope p q * B%:R) + N%:R^-1 + B%:R * rate / N%:R by lra.
have : 0 <= N%:R^-1 :> rational by rewrite invr_ge0 ltW.
move: (erlang_in_unit B load_gt0) (above load_gt0) share_le share_le1 small rising.
move: (erlang_at _ _) (erlang_of _) (b%:R / N%:R : rational) (B%:R * rate / N%:R).
by move: (N%:R^-1 : rational); clear; nra.
Qed.

Lemma loses_by_piece : loses_at_most T gamma B (lost_by_piece curve gamma B erlang_of)
  ((size (behead curve))%:R * (1 + B%:R * rate)).
Proof.
have error_ge0 : 0 <= 1 + B%:R * rate by rewrite addr_ge0 // mulr_ge0 ?ler0n ?ltW.
split=> [|| N fine]; [exact: lost_by_piece_ge0 | by rewrite mulr_ge0 ?ler0n |].
have N_gt0 := lt_trans rate_gt0 fine; have [curveE steps lastE] := curveP valid_curve.
suff from p later m : {subset pieces (p :: later) <= pieces curve} -> path precedes p later ->
    (last p later).2 = 1 -> 0 <= p.2 -> m%:R <= p.2 * N%:R < m.+1%:R ->
    lost_until T gamma B N N + (p.2 == 0)%:R * B%:R <= lost_until T gamma B N m
    + rate * (sum_over (pieces (p :: later)) lost_in + (size later)%:R * (1 + B%:R * rate) / N%:R).
  have := from (0, 0) (behead curve) 0%N; rewrite -curveE lastE mul0r lexx ltr01 eqxx.
  move=> /(_ (fun=> id) steps erefl isT isT); have := lost_until0 T gamma B N.
  have : rate * gamma = B%:R by rewrite divfK ?gt_eqF.
  by rewrite /lost_by_piece -/rate mulr1n; lra.
elim: later p m => [|q rest IH] p m.
  move=> _ _ /= ->; rewrite mul1r ler_nat ltr_nat ltnS -eqn_leq oner_eq0 => _ /eqP->.
  by rewrite /sum_over /=; lra.
move=> listed /andP[/andP[_ level] {}steps] ends p_ge0 at_p.
have q_ge0 := le_trans p_ge0 level.
have {}IH m' := IH q m' (fun piece later => listed piece (@mem_behead _ (_ :: _) _ later)) steps
  ends q_ge0.
rewrite -[sum_over _ _]/(lost_in (p, q) + sum_over (pieces (q :: rest)) lost_in).
rewrite [size _]/= mulrSr; move: level; rewrite le_eqVlt => /predU1P[level | rising].
  have := IH m; rewrite [lost_in _]/= -level ltxx => /(_ at_p).
  by have := mulr_ge0 (ltW rate_gt0) (divr_ge0 error_ge0 (ltW N_gt0)); lra.
have [m' [_ low high]] := floorP (mulr_ge0 q_ge0 (ltW N_gt0)).
have at_q : m'%:R <= q.2 * N%:R < m'.+1%:R by rewrite low.
have inside : (m' <= N)%N.
  rewrite -(ler_nat rational_numDomainType) (le_trans low) // ger_pmull // -ends.
  by case/andP: (line_below_last 0 steps) => /le_trans; apply.
have := lost_during_piece fine (listed _ (mem_head _ _)) rising at_p at_q inside.
by have := IH m' at_q; rewrite (gt_eqF (le_lt_trans p_ge0 rising)) mul0r; lra.
Qed.
End Losses.

Variables (n : nat) (item : 'I_n -> Contract).
Hypothesis items_valid : valid item (identical_item gamma).
Notation setting := (slots_under (cdf curve) gamma B).
Notation earned := (expected_value_under item T (scale_identical^~ setting)).
Notation earns_on_grids lost missed := (forall N x, (0 < N)%N -> identical_relaxation gamma B x ->
  ((1 - lost - missed) / (gamma * ceil (1 / gamma))
   - (size curve)%:R * erlang_grid_error n gamma B / N%:R) * worth item x <= earned N).

Lemma quantile_rule_on_grid erlang_of missed :
  (forall load, 0 < load -> erlang_at load B <= erlang_of load) ->
  0 <= missed -> misses_at_most 200 rate missed ->
  earns_on_grids (lost_at_peak curve gamma B erlang_of) missed /\
  earns_on_grids (lost_by_piece curve gamma B erlang_of) missed.
Proof.
move=> above missed_ge0 misses; have := one_stretch_errs_little n gamma_gt0 B_gt0.
have -> : size curve = (size (behead curve)).+1 by case: (curve) valid_curve.
have := sqr_ge0 (n%:R + B%:R * ceil (1 / gamma)); have := mulr_ge0 (ler0n _ B) (ltW rate_gt0).
rewrite -/rate [(size _).+1%:R]mulrSr.
have := ler0n rational_numDomainType (size (behead curve)) => ? ? ? ?.
split; apply: (ratio_on_grid gamma_gt0 B_gt0 items_valid quantiles _ _ missed_ge0 misses).
- exact: loses_at_peak.
- by nra.
- exact: loses_by_piece.
- by nra.
Qed.

Let with_root s (s_ge0 : 0 <= s) root :=
  quantile_rule_on_grid (fun load _ => lexx (erlang_at load B))
  (mulr_ge0 (divr_ge0 (ler0n _ 9) (ler0n _ 4)) s_ge0)
  (misses_at_most_root_of 200 gamma_gt0 B_gt0 s_ge0 root).

Theorem loses_erlangs_share_of_the_peak s : 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  earns_on_grids (lost_at_peak curve gamma B (erlang_at^~ B)) (9 / 4 * s).
Proof. by move=> s_ge0 root; apply: (with_root s_ge0 root).1. Qed.

Theorem loses_erlangs_share_of_each_piece s : 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  earns_on_grids (lost_by_piece curve gamma B (erlang_at^~ B)) (9 / 4 * s).
Proof. by move=> s_ge0 root; apply: (with_root s_ge0 root).2. Qed.

Theorem quantile_ratio_is_competitive :
  let ratio := quantile_ratio curve gamma B in
  competitive item ratio (identical_relaxation gamma B) earned /\
  competitive_against (expected_optimum_under item T setting) ratio earned.
Proof.
suff earns : competitive item (quantile_ratio curve gamma B) (identical_relaxation gamma B) earned.
  split; first exact: earns.
  exact: competitive_against_optimum (identical_relaxes quantiles gamma_gt0 items_valid) earns.
have [at_peak by_piece] :=
  quantile_rule_on_grid (fun load positive => erlang_at_le_above B positive 12 1000)
  (missed_above_ge0 12 200 (ltW rate_gt0)) (misses_at_most_above 12 (isT : 0 < 200)%N rate_gt0).
have in_the_limit := competitive_from_grids (identical_value_ge0 items_valid)
  (relaxation := identical_relaxation gamma B) (earned := earned) (fun x => @proj1 _ _) (lexx _).
rewrite /quantile_ratio /Order.min.
by case: ifP => _; apply: in_the_limit; [exact: at_peak | exact: by_piece].
Qed.
End QuantileRule.
