"""What is proved for some parameters, and what the paper states."""

from collections.abc import Iterator
from math import ceil
from textwrap import fill

from tempsec_ref.display.summaries import SMALL_EPSILON, premise, show_guarantee, show_ratio
from tempsec_ref.display.tables import table_text
from tempsec_ref.formats.wording import show
from tempsec_ref.guarantees.bounds import BoundsTable
from tempsec_ref.guarantees.formulas import CEILING_FORMULA, CURVE_FORMULAS, DETAILS, FORMULAS
from tempsec_ref.guarantees.proved import best_epsilon


def bounds_text(table: BoundsTable) -> str:
    """Return the two tables, and what must be known to read them."""
    rows = [(str(each.theorem), each.problem, show_guarantee(each)) for each in table.guarantees]
    heading = "The paper states, for uniform arrivals, no budget, α = 1/2 and the default ε:"
    stated = table_text(("theorem", "problem", "at least"), rows, numeric_from=3)
    return "\n".join([*_proved(table), *_caveats(table), _paragraph(heading), "", stated])


def formulas_text(table: BoundsTable) -> str:
    """Return the formula of each figure, with its premises."""
    return "\n".join(_formulas(table))


def _paragraph(text: str) -> str:
    return f"\n{fill(text, 80)}"


def _proved(table: BoundsTable) -> Iterator[str]:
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
    yield f"Proved shares of OPT*, for {sizes}{ends}:\n"
    yield table_text(("problem", "at least", "ceiling" if ceilings else ""), rows)
    yield _paragraph(
        "OPT* is never below OPT, the value of the best schedule in hindsight. Each figure bounds "
        f"a mean {premise(has_curve=table.arrival_cdf is not None, has_coins=True)}. A single run "
        "can earn less, and nothing is promised for a real log."
        + (" On the worst items, no schedule's mean is above the ceiling." if ceilings else "")
    )


def _caveats(table: BoundsTable) -> Iterator[str]:
    if table.proved.packing is None:
        better = best_epsilon(table)
        advice = f"Try --epsilon {show(better)}." if better else "Try a larger B."
        is_small = table.epsilon is not None and table.epsilon * table.capacity_ratio < 1
        risk = f" {SMALL_EPSILON}" if is_small else ""
        yield _paragraph(f"Nothing is proved for packing with this ε.{risk} {advice}")
    else:
        yield _paragraph(
            "The packing figure assumes that each linear program is solved exactly. Each answer is "
            "checked, but no solver is proved to find one that passes for every program."
        )
    gamma, slots = table.gamma, table.capacity
    if table.ceiling.identical and slots * (1 + gamma) >= 1 + slots * gamma * ceil(1 / gamma):
        yield _paragraph(
            "Our ceiling on an online algorithm's share of OPT says nothing here, as Bγ ≥ 1."
        )
    elif table.upper_bound is not None:
        yield _paragraph(
            "With one slot, no online algorithm that is not told the number of items can "
            f"guarantee more than (1 + γ)/2 = {show(table.upper_bound)} of OPT."
        )


def _formulas(table: BoundsTable) -> Iterator[str]:
    for problem, formula in (FORMULAS if table.arrival_cdf is None else CURVE_FORMULAS).items():
        yield f"\nProved for {problem}: {formula}."
    if table.ceiling.identical is not None:
        yield f"\nCeiling for identical: {CEILING_FORMULA}."
    for detail in DETAILS:
        yield f"\n{detail}"
    for each in table.guarantees:
        yield f"\nTheorem {each.theorem}: {each.formula}\n  Premises: {each.premises}."
