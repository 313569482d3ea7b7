"""A folder in which Coq checks the proofs against a fresh translation."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from spec.reference import PROOFS

PACKAGES = (
    "make coq libzarith-ocaml-dev libcoq-mathcomp-algebra libcoq-mathcomp-zify "
    "libcoq-mathcomp-algebra-tactics"
)
_OPTIONS = ("-R", ".", "Tempsec", "-w", "none")


class FailedError(Exception):
    """Something does not hold."""


def rational(number: int | Fraction) -> str:
    """Write a number in Coq, in binary."""
    return f"(fraction ({number.numerator})%Z {number.denominator}%positive)"


@dataclass(frozen=True, slots=True)
class Build:
    """Coq's working folder."""

    folder: Path

    @staticmethod
    def within(parent: Path) -> "Build":
        """Use a folder of our own, so that no one's files are overwritten."""
        folder = parent / "tempsec-proofs"
        folder.mkdir(parents=True, exist_ok=True)
        return Build(folder)

    def has_tools(self) -> bool:
        """Tell whether Coq, its libraries and OCaml are installed."""
        if not all(map(shutil.which, ("coqc", "coq_makefile", "make", "ocamlfind"))):
            return False
        try:
            self.run("ocamlfind", "query", "zarith")
            self.ask("From mathcomp Require ssrnum zify ring.")
        except FailedError:
            return False
        return True

    def compile(self, translation: Mapping[str, str], *only: str) -> None:
        """Check every proof, or `only` some. What an earlier build left is kept if current."""
        sources = {
            path.relative_to(PROOFS): path.read_text("utf-8")
            for pattern in ("*.v", "*.ml")
            for path in sorted(PROOFS.rglob(pattern))
        } | {Path(f"{module}.v"): text for module, text in translation.items()}
        for name, text in sources.items():
            target = self.folder / name
            if not target.exists() or target.read_text("utf-8") != text:
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_text(text, "utf-8")
        for built in self.folder.rglob("*.vo"):
            if built.relative_to(self.folder).with_suffix(".v") not in sources:
                built.unlink()  # or a deleted proof could still be used
        proofs = [str(name) for name in sources if name.suffix == ".v"]
        self.run("coq_makefile", "-R", ".", "Tempsec", "-arg", "-w none", *proofs, "-o", "Makefile")
        self.run("make", "--silent", f"--jobs={os.cpu_count() or 1}", *only)

    def ask(self, *commands: str) -> str:
        """Return what Coq prints for these commands."""
        (self.folder / "Question.v").write_text("\n".join(commands), "utf-8")
        return self.run("coqc", *_OPTIONS, "Question.v")

    def evaluate(self, modules: Iterable[str], tests: Sequence[str]) -> list[bool]:
        """Compute Boolean expressions over the rationals."""
        imports = f"From Tempsec Require Import {' '.join(modules)}. Open Scope ring_scope."
        printed = self.ask(
            "From Coq Require Import BinNums BinInt.",
            imports,
            *(f"Eval vm_compute in ({test})." for test in tests),
        )
        return [value == "true" for value in re.findall(r"= (true|false)\n +: bool", printed)]

    def run(self, *command: str, given: str = "") -> str:
        """Run a tool in the folder, and return its output."""
        finished = subprocess.run(
            command,
            cwd=self.folder,
            input=given,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        if finished.returncode:
            raise FailedError(finished.stderr.strip() or finished.stdout.strip())
        return finished.stdout
