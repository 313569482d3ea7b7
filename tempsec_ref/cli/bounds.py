"""`tempsec bounds`."""

from typing import Annotated, cast

from tempsec_ref import bounds
from tempsec_ref.cli.arguments import (
    GAMMA,
    INTERVAL,
    Alpha,
    AsJson,
    CurveJson,
    Epsilon,
    flag,
    switch,
)
from tempsec_ref.cli.output import emit, say
from tempsec_ref.display.bounds import bounds_text, formulas_text
from tempsec_ref.formats.json_text import parse_json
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
    say(bounds_text(table))
    say(
        formulas_text(table)
        if formulas
        else "\nAdd --formulas to see each formula and its premises."
    )
