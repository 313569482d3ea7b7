(** Theorem A as the grid grows fine: the ratios that we compute, a closed form, and the paper's
    Theorems 2 and 8. Each is a choice of [root] and [log]. *)
From Tempsec Require Import Model Roots FineGrids GuaranteeA TickSums TheoremA.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma sqrt_above_is_above x digits : is_above_root (sqrt_above x digits) x.
Proof. by split; [apply: sqrt_above_ge0 | apply: le_sqr_sqrt_above]. Qed.

Lemma root_of_small s x : is_above_root s x -> x <= 1 -> x <= s.
Proof. by case; nra. Qed.

(** ln x is at most 2√x. *)
Lemma log_below_root s c : 0 < c -> is_above_root s c ->
  exists2 log, is_above_log log c^-1 & c * log = 2 * s.
Proof.
move=> c_gt0 [s_ge0]; rewrite -(divfK (lt0r_neq0 c_gt0) s).
move: (s / c) (divr_ge0 s_ge0 (ltW c_gt0)) => y y_ge0 above; exists (2 * y); last lra.
split; [lra | exists 1%N]; rewrite -[c^-1]mul1r ler_pdivr_mulr // -(ler_pmul2l c_gt0).
by have := sqr_ge0 c; have := mulr_ge0 (sqr_ge0 c) y_ge0; lra.
Qed.

Section Corollaries.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypothesis gamma_range : 0 < gamma <= 1.
Hypothesis B_gt0 : (0 < B)%N.

Let gamma_gt0 : 0 < gamma. Proof. lra. Qed.
Let gamma_le1 : gamma <= 1. Proof. lra. Qed.
Let share_gt0 : 0 < gamma / B%:R. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let share_le : gamma / B%:R <= gamma.
Proof. by rewrite ler_pdivr_mulr ?ltr0n // ler_pmulr // ler1n. Qed.

Let computed_log : is_above_log (log_by_roots (B%:R / gamma)) (B%:R / gamma).
Proof. by apply: log_by_roots_is_above; rewrite -invf_div invf_ge1 // (le_trans share_le). Qed.

Section Lengths.
Hypothesis items : valid item (lengths_item gamma).
Notation earns alpha ratio := (competitive item ratio (lengths_relaxation item gamma B)
  (expected_value item (fun arrivals => scale_lengths arrivals (slots gamma B) alpha))).

Lemma lengths_bound_is_earned alpha root log ratio : 0 < alpha ->
  is_above_root root (alpha * gamma / B%:R) -> is_above_log log (B%:R / gamma) ->
  ratio <= lengths_bound gamma B alpha root log -> earns alpha ratio.
Proof.
move=> alpha_gt0 above_root above_log below.
apply: (competitive_from_grids _ _ (error := n%:R + 3 + log) below) => [j | x [] // | N x N_gt0].
  by case/and3P: (items.2 j).
exact: theorem_A_lengths.
Qed.

Theorem lengths_ratio_is_earned alpha : 0 < alpha -> earns alpha (lengths_ratio gamma B alpha).
Proof.
by move=> ?; apply: lengths_bound_is_earned (sqrt_above_is_above _ _) computed_log (lexx _).
Qed.

Theorem theorem_A_limit alpha s : 0 < alpha -> is_above_root s gamma ->
  earns alpha (Num.min alpha 1 / (1 + alpha) - 9 * s).
Proof.
move=> alpha_gt0 above; have gamma_le := root_of_small above gamma_le1; case: above => s_ge0 above.
have [log] := log_below_root share_gt0 (conj s_ge0 (le_trans share_le above)).
rewrite invf_div => above_log log_is.
apply: (@lengths_bound_is_earned _ ((1 + alpha) * s) log) => //.
  split; first nra.
  have := ler_wpmul2l (ltW alpha_gt0) (le_trans share_le above); have := sqr_ge0 (alpha * s).
  by have := mulr_ge0 (ltW alpha_gt0) (sqr_ge0 s); have := sqr_ge0 s; lra.
rewrite /lengths_bound; set scale := Num.min 1 _; set limit := Num.min alpha 1.
have [scale_ge0 scale_le1 scale_le near] :
    [/\ 0 <= scale, scale <= 1, scale <= alpha & limit - gamma <= scale].
  have : alpha / (1 + gamma) * (1 + gamma) = alpha by rewrite divfK //; lra.
  rewrite /scale /limit; move: (alpha / _) => y y_is.
  by case: (lerP 1 y); case: (lerP alpha 1) => ? ?; split; nra.
have : (1 + alpha)^-1 * (1 + alpha) = 1 by rewrite mulVf //; lra.
have : alpha^-1 * alpha = 1 by rewrite mulVf //; lra.
move: alpha^-1 (1 + alpha)^-1 => u w u_is w_is; have w_range : 0 <= w <= 1 by nra.
have u_ge0 : 0 <= u by nra.
apply: (@le_trans _ _ (scale * (w - 32 / 5 * s - 4 / 5 * s * u))).
  have := ler_wpmul2l s_ge0 scale_le1; have := ler_wpmul2l (mulr_ge0 s_ge0 u_ge0) scale_le.
  have := congr1 ( *%R s) u_is; have : (limit - scale) * w <= gamma by nra.
  by rewrite /=; lra.
apply: ler_wpmul2l => //; have := congr1 ( *%R s) u_is; have := congr1 ( *%R s) w_is.
have : (gamma + gamma / B%:R * (1 + log)) * w <= 4 * s.
  by apply: le_trans (ler_pimulr _ _) _; have := share_le; have := share_gt0; lra.
by rewrite /=; lra.
Qed.

Theorem theorem_8 s : is_above_root s gamma -> earns (1 / 2) ((1 / 4 - 5 * s) / (1 + gamma)).
Proof.
move=> above; have gamma_le := root_of_small above gamma_le1; case: above => s_ge0 above.
have [log] := log_below_root share_gt0 (conj s_ge0 (le_trans share_le above)).
rewrite invf_div => above_log log_is; have := share_le; have := share_gt0 => positive small.
apply: (@lengths_bound_is_earned _ s log) => //; first by split; lra.
have scale_le1 : 1 / 2 / (1 + gamma) <= 1 by rewrite ler_pdivr_mulr; lra.
rewrite /lengths_bound (min_r scale_le1) [X in _ <= X]mulrAC.
apply: ler_wpmul2r; first by rewrite invr_ge0; lra.
have -> : (1 + 1 / 2)^-1 = 2 / 3 :> rational by apply/eqP; vm_compute.
by rewrite invf_div invr1; lra.
Qed.
End Lengths.

Section Identical.
Hypothesis items : valid item (identical_item gamma).
Notation earns ratio := (competitive item ratio (identical_relaxation gamma B)
  (expected_value item (scale_identical^~ (slots gamma B)))).

Lemma free_slot_bound_is_earned root log ratio :
  is_above_root root (gamma / B%:R) -> is_above_log log (B%:R / gamma) ->
  ratio <= free_slot_bound gamma B root log -> earns ratio.
Proof.
move=> above_root above_log below.
apply: (competitive_from_grids _ _ (error := n%:R + 3 + log) below) => [j | x [] // | N x N_gt0].
  by case/andP: (items.2 j) => /and3P[].
exact: theorem_A_identical.
Qed.

Theorem free_slot_ratio_is_earned : earns (free_slot_ratio gamma B).
Proof. exact: free_slot_bound_is_earned (sqrt_above_is_above _ _) computed_log (lexx _). Qed.

Theorem theorem_2 r s : is_above_root r gamma -> is_above_root s (gamma / B%:R) ->
  earns ((1 - 7 / 2 * r - 37 / 2 * s - gamma) / 2).
Proof.
move=> /root_of_small/(_ gamma_le1) gamma_le above.
have small := root_of_small above (le_trans share_le gamma_le1).
have [log] := log_below_root share_gt0 above; rewrite invf_div => above_log log_is.
apply: (free_slot_bound_is_earned above above_log); have := share_gt0.
have := whole_turns_span gamma_gt0; rewrite /free_slot_bound.
move: (gamma * _) => turns turns_range positive; rewrite ler_pdivl_mulr; last lra.
set paper := _ / 2; have : paper <= 1 / 2 by rewrite /paper; lra.
by have := erefl paper; rewrite {2}/paper; move: paper => paper; nra.
Qed.
End Identical.
End Corollaries.
