"""`tempsec optimum`."""

from typing import Annotated

from tempsec_ref import load, optimum
from tempsec_ref.cli.arguments import INSTANCE, AsJson, Certificates, JsonFile, TimeLimit
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.display.summaries import heading, show_bounds
from tempsec_ref.display.tables import table_text
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.wording import show_ids
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT


def optimum_command(
    source: Annotated[str, INSTANCE],
    *,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    certificates: Certificates = False,
    as_json: AsJson = False,
    output: JsonFile = None,
) -> None:
    """Find OPT, the best schedule in hindsight, and OPT*, a simpler bound on it."""
    refuse_overwriting(source, output or "-")
    with progress("Finding OPT and OPT*"):
        instance = load(source)
        best = optimum(instance, time_limit=time_limit, certificates=certificates)
    if as_json or certificates or output:
        emit(to_plain(best), output)
    else:
        say(heading(instance))
        rows = [
            ("OPT (best in hindsight)", show_bounds(best.optimum)),
            ("OPT* (relaxation)", show_bounds(best.relaxation)),
        ]
        say(table_text(("", "value"), rows))
        say(f"Best schedule found: {show_ids(best.schedule.accepted) or 'no items'}")
    if not (best.optimum.certified and best.relaxation.certified):
        note(
            "The search stopped early. The bounds are exact; a longer --time-limit may close them."
        )
