(** The two factors of [packing_ratio] are bounds. Each is the better of two. *)
From Tempsec Require Import Model Roots PoissonBounds PoissonTails FreeSlotBounds TickSums.
From Tempsec Require Import PackingBounds Logarithms Kept Crowd.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma log_2 : log_at_most 2 log_2_above.
Proof. by exists 36%N; vm_compute. Qed.

Lemma log_exp_below exponent most : 0 <= exponent ->
  0 < exp_below exponent most /\ log_at_most (exp_below exponent most) exponent.
Proof.
have base (y : rational) : 0 <= y -> 0 < (1 + y / 4) ^+ 4 /\ log_at_most ((1 + y / 4) ^+ 4) y.
  by move=> y_ge0; split; [apply: exprn_gt0 | exists 4%N => //]; lra.
elim: most exponent => [|most IH] y /=; first exact: base.
move=> y_ge0; have [large | _] := boolP (log_2_above <= y); last exact (base y y_ge0).
have [|gt0 log_rest] := IH (y - log_2_above); first lra.
by split; [lra | apply: log_at_most_le (log_at_most_mul (ltW gt0) log_2 log_rest) _ _; lra].
Qed.

Lemma overflow_chance_is_above d B load : 0 < load -> load <= B - 1 ->
  0 <= overflow_chance d B load /\ overflows_rarely load (B - 1) (overflow_chance d B load).
Proof.
move=> load_gt0 margin; rewrite /overflow_chance.
have [|D_gt0 log_D] := @log_exp_below (overflow_exponent B load) (bits d + 40).
  by rewrite divr_ge0 ?sqr_ge0 //; lra.
case: (lerP (exp_below _ _)^-1) => _.
  by split; [rewrite invr_ge0 ltW | apply: rare_by_chernoff; rewrite ?load_gt0].
have := mean_aboveP (ltW load_gt0).
by split; [apply: poisson_overflow_ge0 | apply: rare_by_poisson]; lra.
Qed.

Lemma kept_share_is_kept d N C : (0 < N)%N -> 0 < C ->
  keeps_on_average N C d (kept_share d C - N%:R^-1).
Proof.
move=> N_gt0 C_gt0; have root x := conj (sqrt_above_ge0 x 12) (le_sqr_sqrt_above x 12).
rewrite /kept_share; case: (lerP (1 - 2 * _)) => _.
  by have [] := log_by_roots_is_above C; apply: average_by_variance (root _).
have log_d : log_at_most d.+1%:R ((bits d)%:R * log_2_above).
  apply: log_at_most_le (log_at_most_exp (bits d) _ log_2) _ (lexx _) => //.
  by rewrite -natrX ler_nat trunc_log_ltn.
move=> kept /(average_by_chernoff N_gt0 C_gt0 log_d (root _))/[apply].
by apply: le_trans; rewrite ler_wpmul2r // ler_subl_addr ler_addl invr_ge0.
Qed.
