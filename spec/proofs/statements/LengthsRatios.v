(** What Algorithm 3 earns.

    [earned N] is the expected value on a grid of N ticks. It is compared with every solution [x]
    of the relaxation, and so with OPT*. A root or a logarithm is any rational above it. *)
From Tempsec Require Import Model GuaranteeA.
From Tempsec Require TheoremA CorollariesA.
Local Open Scope ring_scope.

Section Algorithm3.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (gamma_le1 : gamma <= 1) (B_gt0 : (0 < B)%N).
Let gamma_range : 0 < gamma <= 1. Proof. exact/andP. Qed.
Hypothesis items : valid item (lengths_item gamma).
Notation earned alpha :=
  (expected_value item (fun arrivals => scale_lengths arrivals (slots gamma B) alpha)).
Notation earns alpha ratio :=
  (competitive item ratio (lengths_relaxation item gamma B) (earned alpha)).

Theorem theorem_A_lengths alpha root log N x : 0 < alpha -> (0 < N)%N ->
  is_above_root root (alpha * gamma / B%:R) -> is_above_log log (B%:R / gamma) ->
  lengths_relaxation item gamma B x ->
  (lengths_bound gamma B alpha root log - (n%:R + 3 + log) / N%:R) * worth item x <= earned alpha N.
Proof. exact: TheoremA.theorem_A_lengths. Qed.

Theorem theorem_A_limit alpha s : 0 < alpha -> is_above_root s gamma ->
  earns alpha (Num.min alpha 1 / (1 + alpha) - 9 * s).
Proof. exact: CorollariesA.theorem_A_limit. Qed.

Theorem theorem_8 s : is_above_root s gamma -> earns (1 / 2) ((1 / 4 - 5 * s) / (1 + gamma)).
Proof. exact: CorollariesA.theorem_8. Qed.

Theorem algorithm_3_earns_the_computed_ratio alpha : 0 < alpha ->
  earns alpha (lengths_ratio gamma B alpha).
Proof. exact: CorollariesA.lengths_ratio_is_earned. Qed.
End Algorithm3.
