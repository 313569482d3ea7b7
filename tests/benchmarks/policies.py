import os
import shutil
import subprocess
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

from tempsec_ref import Experiment, IdenticalInstance, IdenticalItem, LengthsInstance, LengthsItem
from tempsec_ref.experiments.policies.batches import run_batch
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.populations import make_population
from tests.benchmarks.timing import at_most, seconds
from tests.support import ROOT

ITEMS = 100_000
SETTINGS = [
    IdenticalInstance(gamma="1/1000", capacity=10),
    LengthsInstance(gamma="1/1000", capacity=10),
]


class Refusing:
    """The quickest policy, beside which our own cost shows most."""

    def __init__(self, _parameters):
        pass

    def offer(self, _item):
        return False


@contextmanager
def on_one_core():
    """Keep this process and its children on one core, on systems that can."""
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    if cores:
        os.sched_setaffinity(0, {min(cores)})
    yield
    if cores:
        os.sched_setaffinity(0, cores)


def trial(plan, policy, folder, profile="exact"):
    runner = PolicyRunner(policy, profile, None, folder)
    return partial(run_batch, range(1), make_population(plan), plan, runner)


def exchange(program, start, lines):
    with subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        sent, answers = child.stdin.fileno(), child.stdout
        os.write(sent, start)
        for line in lines:
            os.write(sent, line)
            answers.readline()


def build_and_offer(parameters, rows):
    policy = Refusing(parameters)
    for name, (top, bottom), tiebreak, value, duration in rows:
        fields = {"id": name, "arrival": Fraction(top, bottom), "tiebreak": tiebreak}
        if duration is None:
            policy.offer(IdenticalItem(**fields, value=value))
        else:
            policy.offer(LengthsItem(**fields, value=value, duration=duration))


def row(what, ours, bare):
    basis = f"{ours / ITEMS * 1e6:.1f} and {bare / ITEMS * 1e6:.1f} µs an item"
    return at_most(what, ours / bare, 3, basis)


def command_row(plan, program, folder):
    recording = ["sh", "-c", 'tee "$1" | "$0"', program, folder / "lines"]
    trial(plan, recording, folder, "int64")()
    start, *lines = (folder / "lines").read_bytes().splitlines(keepends=True)
    ours = trial(plan, [program], folder, "int64")
    assert all(each.policy == each.value for each in ours())
    with on_one_core():
        times = seconds(ours), seconds(partial(exchange, program, start, lines))
    return row(f"{plan.instance.problem}: a trial of a C program against a bare exchange", *times)


def class_row(plan, folder):
    rows = []

    class Recording(Refusing):
        def offer(self, item):
            time, duration = item.arrival.as_integer_ratio(), vars(item).get("duration")
            rows.append((item.id, time, item.tiebreak, item.value, duration))
            return False

    trial(plan, Recording, folder)()
    ours, bare = trial(plan, Refusing, folder), partial(build_and_offer, plan.instance, rows)
    what = f"{plan.instance.problem}: a trial of a Python class against building and offering"
    return row(what, seconds(ours), seconds(bare))


def policies(folder):
    program, source = folder / "c", ROOT / "spec" / "candidates" / "candidate.c"
    if shutil.which("cc"):
        subprocess.run(["cc", "-O2", "-o", program, source], check=True)
    for parameters in SETTINGS:
        plan = Experiment(instance=parameters, family="uniform", items=ITEMS)
        if program.exists():
            yield command_row(plan, program, folder)
        yield class_row(plan, folder)
