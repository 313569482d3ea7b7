(** What Algorithm 1 earns.

    [earned N] is the expected value on a grid of N ticks. It is compared with every solution [x]
    of the relaxation, and so with OPT*. A root or a logarithm is any rational above it. *)
From Tempsec Require Import Model GuaranteeA GuaranteeB.
From Tempsec Require TheoremA CorollariesA TheoremB.
Local Open Scope ring_scope.

Section Algorithm1.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (gamma_le1 : gamma <= 1) (B_gt0 : (0 < B)%N).
Let gamma_range : 0 < gamma <= 1. Proof. exact/andP. Qed.
Hypothesis items : valid item (identical_item gamma).
Notation earned := (expected_value item (scale_identical^~ (slots gamma B))).
Notation earns ratio := (competitive item ratio (identical_relaxation gamma B) earned).

Theorem theorem_A_identical root log N x :
  (0 < N)%N -> is_above_root root (gamma / B%:R) -> is_above_log log (B%:R / gamma) ->
  identical_relaxation gamma B x ->
  (free_slot_bound gamma B root log - (n%:R + 3 + log) / N%:R) * worth item x <= earned N.
Proof. exact: TheoremA.theorem_A_identical. Qed.

Theorem theorem_B s N x :
  0 <= s -> gamma <= B%:R * s ^+ 2 -> (0 < N)%N -> identical_relaxation gamma B x ->
  ((1 - erlang B - 9 / 4 * s) / (gamma * ceil (1 / gamma)) - erlang_grid_error n gamma B / N%:R)
  * worth item x <= earned N.
Proof. exact: TheoremB.theorem_B. Qed.

Theorem theorem_2 r s : is_above_root r gamma -> is_above_root s (gamma / B%:R) ->
  earns ((1 - 7 / 2 * r - 37 / 2 * s - gamma) / 2).
Proof. exact: CorollariesA.theorem_2. Qed.

Theorem theorem_4 u s : 0 <= u -> 1 <= B%:R * u ^+ 2 -> 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  earns (1 - 4 * u - 41 / 2 * s - 3 * gamma).
Proof. exact: TheoremB.theorem_4. Qed.

Theorem algorithm_1_earns_the_computed_ratio :
  earns (Num.max (free_slot_ratio gamma B) (erlang_ratio gamma B)).
Proof.
case: leP => _; first exact: TheoremB.erlang_ratio_is_competitive.
exact: CorollariesA.free_slot_ratio_is_earned.
Qed.
End Algorithm1.

Theorem theorem_B_limit (B : nat) (loss : rational) : (0 < B)%N -> 0 < loss ->
  exists2 gamma0, 0 < gamma0 & forall gamma n (item : 'I_n -> Contract),
  0 < gamma <= gamma0 -> valid item (identical_item gamma) ->
  competitive item (1 - erlang B - loss) (identical_relaxation gamma B)
    (expected_value item (scale_identical^~ (slots gamma B))).
Proof. exact: TheoremB.ratio_tends_to_erlang. Qed.
