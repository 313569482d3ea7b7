(** What Algorithm 2 earns, with or without budgets and options.

    [earned N M] is the expected value on a grid of N ticks and M coins. It is compared with every
    solution [x] of the relaxation, and so with OPT*. PackingModel.v defines the hypotheses, and
    PackingBounds.v the formulas. A root or a logarithm is any rational above it. *)
From Tempsec Require Import Model CurveModel PackingBounds PackingModel OptionsModel.
From Tempsec Require Order OneOption PackingLimits.
Local Open Scope ring_scope.

Section Algorithm2.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variable epsilon : rational.
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities budgets B d.
Hypothesis solver : exact_solver item (map fst (capacities ++ budgets)) solve.
Hypothesis margin : 0 <= epsilon < 1.
Notation setting F := (resources_under F gamma capacities budgets).
Notation relaxation := (relaxation_with_budgets item gamma capacities budgets).
Notation earned_under T F := (expected_value_with_coins_under item T
  (fun arrivals => scale_packing arrivals (setting F) epsilon solve)).

(** * The paper's theorem

    It is for uniform arrivals, and here for every ε that is at least √(6(1 + ln d + ln B)/B). *)

Section PapersEpsilon.
Variable L : rational.
Hypotheses (B_ge1 : 1 <= B) (log_dB : log_at_most (d%:R * B) L).
Hypothesis large : 6 * (1 + L) / B <= epsilon ^+ 2.
Notation earns_of_OPT ratio :=
  (competitive_with_coins_against (expected_optimum item (setting id)) ratio (earned_under id id)).

Theorem theorem_6 : budgets = [::] -> earns_of_OPT (1 / (1 + gamma) - 5 / 3 * epsilon).
Proof. exact: (PackingLimits.theorem_6 problem solver margin B_ge1 log_dB). Qed.

Theorem theorem_6_with_budgets : gamma <= 1 -> earns_of_OPT ((1 - 10 / 3 * epsilon) / (1 + gamma)).
Proof. exact: (PackingLimits.theorem_6_with_budgets problem solver margin B_ge1 log_dB). Qed.
End PapersEpsilon.

(** * Any ε, and any distribution of arrivals

    R is the least quotient of a budget, or of a capacity over γ, by a demand. The algorithm is
    told the distribution F, whose quantiles are T. In its busiest stretch of a time γ, arrivals
    are at most [rush] times as dense as on average. *)

Variable R : rational.
Hypothesis plenty : fit_so_often item R (supplies gamma^-1 capacities budgets).

Theorem algorithm_2_seldom_overflows T F rush ratio N M x :
  is_quantile T F -> has_rush T gamma rush -> 0 < rush -> (budgets != [::] -> 1 <= rush) ->
  is_packing_bound gamma B R d epsilon rush ratio -> (0 < N)%N -> (0 < M)%N -> relaxation x ->
  ratio * worth item x - (n%:R ^+ 2 / N%:R + n%:R / M%:R) * (\sum_j Contract.value (item j))
  <= earned_under T F N M.
Proof. exact: (PackingLimits.packing_earns problem solver margin plenty). Qed.

Theorem algorithm_2_earns_the_computed_ratio_on_a_grid T F rush N M x :
  is_quantile T F -> has_rush T gamma rush -> 0 < rush -> (budgets != [::] -> 1 <= rush) ->
  (0 < N)%N -> (0 < M)%N -> relaxation x ->
  (packing_ratio gamma B R d epsilon rush - N%:R^-1) * worth item x
  - (n%:R ^+ 2 / N%:R + n%:R / M%:R) * (\sum_j Contract.value (item j)) <= earned_under T F N M.
Proof. exact: (PackingLimits.packing_ratio_earns_alone problem solver margin plenty). Qed.

Theorem algorithm_2_earns_the_computed_ratio :
  competitive_with_coins item (packing_ratio gamma B R d epsilon 1) relaxation (earned_under id id).
Proof.
apply: OneOption.competitive_alone.
exact: (PackingLimits.packing_ratio_is_earned problem (OneOption.exact_solver_alone solver) margin
  plenty Order.uniform_is_quantile (@PackingLimits.uniform_has_rush_1 _)).
Qed.

Theorem algorithm_2_earns_the_computed_ratio_on_a_curve curve rush : is_curve curve ->
  window_mass curve gamma <= rush * gamma -> (budgets != [::] -> 1 <= rush) ->
  competitive_with_coins item (packing_ratio gamma B R d epsilon rush) relaxation
    (earned_under (quantile curve) (cdf curve)).
Proof.
move=> *; apply: OneOption.competitive_alone.
exact: (PackingLimits.packing_ratio_is_earned_on_a_curve problem
  (OneOption.exact_solver_alone solver) margin plenty).
Qed.
End Algorithm2.

(** * Options

    The same ratios hold if each item offers several contracts, of which at most one is taken. Each
    option counts as an item towards B, R and d. *)

Section Options.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B R : rational) (d : nat).
Variable epsilon : rational.
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis solver : exact_solver_with_options offer owner (map fst (capacities ++ budgets)) solve.
Hypothesis margin : 0 <= epsilon < 1.
Hypothesis plenty : fit_so_often offer R (supplies gamma^-1 capacities budgets).
Notation earns_under T F rush := (competitive_with_coins offer
  (packing_ratio gamma B R d epsilon rush)
  (relaxation_with_options offer owner gamma capacities budgets)
  (expected_value_with_options offer owner T (fun arrivals =>
    scale_packing arrivals (resources_under F gamma capacities budgets) epsilon solve))).

Theorem options_earn_the_computed_ratio : earns_under id id 1.
Proof.
exact: (PackingLimits.packing_ratio_is_earned problem solver margin plenty
  Order.uniform_is_quantile (@PackingLimits.uniform_has_rush_1 _)).
Qed.

Theorem options_earn_the_computed_ratio_on_a_curve curve rush : is_curve curve ->
  window_mass curve gamma <= rush * gamma -> (budgets != [::] -> 1 <= rush) ->
  earns_under (quantile curve) (cdf curve) rush.
Proof. exact: (PackingLimits.packing_ratio_is_earned_on_a_curve problem solver margin plenty). Qed.
End Options.
