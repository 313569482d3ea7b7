"""Translate the source, build the proofs, and test the translation.

Exits with 0 if all holds, 1 if something does not, and 3 if Coq is missing.
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

from spec.prove.assumptions import check_assumptions, holes_in, results_in
from spec.prove.build import PACKAGES, Build, FailedError
from spec.prove.guarantees import check_guarantees
from spec.prove.questions import questions_on
from spec.prove.replay import replay
from spec.reference import PROOFS, STATEMENT_FILES, translation
from spec.translator.definitions import UnknownConstructError
from tempsec_ref.oracle.vectors import vectors

_RESULTS = (*STATEMENT_FILES, *sorted(PROOFS.rglob("Examples*.v")))


def _say(text: str) -> None:
    sys.stdout.write(f"{text}\n")
    sys.stdout.flush()


def prove(build: Build) -> None:
    """Run each check, and raise `FailedError` at the first that fails."""
    if holes := list(holes_in(sorted(PROOFS.rglob("*.v")))):
        raise FailedError("\n".join(holes))
    _say("Translating the source and building the proofs. This takes a few minutes.")
    start = monotonic()
    build.compile(translation())
    _say(f"Built in {monotonic() - start:.0f} s.")
    questions = list(questions_on(vectors()))
    replay(build, questions)
    _say(
        f"The translation answers as the Python does on all {len(vectors())} vectors, and on "
        f"{len(questions) - len(vectors()):,} certificates, most of them corrupted."
    )
    _say(f"`tempsec bounds` stays within the theorems in all {check_guarantees(build)} cases.")
    names = [f"{path.stem}.{name}" for path in _RESULTS for name in results_in(path)]
    check_assumptions(build, [path.stem for path in _RESULTS], names)
    for name in names:
        _say(f"{name}: proved; assumptions: none")


def main() -> int:
    """Return the exit code."""
    parser = argparse.ArgumentParser(prog="python -m spec.prove", description=__doc__)
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="build here, and reuse what has not changed"
    )
    kept = parser.parse_args().keep
    with TemporaryDirectory() as scratch:
        build = Build.within(kept or Path(scratch))
        if not build.has_tools():
            sys.stderr.write(
                "Coq 8.16 with MathComp 1.15 is missing. On Debian 12, install it with:\n"
                f"apt-get install --no-install-recommends {PACKAGES}\n"
            )
            return 3
        try:
            prove(build)
        except (FailedError, UnknownConstructError) as failure:
            sys.stderr.write(f"Not proved.\n{failure}\n")
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
