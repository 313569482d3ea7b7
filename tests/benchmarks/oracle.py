import shutil
import subprocess
import sys

from tests.benchmarks.timing import at_most, command
from tests.support import ROOT

CANDIDATES = ROOT / "spec" / "candidates"


def conforming(folder):
    python = [sys.executable, CANDIDATES / "candidate.py"]
    whole, _ = command("conform", "--", *python, repeats=1)
    yield at_most("Default `conform` of the Python example", whole, 90, "all three problems", " s")
    if shutil.which("cc"):
        subprocess.run(["cc", "-O2", "-o", folder / "c", CANDIDATES / "candidate.c"], check=True)
        whole, _ = command("conform", "--profile", "int64", "--", folder / "c")
        yield at_most("Default `conform` of the C example", whole, 30, "`--profile int64`", " s")
