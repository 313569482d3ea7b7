"""A run as JSON, and as a table for spreadsheets."""

from collections.abc import Iterator

from tempsec_ref.formats.files import Source
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.spreadsheet import Cell, write_csv
from tempsec_ref.formats.wording import log_time
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.results import Result
from tempsec_ref.runs.explain import expect_run, reason_for

_HEADER = (
    "id",
    "from",
    "until",
    "arrival",
    "duration",
    "value",
    "option",
    "tentative",
    "feasible",
    "accepted",
    "reason",
)


def result_document(result: Result) -> dict[str, object]:
    """Return a result as JSON values, with its decisions converted only as they are written."""
    fields = result.model_dump(mode="json", exclude={"decisions"}, exclude_defaults=True)
    document = {"format": result.format, **fields, "decisions": map(to_plain, result.decisions)}
    if "certificates" in document:
        document["certificates"] = iter(document.pop("certificates"))
    return document


def write_decisions(instance: Instance, result: Result, target: Source) -> None:
    """Write a run's decisions as CSV, a row each. Numbers have 15 digits; the JSON is exact."""
    expect_run(instance, result)
    write_csv(target, _HEADER, _rows(instance, result))


def _rows(instance: Instance, result: Result) -> Iterator[list[Cell]]:
    pairs = zip(result.decisions, instance.offers(), strict=True)
    for seen, (decision, offer) in enumerate(pairs, start=1):
        contract = offer[decision.option or 0]
        flags = (decision.tentative, decision.feasible, decision.accepted)
        misfit = "" if decision.feasible else " It does not fit."
        yield [
            decision.id,
            log_time(instance, contract.arrival),
            log_time(instance, contract.arrival + contract.duration),
            contract.arrival,
            contract.duration,
            contract.value if contract.option == decision.option else None,
            decision.option,
            *(str(flag).lower() for flag in flags),
            reason_for(instance, decision, seen) + misfit,
        ]
