"""What each theorem rests on, according to Coq's kernel."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from spec.prove.build import Build, FailedError

_HOLE = re.compile(
    r"\b(Admitted|Admit|admit|give_up|Abort|Axioms?|Conjectures?|Parameters?)\b|Unset \w+ Checking"
)
_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)
_CLOSED = "Closed under the global context"


def results_in(path: Path) -> list[str]:
    """Return the names of a file's theorems and examples."""
    return re.findall(r"(?m)^(?:Theorem|Example) (\w+)", path.read_text("utf-8"))


def holes_in(paths: Iterable[Path]) -> Iterator[str]:
    """Name each place that takes something on trust, even where no theorem needs it."""
    for path in paths:
        code = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), path.read_text("utf-8"))
        for number, line in enumerate(code.splitlines(), start=1):
            if hole := _HOLE.search(line):
                yield f"{path}, line {number}: `{hole[0]}` is no proof. Prove it, or leave it out."


def check_assumptions(build: Build, modules: Iterable[str], names: Iterable[str]) -> None:
    """Fail if any of these results assumes anything."""
    # One question for all, since each walks through much of MathComp.
    together = "".join(f"let _ := @{name} in " for name in names)
    printed = build.ask(
        f"Require Import {' '.join(modules)}.",
        f"Definition everything := {together}tt.",
        "Print Assumptions everything.",
    )
    if printed.strip() != _CLOSED:
        raise FailedError(f"The theorems rest on more than their hypotheses.\n{printed}")
