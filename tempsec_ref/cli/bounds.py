"""`tempsec bounds`."""

from typing import Annotated

from typer import Option

from tempsec_ref import bounds
from tempsec_ref.cli.arguments import Alpha, AsJson, Epsilon
from tempsec_ref.cli.output import emit, say, say_table
from tempsec_ref.cli.summaries import premise, show_guarantee, show_ratio
from tempsec_ref.formats.wording import show
from tempsec_ref.guarantees.proved import FORMULAS


def bounds_command(
    *,
    gamma: Annotated[str, Option(metavar="G", help="The longest duration γ, such as 1/1000.")],
    capacity: Annotated[
        str, Option(metavar="B", help="The capacity, or for packing the capacity ratio.")
    ] = "1",
    sparsity: Annotated[
        int, Option("--sparsity", "-d", metavar="D", help="The most resources that an item uses.")
    ] = 1,
    alpha: Alpha = None,
    epsilon: Epsilon = None,
    as_json: AsJson = False,
) -> None:
    """Show what is proved for given γ, B, d, α and ε, and what the paper states."""
    table = bounds(
        gamma, capacity, sparsity, alpha="1/2" if alpha is None else alpha, epsilon=epsilon
    )
    if as_json:
        emit(table.model_dump(mode="json"))
        return
    say(f"E[ALG]/OPT* for γ = {show(table.gamma)}, B = {show(table.capacity)}, d = {sparsity}.")
    say(f"\nProved of the mean {premise(has_curve=False, has_coins=True)}:\n")
    margin = "default ε" if table.epsilon is None else f"ε = {show(table.epsilon)}"
    dials = {"identical": "", "lengths": f", α = {show(table.alpha)}", "packing": f", {margin}"}
    proved = [
        (problem + dials[problem], "nothing above 0" if ratio is None else show_ratio(ratio))
        for problem, ratio in table.proved
    ]
    say_table(("problem", "at least"), proved, numeric_from=2)
    say("\nStated in the paper, for α = 1/2 and the default ε:\n")
    rows = [(str(each.theorem), each.problem, show_guarantee(each)) for each in table.guarantees]
    say_table(("theorem", "problem", "at least"), rows, numeric_from=3)
    for problem, formula in FORMULAS.items():
        say(f"\nProved for {problem}: {formula}")
    for each in table.guarantees:
        say(f"\nTheorem {each.theorem}: {each.formula}\n  Premises: {each.premises}.")
    if table.upper_bound is not None:
        say(
            f"\nFor B = 1, no algorithm beats (1 + γ)/2 = {show(table.upper_bound)} "
            "(Fiat et al., as the paper quotes them)."
        )
