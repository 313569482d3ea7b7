"""`tempsec bounds`."""

from math import ceil
from textwrap import fill
from typing import Annotated, cast

from tempsec_ref import bounds
from tempsec_ref.cli.arguments import (
    GAMMA,
    INTERVAL,
    SMALL_EPSILON,
    Alpha,
    AsJson,
    CurveJson,
    Epsilon,
    flag,
    switch,
)
from tempsec_ref.cli.output import emit, say, say_table
from tempsec_ref.cli.summaries import premise, show_guarantee, show_ratio
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.wording import show
from tempsec_ref.guarantees.bounds import BoundsTable
from tempsec_ref.guarantees.proved import (
    CEILING_FORMULA,
    CURVE_FORMULAS,
    DETAILS,
    FORMULAS,
    best_epsilon,
)
from tempsec_ref.model.instances import Interval


def bounds_command(
    *,
    gamma: Annotated[str, flag(GAMMA, "G")],
    capacity: Annotated[str, flag("The most items that fit at once.", "B")] = "1",
    sparsity: Annotated[
        int, flag("The most resources that one packing item needs.", "D", "--sparsity", "-d")
    ] = 1,
    budget: Annotated[str | None, flag("The most items that a budget pays for.", "R")] = None,
    alpha: Alpha = None,
    epsilon: Epsilon = None,
    arrival_cdf: CurveJson = None,
    interval: Annotated[Interval, flag(INTERVAL)] = "closed",
    formulas: Annotated[bool, switch("--formulas", "Also show each formula.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show what each algorithm is proved to earn on average, and what the paper states.

    For packing, count --capacity and --budget in items of the largest demand.
    """
    curve = None if arrival_cdf is None else parse_json(arrival_cdf, "--arrival-cdf")
    table = bounds(
        gamma,
        capacity,
        sparsity,
        alpha="1/2" if alpha is None else alpha,
        epsilon=epsilon,
        budget=budget,
        arrival_cdf=cast(list[list[str]] | None, curve),  # `bounds` checks its shape
        interval=interval,
    )
    if as_json:
        emit(table.model_dump(mode="json"))
        return
    _say_proved(table)
    _say_caveats(table)
    _paragraph("The paper states, for uniform arrivals, no budget, α = 1/2 and the default ε:")
    say()
    rows = [(str(each.theorem), each.problem, show_guarantee(each)) for each in table.guarantees]
    say_table(("theorem", "problem", "at least"), rows, numeric_from=3)
    if formulas:
        _say_formulas(table)
    else:
        _paragraph("Add --formulas to see each formula and its premises.")


def _paragraph(text: str) -> None:
    say(f"\n{fill(text, 80)}")


def _say_proved(table: BoundsTable) -> None:
    margin = "default ε" if table.epsilon is None else f"ε = {show(table.epsilon)}"
    spent = "" if table.budget is None else f", budget {show(table.budget)}"
    settings = {
        "identical": "identical (Algorithm 1)",
        "lengths": f"lengths (Algorithm 3), α = {show(table.alpha)}",
        "packing": f"packing (Algorithm 2), d = {table.sparsity}, {margin}{spent}",
    }
    ceilings = {problem: show_ratio(most, up=True) for problem, most in table.ceiling if most}
    rows = [
        (settings[problem], show_ratio(ratio) if ratio else "none", ceilings.get(problem, ""))
        for problem, ratio in table.proved
    ]
    sizes = f"γ = {show(table.gamma)} and B = {show(table.capacity)}"
    ends = ", with half-open intervals" if table.interval == "half_open" else ""
    say(f"Proved shares of OPT*, for {sizes}{ends}:\n")
    say_table(("problem", "at least", "ceiling" if ceilings else ""), rows)
    _paragraph(
        "OPT* is never below OPT, the value of the best schedule in hindsight. Each figure bounds "
        f"a mean {premise(has_curve=table.arrival_cdf is not None, has_coins=True)}. A single run "
        "can earn less, and nothing is promised for a real log."
        + (" On the worst items, no schedule's mean is above the ceiling." if ceilings else "")
    )


def _say_caveats(table: BoundsTable) -> None:
    if table.proved.packing is None:
        better = best_epsilon(table)
        advice = f"Try --epsilon {show(better)}." if better else "Try a larger B."
        is_small = table.epsilon is not None and table.epsilon * table.capacity_ratio < 1
        risk = f" {SMALL_EPSILON}" if is_small else ""
        _paragraph(f"Nothing is proved for packing with this ε.{risk} {advice}")
    else:
        _paragraph(
            "The packing figure assumes that each linear program is solved exactly. Each answer is "
            "checked, but no solver is proved to find one that passes for every program."
        )
    gamma, slots = table.gamma, table.capacity
    if table.ceiling.identical and slots * (1 + gamma) >= 1 + slots * gamma * ceil(1 / gamma):
        _paragraph(
            "Our ceiling on an online algorithm's share of OPT says nothing here, as Bγ ≥ 1."
        )
    elif table.upper_bound is not None:
        _paragraph(
            "With one slot, no online algorithm that is not told the number of items can "
            f"guarantee more than (1 + γ)/2 = {show(table.upper_bound)} of OPT."
        )


def _say_formulas(table: BoundsTable) -> None:
    for problem, formula in (FORMULAS if table.arrival_cdf is None else CURVE_FORMULAS).items():
        say(f"\nProved for {problem}: {formula}.")
    if table.ceiling.identical is not None:
        say(f"\nCeiling for identical: {CEILING_FORMULA}.")
    for detail in DETAILS:
        say(f"\n{detail}")
    for each in table.guarantees:
        say(f"\nTheorem {each.theorem}: {each.formula}\n  Premises: {each.premises}.")
