(** What Algorithm 2 earns.

    [earned N] is the expected value on a grid of N ticks. It is compared with every solution [x]
    of the relaxation, and so with OPT*. A root or a logarithm is any rational above it. *)
From Tempsec Require Import Model GuaranteeC PackingModel.
From Tempsec Require TheoremC CorollariesC.
Local Open Scope ring_scope.

Section Algorithm2.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational).
Variables (capacities : seq (text * rational)) (B : rational) (d : nat) (epsilon : rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities B d.
Hypotheses (solver : exact_solver item capacities solve) (margin : 0 <= epsilon < 1).
Notation relaxation := (packing_relaxation item gamma capacities).
Notation earned := (expected_value_with_coins item
  (fun arrivals => scale_packing arrivals (plain gamma capacities) epsilon solve)).
Notation earns ratio := (competitive_with_coins item ratio relaxation earned).

Theorem theorem_C ratio N M x :
  theorem_C_gives gamma B d epsilon ratio -> (0 < N)%N -> (0 < M)%N -> relaxation x ->
  ratio * worth item x - (n%:R ^+ 2 / N%:R + n%:R / M%:R) * (\sum_j Contract.value (item j))
  <= earned N M.
Proof. exact: TheoremC.theorem_C. Qed.

(** For every ε that is at least the paper's √(6(1 + ln d + ln B)/B). *)
Theorem theorem_6 L : 1 <= B -> log_at_most (d%:R * B) L -> 6 * (1 + L) / B <= epsilon ^+ 2 ->
  earns (1 / (1 + gamma) - 5 / 3 * epsilon).
Proof. exact: CorollariesC.theorem_6. Qed.

Theorem algorithm_2_earns_the_computed_ratio : earns (packing_ratio gamma B d epsilon).
Proof. exact: CorollariesC.packing_ratio_is_earned. Qed.
End Algorithm2.
