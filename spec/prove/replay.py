"""Test the translation: extracted to OCaml, it must answer each question as the Python does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from spec.prove.build import Build, FailedError
from tempsec_ref.model.numbers import format_number
from tempsec_ref.proved.contracts import Contract, Request


@dataclass(frozen=True, slots=True)
class Question:
    """A `kind` that driver.ml knows, with the values that it reads and those that it must print."""

    name: str
    kind: str
    given: Sequence[object]
    answer: Sequence[object]


def replay(build: Build, questions: Sequence[Question]) -> None:
    """Fail if the extracted code gives any other answer."""
    sources = ("reference.mli", "reference.ml", "replay/driver.ml")
    options = ("-package", "zarith", "-linkpkg", "-w", "-a", "-o", "driver")
    build.run("ocamlfind", "ocamlopt", *options, *sources)
    lines = [f"{each.kind} {_words(tuple(each.given))}" for each in questions]
    printed = build.run("./driver", given="\n".join((str(len(lines)), *lines))).splitlines()
    if wrong := [
        question.name
        for question, line in zip(questions, printed, strict=True)
        if line.split() != _words(tuple(question.answer)).split()
    ]:
        raise FailedError(f"The translation departs from the Python on {', '.join(wrong)}.")


def _words(value: object) -> str:
    """Write a value as driver.ml does. A list has its length in front, and a tuple has not."""
    match value:
        case bool():
            return f"{value:d}"
        case int() | Fraction():
            return f"{format_number(value.numerator)} {format_number(value.denominator)}"
        case str():
            return " ".join(map(str, (len(value.encode()), *value.encode())))
        case Mapping():
            return _words(list(value.items()))
        case list():
            return f"{len(value)} {_words(tuple(value))}"
        case tuple():
            return " ".join(map(_words, value))
        case Contract():
            option = [] if value.option is None else [value.option]
            parts = (value.id, value.value, value.arrival, value.duration, value.tiebreak)
            return _words((*parts, list(value.demand), option))
        case Request():
            contracts = list(value.contracts)
            return _words((value.id, value.arrival, value.tiebreak, value.coin, contracts))
    raise TypeError(value)
