(** Peak.v has two bounds on the share of an item that is kept at a time t. Here each is averaged
    over all ticks, and the one by the variance is also made to hold from some time on. *)
From Tempsec Require Import Model Expectation Inequalities Enclosures Order TickSums Peak.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Kept.
Variables (N : nat) (C : rational) (d : nat).
Hypotheses (N_gt0 : (0 < N)%N) (C_gt0 : 0 < C).

Definition keeps_on_average (share : rational) := forall kept : 'I_N -> rational,
  (forall L, log_at_most d.+1%:R L -> forall h, (1 - kept h) ^+ 2 * (time h * C) <= 2 * L) ->
  (forall h, is_kept_by_variance (time h) (time h * C) d (kept h)) ->
  share * N%:R <= \sum_h kept h.

Lemma average_by_chernoff L s :
  log_at_most d.+1%:R L -> is_above_root s (2 * L / C) -> keeps_on_average (1 - 2 * s).
Proof.
move=> log_d [s_ge0 s_large] kept /(_ L log_d) small _.
pose loss (k : nat) := if insub k is Some h then 1 - kept h else 0.
have : \sum_(h < N) loss h <= 2 * (s * N%:R).
  apply: (@sum_inverse_roots _ _ (s ^+ 2 * N%:R)); rewrite ?mulr_ge0 ?ler0n //; first lra.
  move=> k k_lt; rewrite /loss insubT -ler_pdivr_mulr ?ltr0n //.
  by apply: le_trans s_large; rewrite ler_pdivl_mulr // -2!mulrA (mulrA _ _ C) small.
rewrite (eq_bigr (fun h => 1 - kept h)) => [|h _]; last by rewrite /loss valK.
by rewrite sumrB sumr_const card_ord; lra.
Qed.

Lemma average_by_variance root log : is_above_root root C^-1 -> 0 <= log -> log_at_most C log ->
  keeps_on_average (1 - (1 + log) / C - 4 / 5 * d%:R * root - N%:R^-1).
Proof.
move=> [root_ge0 root_large] log_ge0 log_C kept _ by_variance.
have N_positive : 0 < N%:R :> rational by rewrite ltr0n.
pose capped (h : 'I_N) := Num.min 1 (C^-1 / time h).
pose loss (k : nat) := if insub k.-1 is Some h then positive_part (1 - kept h - capped h) else 0.
have : \sum_(h < N) loss h.+1 / N%:R <= 8 / 5 * (d%:R * root / 2).
  apply: sum_under_arc => // [|[|k] //= k_lt]; first by rewrite !mulr_ge0 ?ler0n.
  rewrite /loss /= insubT /=; set h := Ordinal _; rewrite -[_ / N%:R]/(time h).
  have /andP[t_gt0 t_le1] := time_in_unit h; have [e [e_ge0 + enough]] := by_variance h.
  have : positive_part (1 - kept h - capped h) ^+ 2 <= e ^+ 2.
    have : 0 < (time h * C)^-1 by rewrite invr_gt0 mulr_gt0.
    rewrite /capped [_ / time h]mulrC -invfM; move: (time h * C)^-1 (kept h) enough e_ge0; clear.
    move=> u x *; have [x_gt0 small] : 0 < x /\ 1 - x <= u + e by split; nra.
    by case: (positive_partP (1 - x - Num.min 1 u)) => -[+ ->]; case: (lerP 1 u); nra.
  move=> /(ler_wpmul2r (ltW t_gt0)) below; rewrite mulrA -ler_pdivl_mulr // => small.
  have /(mulr_ge0 (sqr_ge0 d%:R))/ler_wpmul2l/(_ _ _ root_large) : 0 <= 1 - time h by lra.
  lra.
have := @mean_of_capped_inverse N C^-1 log N_gt0;
  rewrite invr_gt0 invrK => /(_ C_gt0 log_ge0 log_C).
rewrite /expectation card_ord -mulr_suml -[X in X / _ <= _ -> _]/(\sum_h capped h).
have : \sum_(h < N) (1 - kept h - capped h) <= \sum_(h < N) loss h.+1.
  by apply: ler_sum => h _; rewrite /loss valK; have := positive_partP (1 - kept h - capped h); lra.
rewrite 2!sumrB sumr_const card_ord.
move: (\sum_h kept h) (\sum_h capped h) (\sum_(h < N) loss h.+1) => a b c.
by rewrite 2!(ler_pdivr_mulr _ _ N_positive); lra.
Qed.

Lemma kept_from start t root kept : 0 < start <= t ->
  is_above_root root ((1 - start) / (start * C)) -> is_kept_by_variance t (t * C) d kept ->
  (1 + (start * C)^-1 + d%:R * root / 2)^-1 <= kept.
Proof.
case/andP=> start_gt0 later [root_ge0]; have c_gt0 := mulr_gt0 start_gt0 C_gt0.
rewrite ler_pdivr_mulr // => root_large [e [e_ge0 small enough]].
have more := ler_wpmul2r (ltW C_gt0) later; have noise_ge0 := mulr_ge0 (nat_ge0 d) root_ge0.
have : 4 * e ^+ 2 <= (d%:R * root) ^+ 2.
  rewrite -(ler_pmul2r c_gt0); have := ler_wpmul2l (sqr_ge0 e) more.
  by have := ler_wpmul2l (sqr_ge0 d%:R) root_large; have := ler_wpmul2l (sqr_ge0 d%:R) later; lra.
have : 0 < (t * C)^-1 <= (start * C)^-1 by rewrite invr_gt0 lef_pinv ?posrE; lra.
move: (t * C)^-1 (start * C)^-1 (d%:R * root) enough e_ge0 noise_ge0; clear => u v noise *.
have [? ?] : 2 * e <= noise /\ 0 < kept by split; nra.
by rewrite -[leLHS]mul1r ler_pdivr_mulr; nra.
Qed.
End Kept.
