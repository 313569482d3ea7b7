"""`tempsec bounds`."""

from typing import Annotated

from typer import Option

from tempsec_ref import bounds
from tempsec_ref.cli.arguments import AsJson
from tempsec_ref.cli.output import emit, say, say_table
from tempsec_ref.cli.summaries import show_guarantee
from tempsec_ref.formats.wording import show


def bounds_command(
    *,
    gamma: Annotated[str, Option(metavar="G", help="The longest duration γ, such as 1/1000.")],
    capacity: Annotated[
        str, Option(metavar="B", help="The capacity, or for packing the capacity ratio.")
    ] = "1",
    sparsity: Annotated[
        int, Option("--sparsity", "-d", metavar="D", help="The most resources that an item uses.")
    ] = 1,
    as_json: AsJson = False,
) -> None:
    """Show what each theorem guarantees for given γ, B and d."""
    table = bounds(gamma, capacity, sparsity)
    if as_json:
        emit(table.model_dump(mode="json"))
        return
    say(f"E[ALG]/OPT* for γ = {show(table.gamma)}, B = {show(table.capacity)}, d = {sparsity}:\n")
    rows = [(str(each.theorem), each.problem, show_guarantee(each)) for each in table.guarantees]
    say_table(("theorem", "problem", "at least"), rows, numeric_from=3)
    for each in table.guarantees:
        say(f"\nTheorem {each.theorem}: {each.formula}\n  Premises: {each.premises}.")
    if table.upper_bound is not None:
        say(
            f"\nFor B = 1, no algorithm beats (1 + γ)/2 = {show(table.upper_bound)} "
            "(Fiat et al., as the paper quotes them)."
        )
