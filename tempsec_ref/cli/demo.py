"""`tempsec demo`."""

from pathlib import Path
from typing import Annotated

from tempsec_ref import compare, examples, explain, run, save
from tempsec_ref.cli.arguments import OUTPUT, AsJson, flag
from tempsec_ref.cli.output import emit, say
from tempsec_ref.display.summaries import ALGORITHMS, show_bounds
from tempsec_ref.display.tables import table_text
from tempsec_ref.formats.files import make_folder
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.wording import show


def demo_command(
    *,
    folder: Annotated[Path | None, flag("Also save the instances here.", "DIR", *OUTPUT)] = None,
    as_json: AsJson = False,
) -> None:
    """Run the three algorithms on small examples."""
    runs = {name: (each, run(each), compare(each)) for name, each in examples().items()}
    if folder is not None:
        for name, (instance, _, _) in runs.items():
            save(instance, make_folder(folder) / f"{name}.json")
    if as_json:
        documents = {
            name: {"problem": instance.problem, **to_plain(result), "comparison": to_plain(others)}
            for name, (instance, result, others) in runs.items()
        }
        emit(documents)
        return
    say("Items arrive one by one and are accepted or refused at once. Value earned:\n")
    rows = [
        (
            name,
            f"{instance.problem}, {ALGORITHMS[instance.problem]}",
            show(result.value),
            show(comparison.first_come.value),
            show_bounds(comparison.optimum),
            show_bounds(comparison.relaxation),
        )
        for name, (instance, result, comparison) in runs.items()
    ]
    say(
        table_text(
            ("example", "problem", "value", "first come", "OPT", "OPT*"), rows, numeric_from=2
        )
    )
    say("\nFirst come, first served takes whatever fits. OPT is the best schedule in")
    say("hindsight, and OPT* a simpler bound on it that the paper's theorems use.")
    say("The algorithms guard against the worst values, so on mild ones they can lose.\n")
    instance, result, _ = runs["consultants"]
    blocked = next(each for each in result.decisions if each.tentative and not each.feasible)
    say(f"Every decision has its reason:\n{explain(instance, result, blocked.id)}\n")
    say("docs/glossary.md explains these words and symbols.")
    say("Next: tempsec demo -o examples && tempsec run examples/consultants.json --compare")
