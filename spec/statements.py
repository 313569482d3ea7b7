"""The claims in words, and the kinds of evidence, strongest first. `claims.py` makes the table."""

EVIDENCE = {
    "proved": "by induction, with each base and step discharged by Z3 and its hypotheses shown "
    "to be satisfiable. Trusted are Z3, the induction principle, and the match of model to code, "
    "which is sampled. A broken variant is refuted.",
    "symbolic": "CrossHair confirms the shipped functions over all paths, for unbounded integers, "
    "closed intervals and the stated number of items. It finds a planted bug.",
    "enumerated": "exact, over every case of the stated size. A stronger claim fails.",
    "example": "one instance, which is all that it takes to refute a claim.",
    "sampled": "Hypothesis finds no counterexample among 100 seeded inputs, which are rich in ties "
    "and exact boundaries. A broken implementation is caught.",
    "measured": "a seeded 95% confidence interval clears the bound, at parameters where the "
    "bound is not vacuous. That is evidence for those parameters and items alone. A broken "
    "algorithm or an inflated bound fails.",
}

STATEMENTS = {
    "lemma-1": "**Lemma 1.** Algorithm 1's tentative set at time t is worth nearly t·OPT\\*.",
    "theorem-2": "**Theorem 2.** Algorithm 1 earns at least 1/2 - O(√γ) of OPT.",
    "lemma-3": "**Lemma 3.** In a stretch of length √γ, nearly half of the tentative items fit.",
    "theorem-4": "**Theorem 4.** Algorithm 1 earns at least 1 - O(1/√B) - O(√γ) of OPT.",
    "lemma-5": "**Lemma 5.** In a stretch of length γ, at most 4√B + O(1) are expected not to fit.",
    "theorem-6": "**Theorem 6.** Algorithm 2 earns at least 1/(1+γ) - O(ε) of OPT.",
    "lemma-7": "**Lemma 7.** Tentative items nearly fill a resource with chance at most 1/(dB).",
    "theorem-8": "**Theorem 8.** Algorithm 3 earns at least 1/4 - Θ(√γ) of OPT.",
    "lemma-9": "**Lemma 9.** Algorithm 3's tentative set at time t is worth nearly αt·OPT\\*.",
    "lemma-10": "**Lemma 10.** An item at time t fits with chance at least 1 - α - 3γ/(t - γ).",
    "lemma-11": "**Lemma 11.** Long tentative items are not much likelier a little earlier.",
    "lemma-12": "**Lemma 12.** An LP on a random share t of the items keeps nearly t of its value.",
    "tentative-chance": "Whatever comes later, a round is tentative with chance at most B/(γN).",
    "feasible": "Every schedule is feasible.",
    "accepted": "Accepted means tentative and feasible.",
    "online": "A decision depends only on earlier arrivals.",
    "cardinality": "A feasible schedule has at most B⌈1/γ⌉ items; B(⌊1/γ⌋ + 1) if half-open.",
    "half-open": "*False:* B⌈1/γ⌉ also bounds schedules of half-open intervals.",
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
