"""Rerun every check of a claim, and if all pass, write claims.md: `python -m spec.claims`.

A test becomes a row of the table through its `claim` marker, and a theorem through `PROVED`.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pytest

from spec.prove.assumptions import results_in
from spec.reference import STATEMENT_FILES
from spec.statements import EVIDENCE, PROVED, STATEMENTS
from tempsec_ref.formats.files import write_text

TABLE = Path(__file__).with_name("claims.md")
_TESTS = TABLE.parents[1] / "tests" / "claims"

_HEADING = """# Claims and their evidence

This page lists what we claim of the algorithms in "Think Eternally", and how strong the evidence
is. The [glossary](../docs/glossary.md) explains the symbols. `python -m spec.claims` reruns the
tests that are named here.

"""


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
    homes = {
        name: path.relative_to(TABLE.parent).as_posix()
        for path in STATEMENT_FILES
        for name in results_in(path)
    }
    lines += ["", "| Claim | Evidence | For | Check |", "|---|---|---|---|"]
    for claim, statement in STATEMENTS.items():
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
            lines.append(f"| {'' if place else statement} | {cell} |")
    return _HEADING + "\n".join(lines) + "\n"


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
