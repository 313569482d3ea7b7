"""Rerun every check of a claim, and if all pass, write claims.md: `python -m spec.claims`.

A test becomes a row of the table through its `claim` marker, and a theorem through `PROVED`.
"""

import argparse
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pytest

from spec.prove.assumptions import results_in
from spec.reference import STATEMENT_FILES
from spec.statements import (
    ERRATA,
    EVIDENCE,
    INVARIANTS,
    OPEN_QUESTIONS,
    PAPER,
    PROVED,
    SHARES,
    STATEMENTS,
)
from tempsec_ref.formats.files import write_text

TABLE = Path(__file__).with_name("claims.md")
_TESTS = TABLE.parents[1] / "tests" / "claims"

_HEADING = """# Claims and their evidence

This page lists what we claim of the algorithms in "Think Eternally", and how strong the evidence
is. The [glossary](../docs/glossary.md) explains the symbols. `python -m spec.claims` reruns the
tests that are named here.

"""
_MODEL = """In our proofs, each item draws one of N rounds independently, so two can share a round.
[Lemmas.v](proofs/statements/Lemmas.v) says what that changes in each lemma."""


@dataclass(frozen=True, slots=True)
class Row:
    """One test's evidence for one claim."""

    claim: str
    evidence: str
    scope: str
    file: str
    test: str


class _Collector:
    def __init__(self) -> None:
        self.rows: dict[Row, None] = {}

    def pytest_collection_modifyitems(self, items: Sequence[pytest.Item]) -> None:
        for item in items:
            for marker in item.iter_markers("claim"):
                claim, evidence, scope = marker.args
                self.rows[
                    Row(claim, evidence, scope, item.path.name, item.name.partition("[")[0])
                ] = None


def render(rows: Sequence[Row]) -> str:
    """Write the page. A claim that no test marks reads "not checked"."""
    if unknown := [
        row for row in rows if row.claim not in STATEMENTS or row.evidence not in EVIDENCE
    ]:
        raise ValueError(f"{unknown[0]} names a claim or a kind that spec/statements.py lacks")
    lines = [f"- **{kind}**: {meaning}" for kind, meaning in EVIDENCE.items()]
    lines += ["", "## The paper's results", "", _MODEL, "", *_table(PAPER, rows)]
    lines += ["", "## The paper's open questions", "", "| Question | Here |", "|---|---|"]
    lines += [f"| {question} | {answer} |" for question, answer in OPEN_QUESTIONS.items()]
    lines += ["", "## Further shares and ceilings", "", *_table(SHARES, rows)]
    lines += ["", "## Invariants", "", *_table(INVARIANTS, rows)]
    return _HEADING + "\n".join(lines) + "\n"


def _table(statements: Mapping[str, str], rows: Sequence[Row]) -> Iterator[str]:
    homes = {
        name: path.relative_to(TABLE.parent).as_posix()
        for path in STATEMENT_FILES
        for name in results_in(path)
    }
    yield from ("| Claim | Evidence | For | Check |", "|---|---|---|---|")
    for claim, statement in statements.items():
        own = sorted(
            (row for row in rows if row.claim == claim),
            key=lambda row: list(EVIDENCE).index(row.evidence),
        )
        cells = [
            f"proved | {proof.scope} | "
            + ", ".join(f"[{name}]({homes[name]})" for name in proof.theorems)
            for proof in PROVED.get(claim, ())
        ]
        cells += [
            f"{row.evidence} | {row.scope} | [{row.test}](../tests/claims/{row.file})"
            for row in own
        ]
        for place, cell in enumerate(cells or ["not checked | |"]):
            yield f"| {'' if place else statement + _erratum_link(claim)} | {cell} |"


def _erratum_link(claim: str) -> str:
    if claim not in ERRATA:
        return ""
    return f" ([Errata](errata.md#{ERRATA[claim].lower().replace(' ', '-')}))"


def main() -> int:
    """Run pytest on the claims, and write or compare the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    without_tests = parser.add_mutually_exclusive_group()
    without_tests.add_argument(
        "--check", action="store_true", help="run no test; fail if the table is stale"
    )
    without_tests.add_argument("--write", action="store_true", help="run no test; write the table")
    given, collector = parser.parse_args(), _Collector()
    flags = ["--collect-only", "-qqq"] if given.check or given.write else []
    if code := pytest.main([str(_TESTS), "-m", "claim", *flags], plugins=[collector]):
        return code
    text = render(list(collector.rows))
    if given.check and text != TABLE.read_text("utf-8"):
        sys.stderr.write("spec/claims.md is stale. Run: python -m spec.claims --write\n")
        return 1
    if not given.check:
        write_text(TABLE, [text])
    return 0


if __name__ == "__main__":
    sys.exit(main())
