import shutil
import subprocess
import sys
from itertools import islice
from time import perf_counter

from tempsec_ref import Selection, conform, save
from tempsec_ref.oracle.conform.cases.sequence import searched_histories
from tempsec_ref.oracle.protocol.trace_writer import write_trace
from tempsec_ref.oracle.verify.traces import TraceCheck
from tests.benchmarks.engines import RANKED, drawn
from tests.benchmarks.timing import at_most, command, seconds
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
    yield from traces(folder / "instance.json", folder / "trace.jsonl")


def traces(instance, trace):
    for name, parameters in RANKED.items():
        save(drawn(parameters, 1_000_000), instance)
        command("conform", "--replay", instance, "--export", trace, repeats=1)
        running, _ = command("run", instance, "--json", repeats=1)
        checking, peak = command("verify", "--trace", trace, repeats=1)
        what = f"{name}: `verify --trace` against `run`, 1,000,000 items"
        yield at_most(what, checking / running, 3, f"{checking:.1f} s and {running:.1f} s")
        yield at_most(f"{name}: memory of that `verify`", peak / 1e6, 1000, "peak", " MB")


def searching(folder):
    """Time a search, and then `verify` on the trace of the very cases that it played."""
    subprocess.run(["cc", "-O2", "-o", folder / "c", CANDIDATES / "candidate.c"], check=True)
    selection, started = Selection(profile="int64", name=["one-item"]), perf_counter()
    searched = conform([str(folder / "c")], selection, search=20).searched
    search = perf_counter() - started
    cases = (case for each in searched_histories(selection) for case in each.cases(selection))
    named = ((case.name, case.instance) for case in islice(cases, searched.cases))
    write_trace(named, "int64", folder / "trace.jsonl")
    checking = seconds(lambda: TraceCheck([folder / "trace.jsonl"]).run(folder), repeats=1)
    basis = f"{search / searched.items * 1e6:.0f} µs and {checking / searched.items * 1e6:.0f} µs"
    yield at_most("An item of `--search` against `verify --trace`", search / checking, 2, basis)
