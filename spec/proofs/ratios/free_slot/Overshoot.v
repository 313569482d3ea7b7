(** The items that fall in a share u of the ticks make up about that share of their total length.
    This bounds the excess by the variance, and sums it over all shares. *)
From Tempsec Require Import Model Rules Expectation Inequalities FreeSlotBounds Cuts TickSums.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Overshoot.
Variables (n N : nat) (length : 'I_n -> rational).
Hypothesis N_gt0 : (0 < N)%N.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (span : pred 'I_N).

Lemma ticks_gt0 : (0 < #|'I_N|)%N. Proof. by rewrite card_ord. Qed.
Lemma mean_const c : \E_(ticks : Ticks) c = c.
Proof. exact/expectation_const/draws_gt0/ticks_gt0. Qed.

Definition length_in span ticks := \sum_j among (fun j => span (ticks j)) length j.

Lemma mean_length_in span :
  expectation (length_in span) = (\E_(x : 'I_N) (span x)%:R) * \sum_j length j.
Proof.
rewrite expectation_sum mulr_sumr; apply: eq_bigr => j _.
by rewrite expectationMl (expectation_draw ticks_gt0 j (fun x => (span x)%:R)) mulrC.
Qed.

Lemma ahead_redraw merit better : ranks_by merit better -> forall span ticks j x,
  ahead better (among (fun i => span (redraw ticks j x i)) length) j
  = ahead better (among (fun i => span (ticks i)) length) j.
Proof.
move=> ranked span ticks j x; apply: eq_bigr => i beats; rewrite /among redraw_other //.
by apply: contraTneq beats => ->; rewrite (better_irreflexive ranked).
Qed.

(** The expected length of the items that come at [tick] and meet their [event]. *)
Definition length_at tick (event : 'I_n -> pred Ticks) :=
  (\sum_j length j * (\E_(ticks : Ticks) (event j (redraw ticks j tick))%:R)) / N%:R.

Lemma sum_length_at (event : 'I_n -> pred Ticks) :
  \sum_j length j * (\E_(ticks : Ticks) (event j ticks)%:R) = \sum_tick length_at tick event.
Proof.
rewrite -mulr_suml exchange_big mulr_suml; apply: eq_bigr => j _.
rewrite (expectation_redraw ticks_gt0 j) exchange_expectation -mulr_sumr -mulrA.
by rewrite {1}/expectation card_ord.
Qed.

(** Trade an event at one tick for an event that it implies at each of the [h] ticks of [span]. *)
Lemma spread_over span h tick (event spread : 'I_n -> pred Ticks) : (forall j, 0 <= length j) ->
  (0 < h)%N -> \E_(x : 'I_N) (span x)%:R = h%:R / N%:R ->
  (forall j ticks x, span x -> event j (redraw ticks j tick) -> spread j (redraw ticks j x)) ->
  length_at tick event <=
  (\E_(ticks : Ticks) \sum_j among (fun j => span (ticks j)) length j * (spread j ticks)%:R) / h%:R.
Proof.
move=> length_ge0 h_gt0 chance implies.
rewrite ler_pdivl_mulr ?ltr0n // mulrAC -mulrA mulrC -chance.
rewrite expectation_sum mulr_sumr; apply: ler_sum => j _.
rewrite [X in _ <= X](expectation_redraw ticks_gt0 j) mulrA -expectationMl.
apply: ler_expectation => ticks; rewrite -!expectationMr; apply: ler_expectation => x.
rewrite /among redraw_same [_ * length j]mulrC -!mulrA ler_wpmul2l // -!natrM ler_nat.
by have := implies j ticks x; case: (span x) (event _ _) => [] [] // ->.
Qed.

Variables gamma budget : rational.

Definition overshoot span h :=
  \E_(ticks : Ticks) positive_part (length_in span ticks - h%:R / N%:R * budget).

Lemma overshoot_ge0 span h : 0 <= overshoot span h.
Proof. by apply: expectation_ge0 => ticks; lra_positive. Qed.

Hypothesis budget_gt0 : 0 < budget.
Hypothesis length_range : forall j, 0 <= length j <= gamma.
Hypothesis within_budget : \sum_j length j <= budget.

Let share := (\sum_j length j) / budget.
Let length_ge0 j : 0 <= length j. Proof. by case/andP: (length_range j). Qed.
Let share_ge0 : 0 <= share. Proof. by rewrite divr_ge0 ?sumr_ge0 // ltW. Qed.

Lemma overshoot_squared span h (u := h%:R / N%:R) : (h <= N)%N -> \E_(x : 'I_N) (span x)%:R = u ->
  4 * overshoot span h ^+ 2 <= share ^+ 2 * (gamma * budget) * (u * (1 - u)).
Proof.
move=> h_le chance; have u_ge0 : 0 <= u by rewrite divr_ge0 ?ler0n.
have u_le1 : u <= 1 by rewrite ler_pdivr_mulr ?ltr0n // mul1r ler_nat.
have share_le1 : share <= 1 by rewrite ler_pdivr_mulr // mul1r.
have total : \sum_j length j = share * budget by rewrite divfK ?gt_eqF.
have := mean_length_in span; rewrite chance total => mean.
have := overshoot_ge0 span h; set e := overshoot span h => e_ge0.
have e_le_mean : e <= u * (share * budget).
  rewrite -mean; apply: ler_expectation => ticks; rewrite -/u.
  have : 0 <= length_in span ticks by apply: sumr_ge0 => j _; apply: among_ge0.
  by have := mulr_ge0 u_ge0 (ltW budget_gt0); lra_positive.
have variance : \E_(ticks : Ticks) (length_in span ticks - u * (share * budget)) ^+ 2
    <= u * (1 - u) * (gamma * (share * budget)).
  have /= := variance_of_sample ticks_gt0 length span; rewrite chance -total => ->.
  rewrite ler_wpmul2l ?mulr_sumr ?ler_sum // => [|j _]; [nra | have := length_range j; nra].
(* 4a times the positive part of x is at most (x + a)², and this is the best a. *)
pose a := u * budget * (1 - share) + 2 * e.
have : 4 * a * e <= \E_(ticks : Ticks) ((length_in span ticks - u * (share * budget)) ^+ 2
    + 4 * e * (length_in span ticks - u * (share * budget)) + 4 * e * e).
  rewrite -expectationMl; apply: ler_expectation => ticks; rewrite -/u.
  set x := _ - u * budget; have := sqr_ge0 (x - a); have := sqr_ge0 (x + a).
  by case: (positive_partP x) => -[_ ->]; rewrite /x /a; lra.
rewrite 2!expectationD (expectationMl _ (fun _ => _ - _)) expectationB mean !mean_const /a => best.
have := ler_wpmul2l share_ge0 variance; have := ler_wpmul2l share_ge0 best.
have /ler_wpmul2l/(_ _ _ e_le_mean) : 0 <= e * (1 - share) by apply: mulr_ge0; lra.
lra.
Qed.

Lemma sum_of_overshoots (span : nat -> pred 'I_N) root : is_above_root root (gamma * budget) ->
  (forall h, (h <= N)%N -> \E_(x : 'I_N) (span h x)%:R = h%:R / N%:R) ->
  \sum_(h < N) overshoot (span h.+1) h.+1 / h.+1%:R
  <= 4 / 5 * root * ((\sum_j length j) / budget).
Proof.
move=> [root_ge0 above] chance; rewrite -/share.
have N_neq0 : N%:R != 0 :> rational by rewrite pnatr_eq0 -lt0n.
pose term h := overshoot (span h) h / (h%:R / N%:R).
rewrite (eq_bigr (fun h : 'I_N => term h.+1 / N%:R)) => [|h _]; last first.
  by rewrite /term invf_div mulrA [RHS]mulrAC (mulfK N_neq0).
apply: le_trans (@sum_under_arc _ _ (root * share / 2) _ _ _) _ => //; [nra | | lra].
move=> h /andP[h_gt0 h_le]; have /= := overshoot_squared h_le (chance _ h_le).
have : 0 < h%:R / N%:R :> rational by rewrite divr_gt0 ?ltr0n.
have : h%:R / N%:R <= 1 :> rational by rewrite ler_pdivr_mulr ?ltr0n // mul1r ler_nat.
rewrite /term; move: (h%:R / _) (overshoot _ _) => u e u_le1 u_gt0.
rewrite -{1}(divfK (lt0r_neq0 u_gt0) e); move: (e / u) => y small; rewrite -(ler_pmul2r u_gt0).
have /(mulr_ge0 (sqr_ge0 share))/ler_wpmul2l/(_ _ _ above) : 0 <= u * (1 - u) by nra.
lra.
Qed.
End Overshoot.
