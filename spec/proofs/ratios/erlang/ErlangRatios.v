(** With uniform arrivals, Algorithm 1 loses Erlang's share of OPT*, and a share more that vanishes
    with γ. The paper's Theorem 4 follows. *)
From Tempsec Require Import Model FineGrids Order IdenticalItems.
From Tempsec Require Import ErlangBounds ErlangFormula Shortfall Stretches GridRatio.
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

Let span_is_near_1 : 1 <= span <= 1 + gamma. Proof. exact: whole_turns_span. Qed.

Lemma uniform_loses_erlangs_share : loses_at_most id gamma B (erlang B) (B%:R * rate).
Proof.
rewrite /erlang -{1}[B%:R](divfK (lt0r_neq0 gamma_gt0)).
exact: (loses_erlangs_share uniform_is_quantile).
Qed.

Let on_grid lost missed (loses : loses_at_most id gamma B lost _) :=
  ratio_on_grid (missed := missed) gamma_gt0 B_gt0
  items_valid uniform_is_quantile loses (one_stretch_errs_little n gamma_gt0 B_gt0).

(** * On a grid of N ticks *)

(** For any s ≥ √(γ/B). *)
Theorem algorithm_1_loses_erlangs_share s N x :
  0 <= s -> gamma <= B%:R * s ^+ 2 -> (0 < N)%N -> relaxation x ->
  ((1 - erlang B - 9 / 4 * s) / span - erlang_grid_error n gamma B / N%:R) * worth item x
  <= earned N.
Proof.
move=> s_ge0 root; apply: (on_grid uniform_loses_erlangs_share); first lra.
exact: misses_at_most_root_of.
Qed.

Theorem erlang_ratio_on_grid N x : (0 < N)%N -> relaxation x ->
  (erlang_ratio gamma B - erlang_grid_error n gamma B / N%:R) * worth item x <= earned N.
Proof.
apply: on_grid (missed_above_ge0 _ _ (ltW rate_gt0)) (misses_at_most_above _ _ rate_gt0) N x => //.
exact: loses_no_more uniform_loses_erlangs_share (erlang_le_above B_gt0 _ _).
Qed.

(** * As N grows *)

Let in_the_limit := competitive_from_grids (relaxation := relaxation) (earned := earned)
  (identical_value_ge0 items_valid) (fun x => @proj1 _ _).

Theorem erlang_ratio_is_competitive : competitive item (erlang_ratio gamma B) relaxation earned.
Proof. exact: in_the_limit (lexx _) erlang_ratio_on_grid. Qed.

Lemma competitive_near_erlang ratio s : 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  ratio <= 1 - erlang B - 9 / 4 * s - gamma -> competitive item ratio relaxation earned.
Proof.
move=> s_ge0 root below.
apply: (in_the_limit _ (fun N x => algorithm_1_loses_erlangs_share s_ge0 root)).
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
