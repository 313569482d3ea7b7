"""Programs for the oracle to judge, right and wrong."""

import sys
from pathlib import Path

from tests.support import ROOT

CANDIDATES = ROOT / "spec" / "candidates"
PYTHON = [sys.executable, str(CANDIDATES / "candidate.py")]
FLOATS = [sys.executable, str(Path(__file__).with_name("float_candidate.py"))]


def written(text):
    """Write a Python program to the current folder, and return its command."""
    Path("program.py").write_text(text, "utf-8")
    return [sys.executable, "-S", "program.py"]


def changed(old, new):
    """Return the command of the example candidate with one change."""
    source = (CANDIDATES / "candidate.py").read_text("utf-8")
    assert source.count(old) == 1, old
    return written(source.replace(old, new))
