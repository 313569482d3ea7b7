"""Each algorithm's shipped source, beside its steps in words."""

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.python import PythonLexer

from tempsec_ref.proved.reference.identical import scale_identical
from tempsec_ref.proved.reference.lengths import greedy_round_up, scale_lengths
from tempsec_ref.proved.reference.packing import scale_packing

_NUMBERED = re.compile(r"(.*?)(?:\s+# (\d))?")
_ARRIVE = ("Take the items as they arrive.", "Read the clock.")
_ADMIT = ("If the newcomer is among them,", "and there is room for it,", "accept it.")


@dataclass(frozen=True, slots=True)
class SourceLine:
    """A line of source as HTML, with its line of pseudocode if it has one, said once in words."""

    code: str
    number: str
    step: str


def listings() -> dict[str, list[SourceLine]]:
    """Return the lines of each listing, by its title."""
    packing = (
        "Solve the LP over all seen, with limits t(1-ε)b/γ.",
        "Let the coin pick the newcomer with probability x.",
        "If there is room for what was picked,",
        "accept it.",
    )
    return {
        "Algorithm 1: identical durations": [
            *_lines(scale_identical, (*_ARRIVE, "Find the ⌊tB/γ⌋ best of all seen.", *_ADMIT))
        ],
        "Algorithm 2: packing constraints": [*_lines(scale_packing, (*_ARRIVE, *packing))],
        "Algorithm 3: different lengths": [
            *_lines(scale_lengths, (*_ARRIVE, "Fill αtB with the densest of all seen.", *_ADMIT))
        ],
        "GreedyRoundUp, which Algorithm 3 calls": [*_lines(greedy_round_up, ())],
    }


def _lines(function: Callable[..., object], steps: Sequence[str]) -> Iterator[SourceLine]:
    lines = [line for line in inspect.getsource(function).splitlines() if "# fmt:" not in line]
    parts = [match.groups("") for match in map(_NUMBERED.fullmatch, lines) if match]
    source = "\n".join(code for code, _ in parts)
    marked = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)).splitlines()
    unsaid = {str(number): f"{number}. {step}" for number, step in enumerate(steps, start=1)}
    for code, (_, number) in zip(marked, parts, strict=True):
        yield SourceLine(code, number, unsaid.pop(number, ""))
