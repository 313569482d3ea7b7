(** What Algorithm 1 earns.

    [earned N] is the expected value on a grid of N ticks. It is compared with every solution [x]
    of the relaxation, and so with OPT*. A root or a logarithm is any rational above it. *)
From Tempsec Require Import Model FreeSlotBounds ErlangBounds CellBounds.
From Tempsec Require Order Optimum FreeSlotValue FreeSlotLimits ErlangRatios CellRatio.
Local Open Scope ring_scope.

Section Algorithm1.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (gamma_le1 : gamma <= 1) (B_gt0 : (0 < B)%N).
Let gamma_range : 0 < gamma <= 1. Proof. exact/andP. Qed.
Hypothesis items : valid item (identical_item gamma).
Notation earned := (expected_value item (scale_identical^~ (slots gamma B))).
Notation earns ratio := (competitive item ratio (identical_relaxation gamma B) earned).
Notation earns_of_OPT ratio :=
  (competitive_against (expected_optimum item (slots gamma B)) ratio earned).

Let of_OPT ratio : earns ratio -> earns_of_OPT ratio.
Proof.
exact/Optimum.competitive_against_optimum/(Optimum.identical_relaxes Order.uniform_is_quantile).
Qed.

Theorem algorithm_1_finds_free_slots root log N x :
  (0 < N)%N -> are_rounded_up gamma B 1 root log -> identical_relaxation gamma B x ->
  (free_slot_bound gamma B root log - (n%:R + 3 + log) / N%:R) * worth item x <= earned N.
Proof. exact: FreeSlotValue.identical_items_earn. Qed.

Theorem algorithm_1_loses_erlangs_share s N x :
  0 <= s -> gamma <= B%:R * s ^+ 2 -> (0 < N)%N -> identical_relaxation gamma B x ->
  ((1 - erlang B - 9 / 4 * s) / (gamma * ceil (1 / gamma)) - erlang_grid_error n gamma B / N%:R)
  * worth item x <= earned N.
Proof. exact: ErlangRatios.algorithm_1_loses_erlangs_share. Qed.

Theorem theorem_2 r s : is_above_root r gamma -> is_above_root s (gamma / B%:R) ->
  earns_of_OPT ((1 - 7 / 2 * r - 37 / 2 * s - gamma) / 2).
Proof. by move=> *; apply/of_OPT/FreeSlotLimits.theorem_2. Qed.

Theorem theorem_4 u s : 0 <= u -> 1 <= B%:R * u ^+ 2 -> 0 <= s -> gamma <= B%:R * s ^+ 2 ->
  earns_of_OPT (1 - 4 * u - 41 / 2 * s - 3 * gamma).
Proof. by move=> *; apply/of_OPT/ErlangRatios.theorem_4. Qed.

Theorem algorithm_1_earns_the_computed_ratio :
  earns (Num.max (free_slot_ratio gamma B) (erlang_ratio gamma B)).
Proof.
case: leP => _; first exact: ErlangRatios.erlang_ratio_is_competitive.
exact: FreeSlotLimits.free_slot_ratio_is_earned.
Qed.

(** The sharper share while OPT* takes few items. *)
Theorem algorithm_1_earns_the_cell_ratio : earns (cell_ratio gamma B).
Proof. exact: CellRatio.cell_ratio_is_competitive. Qed.
End Algorithm1.

Theorem algorithm_1_tends_to_erlangs_limit (B : nat) (loss : rational) : (0 < B)%N -> 0 < loss ->
  exists2 gamma0, 0 < gamma0 & forall gamma n (item : 'I_n -> Contract),
  0 < gamma <= gamma0 -> valid item (identical_item gamma) ->
  competitive item (1 - erlang B - loss) (identical_relaxation gamma B)
    (expected_value item (scale_identical^~ (slots gamma B))).
Proof. exact: ErlangRatios.ratio_tends_to_erlang. Qed.
