"""The claims in words, and the kinds of evidence, strongest first. `claims.py` makes the table."""

from dataclasses import dataclass

EVIDENCE = {
    "proved": "by Coq, with no axiom, of a translation of `tempsec_ref/proved/`, for all rational "
    "inputs and any number of items. [The proofs' page](proofs/README.md) says what is trusted, "
    "and what is only tested.",
    "symbolic": "CrossHair confirms the shipped functions over all paths, for closed intervals, "
    "the stated number of items and all integers. Those cover the rationals, as scaling changes no "
    "decision. It finds a planted bug.",
    "enumerated": "exact, over every case of the stated size. A stronger claim fails.",
    "example": "one instance, which is all that it takes to refute a claim.",
    "sampled": "Hypothesis finds no counterexample among 100 seeded inputs, which are rich in ties "
    "and exact boundaries. A broken implementation is caught.",
    "measured": "a seeded 95% confidence interval clears the bound, at parameters where the "
    "bound is not vacuous. That is evidence for those parameters and items alone. A broken "
    "algorithm or an inflated bound fails.",
}

PAPER = {
    "lemma-1": "**Lemma 1.** Algorithm 1's tentative set at time t is worth nearly t·OPT\\*.",
    "theorem-2": "**Theorem 2.** Algorithm 1 earns at least 1/2 - O(√γ) of OPT.",
    "independence": "*False:* in the proofs of Theorems 2 and 4, a tentative item's value is "
    "independent of whether it fits.",
    "lemma-3": "**Lemma 3.** In a stretch of length √γ, nearly half of the tentative items fit.",
    "theorem-4": "**Theorem 4.** Algorithm 1 earns at least 1 - O(1/√B) - O(√γ) of OPT.",
    "lemma-5": "**Lemma 5.** In a stretch of length γ, at most 4√B + O(1) are expected not to fit.",
    "theorem-6": "**Theorem 6.** Algorithm 2 earns at least 1/(1+γ) - O(ε) of OPT.",
    "lemma-7": "**Lemma 7.** Tentative items nearly fill a resource with chance at most 1/(dB).",
    "theorem-8": "**Theorem 8.** Algorithm 3 earns at least 1/4 - Θ(√γ) of OPT.",
    "lemma-9": "**Lemma 9, repaired.** For α ≤ 1, Algorithm 3's tentative set at time t is worth "
    "nearly αt·OPT\\*.",
    "lemma-9-printed": "*False as printed:* the same for every α.",
    "lemma-10": "**Lemma 10, repaired.** An item at a time t > γ fits with chance at least "
    "1 - α - 3γ/(t - γ).",
    "lemma-10-printed": "*False as printed:* the same at every t.",
    "lemma-11": "**Lemma 11.** Long tentative items are not much likelier a little earlier.",
    "lemma-12": "**Lemma 12, repaired.** An LP on a random share t of the items keeps "
    "t(1 - √(2·ln(d + 1)/(tb))) of its value.",
    "lemma-12-printed": "*False as printed:* it keeps t(1 - 9/√(tb)), for any d.",
}

# The heading in errata.md for each result that has one.
ERRATA = {
    "lemma-1": "Lemma 1",
    "theorem-2": "Theorems 2 and 4",
    "lemma-3": "Lemma 3",
    "theorem-4": "Theorems 2 and 4",
    "lemma-5": "Lemma 5",
    "theorem-6": "Theorem 6",
    "theorem-8": "Theorem 8",
    "lemma-9": "Lemma 9",
    "lemma-10": "Lemma 10",
    "lemma-11": "Lemma 11",
    "lemma-12": "Lemma 12 is false for large d",
}

OPEN_QUESTIONS = {
    "Must every online algorithm lose Ω(1/√B) of OPT, however small γ is?": "**Open.** Erlang's "
    "loss is of that order, but it is a share of OPT\\*, and on the worst items OPT loses it too. "
    "Against OPT, we prove a loss of only 1/(B + 1) as γ falls, for algorithms that are not told "
    "the number of items.",
    "Do the guarantees extend to other distributions of arrivals, through quantiles?": "**Settled "
    "for a curve of straight pieces that the algorithm is told.** All three algorithms earn shares "
    "that depend on its slopes. Algorithm 1 earns no share of OPT that holds for all curves.",
    "What if arrival times are dependent, or differ in distribution?": "**Open.** Schedules stay "
    "feasible, but we prove no share.",
    "What about matroid constraints, or submodular values?": "**Open.** Neither is implemented.",
    "What if the algorithm chooses when a contract starts, or how long it lasts?": "**Open.** An "
    "item's options differ only in value and demand.",
}

SHARES = {
    "few-slots": "**Few slots.** As γ falls, Algorithm 3 earns at least min(α, 1)/(1 + α) of "
    "OPT\\*, and Algorithm 1 earns at least 1/2.",
    "many-slots": "**Many slots.** As B grows and γ falls, Algorithm 3 earns α of OPT\\*, for "
    "α ≤ 1.",
    "erlang": "**Erlang's limit.** As γ falls, Algorithm 1 earns 1 - Erlang(B, B) of OPT\\*.",
    "few-items": "**Few turns.** While B⌈1/γ⌉ ≤ 64, Algorithm 1 earns a share that is summed from "
    "binomial chances: 0.30 of OPT\\* at γ = 1/5 and B = 1, and 0.51 at γ = 1/4 and B = 4.",
    "poisson": "**Everyday sizes, Algorithm 3.** Its slots are full about as seldom as a Poisson "
    "count reaches B. That gives 0.40 of OPT\\* at γ = 1/50, B = 10 and α = 1/2.",
    "packing": "**Large capacities.** As B grows, Algorithm 2 earns (1 - ε)/(γ⌈1/γ⌉) of OPT\\*.",
    "poisson-packing": "**Everyday sizes, Algorithm 2.** A resource's tentative load varies no "
    "more than a Poisson count. That gives 0.39 of OPT\\* at γ = 1/50, B = 10, d = 1 and ε = 2/5.",
    "budgets": "**Budgets.** Algorithm 2 earns such shares with budgets, as they grow too.",
    "options": "**Options.** Algorithm 2 earns the same if an item offers several contracts.",
    "half-open": "**Half-open intervals.** Each share of OPT carries over from closed intervals. "
    "So does each share of OPT\\*, divided by 1 + γ for Algorithms 1 and 2 if 1/γ is whole.",
    "quantiles-identical": "**The quantile rule, Algorithm 1.** If arrivals are drawn from a "
    "curve, then as γ falls it earns 1 - Erlang(B, ρB) of OPT\\*, averaged over the slope ρ at "
    "each arrival.",
    "quantiles-lengths": "**The quantile rule, Algorithm 3.** If arrivals are drawn from a curve "
    "whose steepest slope is ρ, then as γ falls it earns min(α, 1)/(1 + ρα) of OPT\\*.",
    "quantiles-packing": "**The quantile rule, Algorithm 2.** If at most the share μ of arrivals "
    "comes within a time γ, then as B grows it earns (1 - ε)/(γ⌈1/γ⌉) of OPT\\*, for "
    "ε > 1 - γ/μ.",
    "quantiles-optimum": "*False:* the quantile rule earns a fixed share of OPT on every curve.",
    "ceiling": "**Erlang's limit is exact.** On B⌈1/γ⌉ items of one value, no schedule earns more "
    "than 1 - Erlang(B, B) of OPT\\* as γ falls, even in hindsight.",
    "counted-ceiling": "**A ceiling for few turns.** While B⌈1/γ⌉ ≤ 256, binomial chances bound "
    "every schedule on those items too: by 0.53 of OPT\\* at γ = 1/10 and B = 1.",
    "online-ceiling": "**No online algorithm** that is not told the number of items earns more "
    "than B(1 + γ)/(1 + Bγ⌈1/γ⌉) of OPT. For one slot, that is at most (1 + γ)/2. For a whole "
    "1/γ, it says nothing once Bγ ≥ 1.",
}

INVARIANTS = {
    "tentative-chance": "Whatever comes later, a round is tentative with chance at most B/(γN).",
    "engine": "The engine decides as the reference does, and reports the true rank or length.",
    "admission": "The engine finds that an item fits just if the schedule stays feasible.",
    "lp-checker": "A certificate that passes gives the LP's one optimum, by rule 8.",
    "exact-solver": "A solver whose certificates all pass is one that Algorithm 2's ratios allow. "
    "No solver, not even ours, is shown to certify every LP.",
    "price-bound": "No feasible schedule is worth more than the bound that prices give for OPT.",
    "feasible": "Every schedule is feasible.",
    "rounding": "The coin picks the option at which the running sum of x passes it.",
    "accepted": "Accepted means tentative and feasible.",
    "online": "A decision depends only on earlier arrivals.",
    "cardinality": "A feasible schedule has at most B⌈1/γ⌉ items; B(⌊1/γ⌋ + 1) if half-open.",
    "half-open-cardinality": "*False:* B⌈1/γ⌉ also bounds schedules of half-open intervals.",
    "duration": "A feasible schedule lasts at most B(1 + γ) in all.",
    "benchmarks": "ALG ≤ OPT ≤ OPT\\*.",
    "order": "The tentative set depends on the set seen, not on its order.",
    "strict-order": "Both rankings are strict total orders.",
    "comparisons": "Algorithm 1 only compares values.",
    "scaling": "Scaling a constraint does not change Algorithm 2.",
    "prefix": "GreedyRoundUp, G(U, Λ), is the minimal prefix.",
    "overshoot": "G(U, Λ) lasts less than Λ + γ.",
    "fractional": "G(U, Λ) is worth at least the fractional knapsack.",
    "larger-budget": "Λ ≤ Λ' gives G(U, Λ) ⊆ G(U, Λ').",
    "smaller-set": "U' ⊆ U gives G(U, Λ) ∩ U' ⊆ G(U', Λ).",
    "nested": "*False:* the tentative set only grows over time.",
}

STATEMENTS = PAPER | SHARES | INVARIANTS


@dataclass(frozen=True, slots=True)
class Proof:
    """What some theorems of proofs/Statements.v and proofs/statements/ cover."""

    scope: str
    names: str

    @property
    def theorems(self) -> list[str]:
        """Each theorem's name."""
        return self.names.split()


_SOLVER = "for any solver whose certificates pass"

PROVED = {
    "few-slots": [
        Proof(
            "Algorithms 1 and 3; every α > 0, γ, B and grid",
            "algorithm_1_finds_free_slots algorithm_3_finds_free_slots "
            "algorithm_3_with_short_items",
        )
    ],
    "many-slots": [
        Proof(
            "every γ, B and grid",
            "algorithm_3_seldom_finds_many_slots_full algorithm_3_with_many_slots "
            "algorithm_3_earns_the_computed_ratio",
        )
    ],
    "erlang": [
        Proof(
            "every γ, B and grid",
            "algorithm_1_loses_erlangs_share algorithm_1_tends_to_erlangs_limit "
            "algorithm_1_earns_the_computed_ratio",
        )
    ],
    "few-items": [Proof("uniform arrivals", "algorithm_1_earns_the_cell_ratio")],
    "poisson": [
        Proof(
            "every α > 0, γ, B and grid; any curve",
            "algorithm_3_fills_its_slots_as_seldom_as_poisson algorithm_3_earns_the_computed_ratio",
        )
    ],
    "poisson-packing": [
        Proof(
            f"every ε and grid; any budgets and curve; {_SOLVER}",
            "algorithm_2_earns_the_computed_ratio_on_a_grid algorithm_2_earns_the_computed_ratio",
        )
    ],
    "half-open": [
        Proof(
            "as the grid grows; any curve and budgets; Algorithm 2's share of OPT only for B ≥ 1 "
            "and without options",
            "algorithm_1_keeps_its_shares_if_half_open algorithm_2_keeps_its_shares_if_half_open "
            "algorithm_3_keeps_its_shares_if_half_open options_keep_their_shares_if_half_open",
        )
    ],
    "packing": [
        Proof(
            f"every ε and grid; {_SOLVER}",
            "algorithm_2_seldom_overflows algorithm_2_earns_the_computed_ratio",
        )
    ],
    "budgets": [
        Proof(
            f"every ε and grid; with the paper's ε, (1 - 10ε/3)/(1+γ) of E[OPT]; {_SOLVER}",
            "algorithm_2_seldom_overflows algorithm_2_earns_the_computed_ratio "
            "theorem_6_with_budgets",
        )
    ],
    "options": [
        Proof(
            f"every ε; with or without budgets and a curve; {_SOLVER}",
            "options_earn_the_computed_ratio options_earn_the_computed_ratio_on_a_curve",
        )
    ],
    "quantiles-identical": [
        Proof(
            "every curve, γ, B and grid",
            "quantiles_follow_the_curve quantile_rule_loses_erlangs_share_of_the_peak "
            "quantile_rule_loses_erlangs_share_of_each_piece "
            "quantile_rule_earns_the_computed_ratio",
        )
    ],
    "quantiles-lengths": [
        Proof(
            "every curve, α > 0, γ, B and grid",
            "algorithm_3_with_short_items algorithm_3_earns_the_computed_ratio_on_a_curve",
        )
    ],
    "quantiles-packing": [
        Proof(
            f"every curve and grid; with or without budgets; {_SOLVER}",
            "algorithm_2_seldom_overflows algorithm_2_earns_the_computed_ratio_on_a_curve",
        )
    ],
    "quantiles-optimum": [
        Proof(
            "Algorithm 1 can earn at most 2γ of E[OPT], for every γ ≤ 1/2 and B",
            "quantile_rule_can_earn_little_of_OPT",
        )
    ],
    "ceiling": [
        Proof(
            "every γ, B and grid; uniform arrivals",
            "optimum_loses_erlangs_share no_schedule_beats_the_computed_ceiling "
            "erlangs_limit_is_exact no_online_algorithm_beats_OPT algorithm_1_schedules_online",
        )
    ],
    "counted-ceiling": [Proof("uniform arrivals", "no_schedule_beats_the_counted_ceiling")],
    "online-ceiling": [
        Proof(
            "every γ and B; randomised algorithms too",
            "no_online_algorithm_beats_the_ceiling one_slot_allows_half_of_OPT",
        )
    ],
    "lemma-1": [Proof("as printed; every grid", "lemma_1 runs_hold_the_tentative_sets")],
    "lemma-3": [
        Proof(
            "as printed, but for the terms that vanish as N grows; any C̃ that is no likelier "
            "than the paper's",
            "lemma_3 tentative_rounds_are_a_coupling",
        )
    ],
    "lemma-5": [Proof("with 2√B, and terms that vanish as N grows; the same C̃", "lemma_5")],
    "lemma-7": [
        Proof(f"as printed, but for terms that vanish on fine grids; {_SOLVER}", "lemma_7")
    ],
    "lemma-9": [Proof("every t and grid", "lemma_9 runs_hold_the_tentative_sets")],
    "lemma-10": [Proof("given any set seen; every α ≥ 0 and grid", "lemma_10")],
    "lemma-11": [Proof("as printed, where H counts a round's items; every grid", "lemma_11")],
    "lemma-12": [Proof("every t and d; items are sampled independently", "lemma_12")],
    "theorem-2": [Proof("as printed, of E[OPT]", "theorem_2")],
    "theorem-4": [Proof("as printed, with no O(1/B), of E[OPT]", "theorem_4")],
    "theorem-6": [Proof(f"as 1/(1+γ) - 5ε/3, of E[OPT]; {_SOLVER}", "theorem_6")],
    "theorem-8": [Proof("as (1/4 - 5√γ)/(1+γ), of E[OPT]", "theorem_8")],
    "engine": [
        Proof(
            "all extensions; Algorithm 2 for any solver",
            "engine_decides_as_algorithm_1 engine_decides_as_algorithm_2 "
            "engine_decides_as_algorithm_3",
        )
    ],
    "admission": [Proof("any resources and budgets", "admission_is_feasibility")],
    "lp-checker": [
        Proof("all extensions", "passing_certificate_gives_the_optimum there_is_one_optimum")
    ],
    "exact-solver": [
        Proof(
            "any resources, budgets and options",
            "checked_solver_is_exact checked_solver_is_exact_with_options",
        )
    ],
    "price-bound": [Proof("all extensions; any prices", "no_schedule_beats_the_price_bound")],
    "feasible": [
        Proof(
            "every instant; all extensions; any solver",
            "algorithm_1_is_feasible algorithm_2_is_feasible algorithm_3_is_feasible "
            "predicate_means_feasible_at_every_instant",
        )
    ],
    "rounding": [Proof("any options", "coin_picks_by_the_running_sum")],
    "online": [Proof("all extensions; any solver", "decisions_ignore_later_arrivals")],
    "cardinality": [Proof("identical durations", "feasible_schedules_are_small")],
    "duration": [Proof("both readings of intervals", "feasible_schedules_are_short")],
    "benchmarks": [
        Proof("three problems; no extensions", "optimum_is_at_most_the_relaxation"),
        Proof(
            "packing with durations; any extensions",
            "optimum_is_at_most_the_relaxation_with_durations",
        ),
        Proof(
            "packing with options; any budgets and curve",
            "optimum_is_at_most_the_relaxation_with_options ratios_with_options_hold_against_OPT",
        ),
    ],
    "order": [Proof("Algorithms 1 and 3; all extensions", "tentative_set_ignores_order")],
    "strict-order": [
        Proof(
            "distinct ids",
            "rankings_are_strict_total_orders rankings_prefer_more_value best_first_sorts",
        )
    ],
    "comparisons": [Proof("all extensions", "algorithm_1_only_compares_values")],
    "prefix": [Proof("every Λ", "greedy_is_the_minimal_prefix")],
    "overshoot": [Proof("Λ ≥ 0", "greedy_overshoots_by_less_than_gamma")],
    "fractional": [Proof("every Λ", "greedy_beats_the_fractional_knapsack")],
    "larger-budget": [Proof("every Λ", "larger_budget_keeps_every_item")],
    "smaller-set": [Proof("every Λ", "smaller_set_keeps_every_item")],
}
