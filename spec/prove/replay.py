"""Test the translation: run it on the vectors, whose decisions are the Python's."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from spec.prove.build import Build, FailedError
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.numbers import format_number
from tempsec_ref.model.steps import Rounding
from tempsec_ref.oracle.vectors import Vector
from tempsec_ref.proved.contracts import Contract, Request
from tempsec_ref.proved.reference.packing import scaled_limits
from tempsec_ref.runs.engines import decide


def check_vectors(build: Build, vectors: Sequence[Vector]) -> None:
    """Fail if the extracted code decides any item otherwise than its vector says."""
    sources = ("reference.mli", "reference.ml", "replay/driver.ml")
    options = ("-package", "zarith", "-linkpkg", "-w", "-a", "-o", "driver")
    build.run("ocamlfind", "ocamlopt", *options, *sources)
    given = "\n".join((str(len(vectors)), *(_instance(each.instance) for each in vectors)))
    printed = build.run("./driver", given=given).splitlines()
    if wrong := [
        vector.name
        for vector, line in zip(vectors, printed, strict=True)
        if line.split() != list(_outcomes(vector))
    ]:
        raise FailedError(f"The translation departs from the vectors {', '.join(wrong)}.")


def _outcomes(vector: Vector) -> Iterator[str]:
    for decision, offer in zip(vector.decisions, vector.instance.offers(), strict=True):
        for contract in offer:
            is_chosen = decision.tentative and contract.option == decision.option
            yield f"{bool(is_chosen):d}{bool(is_chosen and decision.accepted):d}"


def _instance(instance: Instance) -> str:
    setting, times = instance.setting, [item.arrival for item in instance.arrivals()]
    parts: list[object] = [setting.gamma, setting.capacities, setting.budgets, setting.half_open]
    parts.append({time: setting.elapsed(time) for time in times})
    if isinstance(instance, PackingInstance):
        epsilon = epsilon_of(instance)
        parts += [epsilon, [instance.request(item) for item in instance.arrivals()]]
        reasons = (each.reason for each in decide(instance) if isinstance(each.reason, Rounding))
        answers = (
            f"{_words(scaled_limits(setting, setting.elapsed(time), epsilon))} {_words(lp.shares)}"
            for time, lp in zip(times, reasons, strict=True)
        )
        return " ".join((instance.problem, *map(_words, parts), str(len(times)), *answers))
    if isinstance(instance, LengthsInstance):
        parts.append(instance.alpha)
    parts.append([contract for (contract,) in instance.offers()])
    return " ".join((instance.problem, *map(_words, parts)))


def _words(value: object) -> str:
    """Write a value as driver.ml reads it. A list has its length in front."""
    match value:
        case bool():
            return f"{value:d}"
        case int() | Fraction():
            return f"{format_number(value.numerator)} {format_number(value.denominator)}"
        case str():
            return " ".join(map(str, (len(value.encode()), *value.encode())))
        case Mapping():
            return " ".join(
                (str(len(value)), *(_words(each) for pair in value.items() for each in pair))
            )
        case Sequence():
            return " ".join((str(len(value)), *map(_words, value)))
        case Contract():
            option = [] if value.option is None else [value.option]
            parts = (value.id, value.value, value.arrival, value.duration, value.tiebreak)
            return " ".join(map(_words, (*parts, dict(value.demand), option)))
        case Request():
            return " ".join(
                map(_words, (value.id, value.arrival, value.tiebreak, value.coin, value.contracts))
            )
    raise TypeError(value)
