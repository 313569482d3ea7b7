(** The two bounds on the free share, with the ticks up to time γ/B given up. *)
From Tempsec Require Import Model Expectation FreeSlotBounds TickSums FreeShare FullShare.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma root_for_all_slots (B : nat) gamma alpha root : (0 < B)%N ->
  is_above_root root (alpha * gamma / B%:R) -> is_above_root (root * B%:R) (gamma * (alpha * B%:R)).
Proof.
move=> B_gt0 [root_ge0]; rewrite ler_pdivr_mulr ?ltr0n // => /(ler_wpmul2r (nat_ge0 B)) above.
by split; [rewrite mulr_ge0 ?ler0n | lra].
Qed.

(** In every run that may exceed its budget by [over] times B, a slot is free for this [share]. *)
Definition is_free_for n N B gamma alpha over share :=
  forall merit length better is_free taken,
  @is_scaled_run n N B gamma (alpha * B%:R) (over * B%:R) merit length better is_free taken ->
  share <= free_share is_free.

Section FreeChance.
Variables (n N B : nat) (gamma alpha root log : rational).
Hypotheses (N_gt0 : (0 < N)%N) (B_gt0 : (0 < B)%N) (gamma_gt0 : 0 < gamma) (alpha_gt0 : 0 < alpha).
Hypothesis rounded : are_rounded_up gamma B alpha root log.

Let B_positive : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.
Let budget_gt0 : 0 < alpha * B%:R. Proof. exact: mulr_gt0. Qed.
Let c_gt0 : 0 < gamma / B%:R. Proof. exact: divr_gt0. Qed.
Let step_ge0 : 0 <= N%:R^-1 :> rational. Proof. by rewrite invr_ge0 ler0n. Qed.
Let log_ge0 : 0 <= log. Proof. by case: rounded. Qed.
Let scaled_root : is_above_root (root * B%:R) (gamma * (alpha * B%:R)).
Proof. by case: rounded => /root_for_all_slots; auto. Qed.

Let early_ticks :
  exists2 start, start%:R / N%:R <= gamma / B%:R + N%:R^-1 & harmonic_tail start N <= log.
Proof. by apply: harmonic_tail_le_log; rewrite ?invf_div //; case: rounded. Qed.

Lemma free_share_with_few_slots over : 0 <= over -> is_free_for n N B gamma alpha over
  ((1 - gamma - gamma / B%:R - over * log - 8 / 5 * root) / (1 + alpha) - (2 + log) / N%:R).
Proof.
move=> over_ge0 merit length better is_free taken run; have [start early tail] := early_ticks.
have := free_share_is_large N_gt0 (ltW gamma_gt0) budget_gt0 (mulr_ge0 over_ge0 (nat_ge0 B))
  scaled_root run start.
rewrite (nat_succ start); move: (free_share _) => share large.
rewrite ler_subl_addr ler_pdivr_mulr; last lra.
have {}large : 1 - (start%:R + 1) / N%:R - gamma - (over + alpha / N%:R) * harmonic_tail start N
    - 8 / 5 * root <= (1 + alpha) * share.
  by rewrite -(ler_pmul2l B_positive); lra.
have pace_ge0 := mulr_ge0 (ltW alpha_gt0) step_ge0.
have := ler_wpmul2l (addr_ge0 over_ge0 pace_ge0) tail.
by have := mulr_ge0 log_ge0 step_ge0; lra.
Qed.

Lemma root_gt0 : 0 < root.
Proof. by have := mulr_gt0 alpha_gt0 c_gt0; case: rounded => -[+ +] _ _; clear; nra. Qed.

(** The inequality of FullShare.v is linear in the full share, and fails at β for the best θ. *)
Lemma free_share_with_many_slots beta : bounds_the_full_share gamma B alpha root log beta ->
  is_free_for n N B gamma alpha (gamma / B%:R)
    (1 - beta - gamma - gamma / B%:R - (2 + (n%:R + alpha * log) / root) / N%:R).
Proof.
rewrite /bounds_the_full_share; set gap := _ - 8 / 5 * root; set spread := _ + 4 / 5 * root.
case/and3P=> beta_range gap_gt0 wide merit length better is_free taken run.
have [start early tail] := early_ticks; have positive := root_gt0.
have over_ge0 := mulr_ge0 (ltW c_gt0) (nat_ge0 B).
have /andP[covered _] := free_or_full N_gt0 (ltW gamma_gt0) budget_gt0 over_ge0 run start.
suff : full_share gamma is_free start - beta <= (n%:R + alpha * log) / N%:R / root.
  by move: covered; rewrite (nat_succ start); lra.
have spread_gt0 : 0 < spread by rewrite ltr_paddl ?mulr_ge0 //; lra.
pose theta := spread / gap; have theta_gt0 : 0 < theta by apply: divr_gt0.
have := full_share_is_small start N_gt0 gamma_gt0 budget_gt0 over_ge0 scaled_root run beta_range
  theta_gt0.
move: (full_share _ _ _) => share small; rewrite ler_pdivl_mulr //.
pose u := (2 * (1 + gamma))^-1; pose error := (n%:R + alpha * log) / N%:R.
pose slope := B%:R * (1 - alpha + 2 * alpha * u * beta + alpha / theta / 2)
  - theta * (1 - 2 * beta) / 2.
pose level := B%:R * (alpha * u * beta ^+ 2 + (alpha + 4 / 5 * root) / theta / 2
  + gamma / B%:R * log + 8 / 5 * root) + theta * beta ^+ 2 / 2.
have at_share : slope * share <= level + B%:R * error.
  have := ler_wpmul2l (addr_ge0 over_ge0 (mulr_ge0 (ltW budget_gt0) step_ge0)) tail.
  have : 1 * (n%:R / N%:R) <= B%:R * (n%:R / N%:R) :> rational.
    by rewrite ler_wpmul2r ?ler1n ?mulr_ge0 ?ler0n.
  by have := mulr_ge0 (nat_ge0 n) step_ge0; rewrite /slope /level /error /u; lra.
have at_beta : level <= slope * beta.
  have : theta * (beta * (1 - beta)) <= B%:R * gap.
    by move: wide; rewrite [in X in _ -> X]mulrAC !ler_pdivr_mulr //; lra.
  have : B%:R * (spread / theta) = B%:R * gap by rewrite invf_div [spread * _]mulrC divfK ?gt_eqF.
  by rewrite /slope /level /u /gap /spread; lra.
have high : B%:R * root <= level.
  have u_ge0 : 0 <= u by rewrite invr_ge0; lra.
  have := mulr_ge0 (mulr_ge0 (ltW alpha_gt0) u_ge0) (sqr_ge0 beta).
  have := mulr_ge0 (ltW c_gt0) log_ge0.
  have : 0 <= (alpha + 4 / 5 * root) / theta by rewrite divr_ge0 //; lra.
  move=> *; rewrite ler_paddr ?ler_pmul2l //; last lra.
  by have := mulr_ge0 (ltW theta_gt0) (sqr_ge0 beta); lra.
have error_ge0 : 0 <= error by rewrite mulr_ge0 // addr_ge0 ?ler0n // mulr_ge0 // ltW.
have := mulr_gt0 B_positive positive; have := mulr_ge0 (nat_ge0 B) error_ge0.
rewrite -/error -[_ * root <= _](ler_pmul2l B_positive) [B%:R * (_ * root)]mulrCA.
move: slope level (B%:R * root) (B%:R * error) at_share at_beta high beta_range; clear.
move=> slope level least error *; have : least <= slope by case: (lerP 0 slope); nra.
by case: (lerP share beta); nra.
Qed.
End FreeChance.
