(** FreeSlotValue.v as the grid grows fine: the ratios that we compute, two closed forms, and the
    paper's Theorems 2 and 8. Each is a choice of [root], [log] and β. *)
From Tempsec Require Import Model Roots FineGrids Order FreeSlotBounds TickSums FreeSlotValue.
From Tempsec Require Import PoissonValue.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma sqrt_above_is_above x digits : is_above_root (sqrt_above x digits) x.
Proof. by split; [apply: sqrt_above_ge0 | apply: le_sqr_sqrt_above]. Qed.

Lemma root_of_small s x : is_above_root s x -> x <= 1 -> x <= s.
Proof. by case; nra. Qed.

(** ln x is at most 2√x. *)
Lemma log_below_root s c : 0 < c -> is_above_root s c ->
  exists log, [/\ 0 <= log, log_at_most c^-1 log & c * log = 2 * s].
Proof.
move=> c_gt0 [s_ge0]; rewrite -(divfK (lt0r_neq0 c_gt0) s).
move: (s / c) (divr_ge0 s_ge0 (ltW c_gt0)) => y y_ge0 above; exists (2 * y).
split; [lra | exists 2%N; first lra | lra].
rewrite -[c^-1]mul1r ler_pdivr_mulr // -(ler_pmul2l c_gt0).
by have := sqr_ge0 c; have := mulr_ge0 (sqr_ge0 c) y_ge0; lra.
Qed.

Lemma computed_are_rounded_up gamma B alpha : are_rounded_up gamma B alpha
  (sqrt_above (alpha * gamma / B%:R) 20) (log_by_roots (B%:R / gamma)).
Proof.
have [log_ge0 above] := log_by_roots_is_above (B%:R / gamma).
exact (And3 (sqrt_above_is_above _ _) log_ge0 above).
Qed.

Lemma uniform_has_peak_1 : has_peak_density id 1.
Proof. by move=> u v length; rewrite mul1r. Qed.

Lemma planned_shareP gamma alpha (share := planned_share gamma alpha) : 0 < gamma -> 0 < alpha ->
  [/\ 0 <= share, share <= 1, share <= alpha & Num.min alpha 1 - gamma <= share].
Proof.
move=> ? ?; have : alpha / (1 + gamma) * (1 + gamma) = alpha by rewrite divfK //; lra.
rewrite /share /planned_share; move: (alpha / _) => y y_is {share}.
by case: (lerP 1 y); case: (lerP alpha 1) => ? ?; split; nra.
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

Let log_for_root s : is_above_root s (gamma / B%:R) ->
  exists log, [/\ 0 <= log, log_at_most (B%:R / gamma) log & gamma / B%:R * log = 2 * s].
Proof. by move/(log_below_root share_gt0); rewrite invf_div. Qed.

Section Lengths.
Hypothesis items : valid item (lengths_item gamma).
Notation earns_under T F alpha ratio := (competitive item ratio (lengths_relaxation item gamma B)
  (expected_value_under item T
    (fun arrivals => scale_lengths arrivals (slots_under F gamma B) alpha))).
Let value_ge0 j : 0 <= Contract.value (item j). Proof. by case/and3P: (items.2 j). Qed.
Let has_shares x : lengths_relaxation item gamma B x -> shares x. Proof. by case. Qed.

Section Quantiles.
Variables (T F : rational -> rational) (peak alpha : rational).
Hypotheses (quantiles : is_quantile T F) (peaks : has_peak_density T peak) (peak_ge1 : 1 <= peak).
Hypothesis alpha_gt0 : 0 < alpha.
Let peak_gt0 : 0 < peak. Proof. lra. Qed.
Notation scaled f := (f (peak * gamma) B (peak * alpha)) (only parsing).

Lemma few_slots_are_competitive root log ratio : scaled are_rounded_up root log ->
  ratio <= planned_share gamma alpha * scaled chance_with_few_slots root log ->
  earns_under T F alpha ratio.
Proof.
move=> rounded below; apply: (competitive_from_grids value_ge0 has_shares below) => N x N_gt0.
exact: few_slots_earn.
Qed.

Lemma many_slots_are_competitive root log beta ratio : scaled are_rounded_up root log ->
  scaled bounds_the_full_share root log beta ->
  ratio <= planned_share gamma alpha * scaled chance_with_many_slots root beta ->
  earns_under T F alpha ratio.
Proof.
move=> rounded seldom below; apply: (competitive_from_grids value_ge0 has_shares below).
by move=> N x N_gt0 solves; apply: many_slots_earn seldom.
Qed.

Theorem lengths_ratio_is_earned : earns_under T F alpha (lengths_ratio gamma B alpha peak).
Proof.
have rounded := scaled computed_are_rounded_up; rewrite /lengths_ratio.
case: (lerP (poisson_ratio _ _ _ _)) => _; last exact: poisson_ratio_is_earned.
rewrite /computed_chance.
move: (sqrt_above _ _) (log_by_roots _) rounded => root log rounded; move: (bisect _ _ _ _) => beta.
have few := few_slots_are_competitive rounded (lexx _).
case: ifP => // seldom; case: (lerP (chance_with_few_slots _ _ _ _ _)) => // _.
exact: many_slots_are_competitive rounded seldom (lexx _).
Qed.

Theorem limit_with_few_slots s : is_above_root s gamma ->
  earns_under T F alpha (Num.min alpha 1 / (1 + peak * alpha) - 9 * peak * s).
Proof.
move=> above; have gamma_le := root_of_small above gamma_le1; case: above => s_ge0 above.
have [log [log_ge0 [m low power] log_is]] := log_for_root (conj s_ge0 (le_trans share_le above)).
apply: (@few_slots_are_competitive (peak * ((1 + alpha) * s)) log).
  split=> //; last first.
    exists m => //; apply: le_trans power; rewrite ler_wpmul2l ?ler0n // lef_pinv ?posrE //.
      by rewrite ler_pmull.
    exact: mulr_gt0.
  split; first by rewrite !mulr_ge0 //; lra.
  suff /(ler_wpmul2l (sqr_ge0 peak)) : alpha * (gamma / B%:R) <= ((1 + alpha) * s) ^+ 2 by lra.
  have := ler_wpmul2l (ltW alpha_gt0) (le_trans share_le above); have := sqr_ge0 (alpha * s).
  by have := mulr_ge0 (ltW alpha_gt0) (sqr_ge0 s); have := sqr_ge0 s; lra.
have /= [] := planned_shareP gamma_gt0 alpha_gt0; rewrite /chance_with_few_slots.
move: (planned_share _ _) (Num.min alpha 1) => share limit share_ge0 share_le1 share_le' near.
have -> : 4 / 5 * (peak * ((1 + alpha) * s)) / (peak * alpha) = 4 / 5 * (s + s / alpha).
  by field; rewrite !gt_eqF.
have load_ge : alpha <= peak * alpha by rewrite ler_pmull.
have : (1 + peak * alpha)^-1 * (1 + peak * alpha) = 1 by rewrite mulVf //; lra.
have : s / alpha * alpha = s by rewrite divfK ?gt_eqF.
move: (s / alpha) (divr_ge0 s_ge0 (ltW alpha_gt0)) (1 + _)^-1 => u u_ge0 w u_is w_is.
have [w_ge0 w_le1 w_le] : [/\ 0 <= w, w <= 1 & w * (1 + alpha) <= 1].
  by move: (peak * alpha) load_ge w_is alpha_gt0; clear => *; split; nra.
have loss_ge : s <= peak * s by rewrite ler_pemull.
apply: (@le_trans _ _ (share * (w - 32 / 5 * (peak * s) - 4 / 5 * u))).
  have := ler_wpmul2l (le_trans s_ge0 loss_ge) share_le1; have := ler_wpmul2l u_ge0 share_le'.
  by have := ler_wpmul2l w_ge0 near; have := ler_wpmul2l (ltW gamma_gt0) w_le1; lra.
apply: ler_wpmul2l => //; have := ler_wpmul2l (le_trans s_ge0 loss_ge) w_le.
suff /(ler_wpmul2l (ltW peak_gt0)) : (gamma + gamma / B%:R * (1 + log)) * w <= 4 * s by lra.
by apply: le_trans (ler_pimulr _ _) _; have := share_le; have := share_gt0; lra.
Qed.
End Quantiles.

Let few alpha :=
  @few_slots_are_competitive _ _ _ alpha uniform_is_quantile uniform_has_peak_1 (lexx 1).
Let many alpha :=
  @many_slots_are_competitive _ _ _ alpha uniform_is_quantile uniform_has_peak_1 (lexx 1).

(** Take β = u, and r for the root. *)
Lemma many_slots_lose_little alpha u r : 0 < alpha <= 1 -> 0 < u <= 1 -> 0 < r ->
  6 * (6 * r) <= u ^+ 2 -> B%:R^-1 <= r ^+ 2 -> earns_under id id alpha (alpha - 2 * gamma - 2 * u).
Proof.
case/andP=> alpha_gt0 alpha_le1 u_range r_gt0 + large.
have r_le : 6 * (6 * r) <= u ^+ 2 -> 2 * r <= u by move: u_range r_gt0; clear; nra.
have step_ge0 : 0 <= B%:R^-1 :> rational by rewrite invr_ge0 ler0n.
have small := le_trans (ler_pimull step_ge0 gamma_le1) large.
have [log [log_ge0 above_log log_is]] := log_for_root (conj (ltW r_gt0) small).
have load : alpha * u ^+ 2 / 4 <= alpha * u ^+ 2 / (2 * (1 + gamma)).
  apply: ler_wpmul2l; first exact (mulr_ge0 (ltW alpha_gt0) (sqr_ge0 u)).
  by rewrite lef_pinv ?posrE; lra.
have spread : 0 <= alpha * (1 - u) <= 1 by move: alpha_gt0 alpha_le1 u_range; clear; nra.
have variance : 0 <= u * (1 - u) <= 1 by move: u_range; clear; nra.
move=> /[dup] tiny /r_le {}r_le; apply: (@many _ alpha_gt0 r log u); rewrite !mul1r.
- apply: And3 log_ge0 above_log; split; first exact (ltW r_gt0).
  by rewrite -mulrA; exact (le_trans (ler_pimull (ltW share_gt0) alpha_le1) small).
- rewrite /bounds_the_full_share log_is; set gap := _ - 8 / 5 * r.
  have : 0 <= (1 - alpha) * (u * (4 - u)) by apply: mulr_ge0; lra.
  move=> rest; have gap_ge : 2 * r <= gap by rewrite /gap; lra.
  apply/and3P; split; [lra | lra | apply: le_trans (_ : 1 * 2 * r ^+ 2 <= _)]; last first.
    by move: gap gap_ge r_gt0; clear; nra.
  by apply: ler_pmul _ step_ge0 _ large; [apply: mulr_ge0 | apply: ler_pmul]; lra.
have [] := planned_shareP gamma_gt0 alpha_gt0; rewrite /chance_with_many_slots (min_l alpha_le1).
move: (planned_share _ _) => share share_ge0 share_le1 share_le' near.
have := ler_wpmul2l (divr_ge0 (ltW r_gt0) (ltW alpha_gt0)) share_le'.
rewrite (divfK (lt0r_neq0 alpha_gt0)).
have /ler_pimull/(_ share_le1) : 0 <= u + gamma + gamma / B%:R by lra.
have : r ^+ 2 <= r by move: r_gt0 r_le u_range; clear; nra.
lra.
Qed.

Theorem theorem_8 s : is_above_root s gamma ->
  earns_under id id (1 / 2) ((1 / 4 - 5 * s) / (1 + gamma)).
Proof.
move=> above; have gamma_le := root_of_small above gamma_le1; case: above => s_ge0 above.
have [log [log_ge0 above_log log_is]] := log_for_root (conj s_ge0 (le_trans share_le above)).
have := share_le; have := share_gt0 => positive small.
apply: (@few _ _ s log); rewrite ?(mul1r gamma) ?(mul1r (1 / 2)); first lra.
  by split=> //; split; lra.
have scale_le1 : 1 / 2 / (1 + gamma) <= 1 by rewrite ler_pdivr_mulr; lra.
rewrite /planned_share /chance_with_few_slots (min_r scale_le1) [X in _ <= X]mulrAC.
apply: ler_wpmul2r; first by rewrite invr_ge0; lra.
have -> : (1 + 1 / 2)^-1 = 2 / 3 :> rational by apply/eqP; vm_compute.
by rewrite invf_div invr1; lra.
Qed.
End Lengths.

Section Identical.
Hypothesis items : valid item (identical_item gamma).
Notation earns ratio := (competitive item ratio (identical_relaxation gamma B)
  (expected_value item (scale_identical^~ (slots gamma B)))).

Lemma free_slot_bound_is_earned root log ratio : are_rounded_up gamma B 1 root log ->
  ratio <= free_slot_bound gamma B root log -> earns ratio.
Proof.
move=> rounded below.
apply: (competitive_from_grids _ _ (error := n%:R + 3 + log) below) => [j | x [] // | N x N_gt0].
  by case/andP: (items.2 j) => /and3P[].
exact: identical_items_earn.
Qed.

Theorem free_slot_ratio_is_earned : earns (free_slot_ratio gamma B).
Proof.
apply: free_slot_bound_is_earned (lexx _).
by have := computed_are_rounded_up gamma B 1; rewrite mul1r.
Qed.

Theorem theorem_2 r s : is_above_root r gamma -> is_above_root s (gamma / B%:R) ->
  earns ((1 - 7 / 2 * r - 37 / 2 * s - gamma) / 2).
Proof.
move=> /root_of_small/(_ gamma_le1) gamma_le above.
have small := root_of_small above (le_trans share_le gamma_le1).
have [log [log_ge0 above_log log_is]] := log_for_root above.
apply: (@free_slot_bound_is_earned s log); first by split; rewrite ?mul1r.
have := share_gt0.
have := whole_turns_span gamma_gt0; rewrite /free_slot_bound.
move: (gamma * _) => turns turns_range positive; rewrite ler_pdivl_mulr; last lra.
set paper := _ / 2; have : paper <= 1 / 2 by rewrite /paper; lra.
by have := erefl paper; rewrite {2}/paper; move: paper => paper; nra.
Qed.
End Identical.
End Corollaries.

Theorem limit_with_many_slots (loss : rational) : 0 < loss ->
  exists B0, forall B gamma alpha n (item : 'I_n -> Contract),
  (B0 <= B)%N -> 0 < gamma <= 1 -> 0 < alpha <= 1 -> valid item (lengths_item gamma) ->
  competitive item (alpha - 2 * gamma - loss) (lengths_relaxation item gamma B)
    (expected_value item (fun arrivals => scale_lengths arrivals (slots gamma B) alpha)).
Proof.
wlog small : loss / loss <= 2 => [claim | ] loss_gt0.
  have [/claim/(_ loss_gt0) // | large] := lerP loss 2; have [||B0 earns] := claim 2; try lra.
  exists B0 => B gamma alpha n item ? ? ? ? more more_gt0.
  have -> : alpha - 2 * gamma - loss - more = alpha - 2 * gamma - 2 - (loss - 2 + more) by lra.
  by apply: earns => //; lra.
have [u u_range ->] : exists2 u, 0 < u <= 1 & loss = 2 * u by exists (loss / 2); lra.
have [r r_gt0 tiny] : exists2 r, 0 < r & 6 * (6 * r) <= u ^+ 2 by exists (u ^+ 2 / 6 / 6); nra.
have [B0 large] := archimedean (r ^- 2).
exists B0.+1 => B gamma alpha n item enough gamma_in alpha_in items.
have B_gt0 := leq_ltn_trans (leq0n _) enough.
apply: (many_slots_lose_little gamma_in B_gt0 items alpha_in u_range r_gt0 tiny).
rewrite -[leRHS]invrK lef_pinv ?posrE ?invr_gt0 ?ltr0n ?B_gt0 ?(exprn_gt0 _ r_gt0) {tiny}//.
by rewrite ltW // (lt_trans large) ?ltr_nat.
Qed.
