(** Two choices of the parameters of Theorem C: one that computes, and one that gives the paper's
    Theorem 6. *)
From Tempsec Require Import Model Roots GuaranteeC PackingModel Logarithms TheoremC.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma log_2 : log_at_most 2 log_2_above.
Proof. by exists 36%N; vm_compute. Qed.

Lemma log_exp_below exponent most : 0 <= exponent ->
  0 <= exp_below exponent most /\ log_at_most (exp_below exponent most) exponent.
Proof.
have base (y : rational) : 0 <= y -> 0 <= (1 + y / 4) ^+ 4 /\ log_at_most ((1 + y / 4) ^+ 4) y.
  by move=> y_ge0; split; [apply: exprn_ge0 | exists 4%N => //]; lra.
elim: most exponent => [|most IH] y /=; first exact: base.
move=> y_ge0; have [large | _] := boolP (log_2_above <= y); last exact (base y y_ge0).
have [|ge0 log_rest] := IH (y - log_2_above); first lra.
by split; [lra | apply: log_at_most_le (log_at_most_mul ge0 log_2 log_rest) _ _; lra].
Qed.

Lemma theorem_C_gives_packing_ratio gamma B d epsilon : 0 < B -> epsilon < 1 ->
  0 < packing_ratio gamma B d epsilon ->
  theorem_C_gives gamma B d epsilon (packing_ratio gamma B d epsilon).
Proof.
move=> B_gt0 epsilon_lt1; rewrite /packing_ratio.
case: (lerP _ 1) => [_ | margin]; first by rewrite ltxx.
set bits := (trunc_log 2 d).+1; set D := exp_below _ _; set s := sqrt_above _ _.
case: (ltrP D) => [_ | D_large _]; first by rewrite ltxx.
exists D, (bits%:R * log_2_above), s; split=> //; first exact: ltW.
- by split=> //; apply: (log_exp_below _ _).2; rewrite divr_ge0 ?sqr_ge0 //; nra.
- apply: log_at_most_le (log_at_most_exp bits _ log_2) _ (lexx _) => //.
  by rewrite -natrX ler_nat trunc_log_ltn.
- by rewrite sqrt_above_ge0 le_sqr_sqrt_above.
Qed.

(** Take D = dB, and s = 3ε(1 + γ)/(10(1 - ε)). *)
Section PapersEpsilon.
Variables (gamma B : rational) (d : nat) (epsilon L : rational).
Hypotheses (gamma_gt0 : 0 < gamma) (B_ge1 : 1 <= B) (d_ge1 : 1 <= d%:R :> rational).
Hypotheses (epsilon_in : 0 <= epsilon < 1) (log_dB : log_at_most (d%:R * B) L).
Hypothesis large : 6 * (1 + L) <= epsilon ^+ 2 * B.

Lemma papers_B_is_large : [/\ 2 <= B, 0 <= L & epsilon ^+ 2 * B <= epsilon * B].
Proof.
have B_le : 0 <= B - epsilon * B by nra.
have := mulr_ge0 (andP epsilon_in).1 B_le.
have dB_ge : B <= d%:R * B by nra.
have := log_of_2_ge (log_at_most_mul (ler0n _ 2) log_dB log_2); rewrite /log_2_above => ? ?.
by have := log_of_2_ge log_dB; split; lra.
Qed.

Lemma papers_overflow_is_rare : L <= overflow_exponent B epsilon.
Proof.
have [B_ge2 L_ge0 squared] := papers_B_is_large; rewrite ler_pdivl_mulr; last nra.
have B_ge0 : 0 <= B by lra.
have below : epsilon * B <= B by nra.
have := mulr_ge0 (mulr_ge0 L_ge0 B_ge0) (andP epsilon_in).1.
by have := ler_wpmul2r B_ge0 large; have := mulr_ge0 L_ge0 B_ge0; lra.
Qed.

Variable s : rational.
Hypothesis sE : s * (1 - epsilon) = 3 / 10 * epsilon * (1 + gamma).

Lemma papers_noise_is_small : 2 * gamma * L / ((1 - epsilon) * B) <= s ^+ 2.
Proof.
have [_ L_ge0 _] := papers_B_is_large; have rest_gt0 : 0 < 1 - epsilon by lra.
rewrite ler_pdivr_mulr -1?(ler_pmul2r rest_gt0); last by apply: mulr_gt0; lra.
have : 6 * L * (4 * gamma) <= epsilon ^+ 2 * B * (1 + gamma) ^+ 2.
  by apply: ler_pmul; have := sqr_ge0 (1 - gamma); lra.
have gamma_L := mulr_ge0 (ltW gamma_gt0) L_ge0; have := mulr_ge0 gamma_L (andP epsilon_in).1.
by have /= := congr1 (fun x => x ^+ 2 * B) sE; lra.
Qed.

Lemma papers_loss_is_small : 0 <= s ->
  1 - 5 / 3 * epsilon * (1 + gamma) <= (1 - epsilon) * (1 - B^-1) * (1 - 2 * s).
Proof.
move=> s_ge0; have [_ L_ge0 _] := papers_B_is_large; have B_gt0 : 0 < B by lra.
have inverse_ge0 : 0 <= B^-1 by rewrite invr_ge0 ltW.
have : 6 / B <= epsilon ^+ 2 by rewrite (ler_pdivr_mulr _ _ B_gt0); lra.
have [epsilon_ge0 rest_ge0] : 0 <= epsilon /\ 0 <= 1 - epsilon by lra.
move/(ler_wpmul2l rest_ge0); have := mulr_ge0 epsilon_ge0 (sqr_ge0 (1 - 2 * epsilon)).
have := mulr_ge0 (mulr_ge0 s_ge0 rest_ge0) inverse_ge0.
by have := mulr_ge0 epsilon_ge0 (ltW gamma_gt0); lra.
Qed.

Lemma theorem_C_gives_theorem_6 least : 0 < least ->
  least * (1 + gamma) = 1 - 5 / 3 * epsilon * (1 + gamma) ->
  exists2 ratio, least <= ratio & theorem_C_gives gamma B d epsilon ratio.
Proof.
move=> positive leastE; have [B_ge2 L_ge0 squared] := papers_B_is_large.
have s_ge0 : 0 <= s by have := mulr_ge0 (andP epsilon_in).1 (ltW gamma_gt0); nra.
exists ((1 - epsilon) * (1 - B^-1) * (1 - 2 * s) / (gamma * ceil (1 / gamma))).
  have /andP[? turns] := whole_turns_span gamma_gt0; rewrite ler_pdivl_mulr; last lra.
  by have := papers_loss_is_small s_ge0; have := ler_wpmul2l (ltW positive) turns; lra.
have dB_ge : d%:R + 1 <= d%:R * B by nra.
exists (d%:R * B), L, s; split; first lra.
- by split; [lra | apply: log_at_most_le log_dB (lexx _) papers_overflow_is_rare].
- by apply: log_at_most_le log_dB _ (lexx _); rewrite mulrSr.
- exact: conj s_ge0 papers_noise_is_small.
- by rewrite (invfM d%:R) mulVKf; lra.
Qed.
End PapersEpsilon.

Section Corollaries.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational).
Variables (capacities : seq (text * rational)) (B : rational) (d : nat) (epsilon : rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities B d.
Hypothesis solver : exact_solver item capacities solve.
Hypothesis epsilon_in : 0 <= epsilon < 1.

Notation earns ratio :=
  (competitive_with_coins item ratio (packing_relaxation item gamma capacities)
  (expected_value_with_coins item
    (fun arrivals => scale_packing arrivals (plain gamma capacities) epsilon solve))).

Theorem packing_ratio_is_earned : earns (packing_ratio gamma B d epsilon).
Proof.
apply: (competitive_below_theorem_C problem) => // positive.
exists (packing_ratio gamma B d epsilon) => //.
exact: theorem_C_gives_packing_ratio (packing_B problem).1 (andP epsilon_in).2 positive.
Qed.

(** For every ε that is at least the paper's √(6(1 + ln d + ln B)/B). *)
Theorem theorem_6 L : 1 <= B -> log_at_most (d%:R * B) L -> 6 * (1 + L) / B <= epsilon ^+ 2 ->
  earns (1 / (1 + gamma) - 5 / 3 * epsilon).
Proof.
move=> B_ge1 log_dB; have gamma_gt0 := packing_gamma problem.
rewrite (ler_pdivr_mulr _ _ (packing_B problem).1) => large.
apply: (competitive_below_theorem_C problem solver epsilon_in) => positive.
have d_ge1 : 1 <= d%:R :> rational by rewrite ler1n (packing_d problem).1.
apply: (theorem_C_gives_theorem_6 gamma_gt0 B_ge1 d_ge1 epsilon_in log_dB large
          (divfK _ _) positive).
  lra.
have : 1 / (1 + gamma) * (1 + gamma) = 1 by apply: divfK; lra.
lra.
Qed.
End Corollaries.
