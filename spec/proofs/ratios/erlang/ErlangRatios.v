(** Theorem B: Algorithm 1 loses Erlang's share of OPT*, and a share more that vanishes with γ.
    The paper's Theorem 4 follows. *)
From Tempsec Require Import Model Expectation FineGrids Order Rules SlotRuns.
From Tempsec Require Import ErlangBounds ErlangFormula Shortfall BestPlan Renumbering.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section ErlangRatios.
Variables (n B : nat) (gamma : rational) (item : 'I_n -> Contract).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Hypothesis items_valid : valid item (identical_item gamma).
Notation earned := (expected_value item (scale_identical^~ (slots gamma B))).
Notation relaxation := (@identical_relaxation n gamma B).
Notation span := (gamma * ceil (1 / gamma)).
Let rate := B%:R / gamma.
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.

Let value_ge0 j : 0 <= Contract.value (item j).
Proof. by case/andP: (items_valid.2 j) => /and3P[]. Qed.

Let worth_ge0 x : relaxation x -> 0 <= worth item x.
Proof. by case=> unit _; apply: sumr_ge0 => j _; rewrite mulr_ge0 //; case/andP: (unit j). Qed.

Let span_is_near_1 : 1 <= span <= 1 + gamma. Proof. exact: whole_turns_span. Qed.

(** [K] is how many items OPT* may take, and [w] for how many ticks an item holds. *)
Lemma best_taken_on_grid N w K missed : (0 < N)%N -> w%:R <= gamma * N%:R ->
  K%:R = B%:R * ceil (1 / gamma) -> (B <= K)%N -> 0 <= missed -> misses_at_most 200 rate missed ->
  let ratio := (1 - erlang B - missed) / span - erlang_grid_error n gamma B / N%:R in 0 < ratio ->
  (minn n K)%:R * ratio <= \E_(ticks : {ffun 'I_n -> 'I_N}) best_taken w B K rate ticks.
Proof.
move=> N_gt0 short KE B_le missed_ge0 misses ratio positive.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have span_gt0 : 0 < span by lra.
have rateE : rate * span = K%:R by rewrite KE mulrA divfK ?gt_eqF.
have rate_le : rate <= K%:R by nra.
have [B_ge1 n_ge0] : 1 <= B%:R :> rational /\ 0 <= n%:R :> rational by rewrite ler1n ler0n.
rewrite -(ler_nat rational_numDomainType) in B_le.
have fine : rate < N%:R.
  have : (1 - erlang B - missed) / span <= 1.
    by rewrite ler_pdivr_mulr //; have := erlang_ge0 B_gt0; lra.
  move: positive; rewrite subr_gt0 => /lt_le_trans/[apply].
  by rewrite ltr_pdivr_mulr // /erlang_grid_error -KE; nra.
have load : w%:R * (rate / N%:R) <= B%:R.
  by rewrite mulrA ler_pdivr_mulr // mulrA ler_pdivr_mulr //; nra.
have many m : (K <= m <= n + K)%N ->
    K%:R * ratio <= \E_(ticks : {ffun 'I_m -> 'I_N}) best_taken w B K rate ticks.
  case/andP=> K_le; rewrite -(ler_nat rational_numDomainType) natrD => m_le.
  apply: le_trans (best_taken_of_many N_gt0 rate_gt0 K_le rate_le fine B_gt0 load misses).
  rewrite /ratio mulrBr -{1}rateE -mulrA [span * _]mulrC divfK ?gt_eqF // /erlang_grid_error -KE.
  suff : rate * (200 + B%:R * rate) + K%:R * m%:R ^+ 2
      <= K%:R * (200 + 2 * (n%:R + K%:R) ^+ 2).
    by rewrite -(@ler_pmul2r _ N%:R^-1) ?invr_gt0 //; lra.
  have : m%:R ^+ 2 <= (n%:R + K%:R) ^+ 2 :> rational.
    by have := ler0n rational_numDomainType m; nra.
  have : B%:R * rate <= (n%:R + K%:R) ^+ 2 by nra.
  have : 0 <= B%:R * rate by nra.
  by move: (B%:R * rate) (m%:R ^+ 2) (_ ^+ 2) => a b c; nra.
case: leqP => [few | /ltnW more]; last by rewrite many // more leq_addr.
by apply: best_taken_of_few => //; rewrite many // leqnn leq_addl.
Qed.

Lemma ratio_on_grid missed N x : 0 <= missed -> misses_at_most 200 rate missed ->
  (0 < N)%N -> relaxation x ->
  ((1 - erlang B - missed) / span - erlang_grid_error n gamma B / N%:R) * worth item x <= earned N.
Proof.
move=> missed_ge0 misses N_gt0 solves.
have [|better [accepted [ranks rule ->]]] :=
    @scale_identical_follows_the_rules n N B _ item _ _ _ uniform_is_quantile gamma_gt0.
  by split=> [|j]; [exact: items_valid.1 | case/andP: (items_valid.2 j)].
set ratio := _ - _ / N%:R; case: (lerP ratio 0) => [vacuous | positive].
  apply: le_trans (mulr_le0_ge0 vacuous (worth_ge0 solves)) _.
  by apply: expectation_ge0 => ticks; apply: sumr_ge0.
have [w [wE short _]] := floorP (mulr_ge0 (ltW gamma_gt0) (ler0n _ N)).
have [turns [turnsE _ _]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
have KE : (B * turns)%:R = B%:R * ceil (1 / gamma) by rewrite natrM turnsE.
have B_le : (B <= B * turns)%N.
  by rewrite leq_pmulr // -(ltr0n rational_numDomainType) -turnsE; nra.
apply: (value_from_best_taken (K := B * turns) N_gt0 gamma_gt0 wE value_ge0 _ ranks rule
  (ltW positive)).
- by move=> j; case/andP: (items_valid.2 j) => _ /eqP.
- exact: leq_trans B_le.
- exact: best_taken_on_grid.
- exact: solves.1.
- by rewrite KE; exact: solves.2.
Qed.

(** * On a grid of N ticks *)

(** For any s ≥ √(γ/B). *)
Theorem algorithm_1_loses_erlangs_share s N x : 0 <= s -> gamma <= B%:R * s ^+ 2 -> (0 < N)%N -> relaxation x ->
  ((1 - erlang B - 9 / 4 * s) / span - erlang_grid_error n gamma B / N%:R) * worth item x
  <= earned N.
Proof.
move=> s_ge0 root; apply: ratio_on_grid; first lra.
apply: misses_at_most_root => //; first lra.
by rewrite mulrAC ler_pdivl_mulr //; lra.
Qed.

Theorem erlang_ratio_on_grid N x : (0 < N)%N -> relaxation x ->
  (erlang_ratio gamma B - erlang_grid_error n gamma B / N%:R) * worth item x <= earned N.
Proof.
move=> N_gt0 solves; have misses := misses_at_most_above 12 (isT : 0 < 200)%N rate_gt0.
apply: le_trans (ratio_on_grid (missed_above_ge0 _ _ (ltW rate_gt0)) misses N_gt0 solves).
apply: (ler_wpmul2r (worth_ge0 solves)); rewrite ler_add2r /erlang_ratio -/rate.
move: (missed_above _ _ _) (erlang_above _ _ _) (erlang_le_above B_gt0 12 1000).
by move=> missed lost above; rewrite ler_wpmul2r ?invr_ge0; lra.
Qed.

(** * As N grows *)

Let in_the_limit := competitive_from_grids (relaxation := relaxation) (earned := earned)
  value_ge0 (fun x => @proj1 _ _).

Theorem erlang_ratio_is_competitive : competitive item (erlang_ratio gamma B) relaxation earned.
Proof. exact: in_the_limit (lexx _) erlang_ratio_on_grid. Qed.

Lemma competitive_near_erlang ratio s : 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  ratio <= 1 - erlang B - 9 / 4 * s - gamma -> competitive item ratio relaxation earned.
Proof.
move=> s_ge0 root below; apply: (in_the_limit _ (fun N x => algorithm_1_loses_erlangs_share s_ge0 root)).
rewrite ler_pdivl_mulr; last lra.
by have := erlang_ge0 B_gt0; case: (lerP ratio 0); nra.
Qed.

(** For any u ≥ 1/√B and s ≥ √(γ/B). The paper subtracts a further O(1/B). *)
Theorem theorem_4 u s : 0 <= u -> 1 <= B%:R * u ^+ 2 -> 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  competitive item (1 - 4 * u - 41 / 2 * s - 3 * gamma) relaxation earned.
Proof.
move=> u_ge0 /(erlang_le_inverse_root B_gt0 u_ge0) small s_ge0 root.
by apply: (competitive_near_erlang s_ge0 root); lra.
Qed.
End ErlangRatios.

Theorem ratio_tends_to_erlang (B : nat) (loss : rational) : (0 < B)%N -> 0 < loss ->
  exists2 gamma0, 0 < gamma0 & forall gamma n (item : 'I_n -> Contract),
  0 < gamma <= gamma0 -> valid item (identical_item gamma) ->
  competitive item (1 - erlang B - loss) (identical_relaxation gamma B)
    (expected_value item (scale_identical^~ (slots gamma B))).
Proof.
move=> B_gt0 loss_gt0; pose s := loss / 4; have s_gt0 : 0 < s by rewrite /s; lra.
exists (Num.min s (s ^+ 2)) => [|gamma n item]; first by rewrite lt_minr s_gt0 exprn_gt0.
rewrite le_minr => /and3P[gamma_gt0 small smaller] items_valid.
apply: (competitive_near_erlang gamma_gt0 B_gt0 items_valid (ltW s_gt0)).
  by rewrite (le_trans smaller) // ler_pemull ?sqr_ge0 ?ler1n.
by move: small; rewrite /s; lra.
Qed.
