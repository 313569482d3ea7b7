import subprocess
import sys
from functools import partial
from pathlib import Path

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    LengthsInstance,
    PackingInstance,
    optimum,
    run,
    save,
)
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.trials import draw_instance, stream
from tests.benchmarks.timing import at_least, at_most, command, seconds

RANKED = {
    "Algorithm 1": IdenticalInstance(gamma="1/100", capacity=5),
    "Algorithm 3": LengthsInstance(gamma="1/100", capacity=5),
}


def drawn(parameters, items):
    population = make_population(Experiment(instance=parameters, family="uniform", items=items))
    return draw_instance(population, stream(0, 0))


def engines(folder):
    for name, parameters in RANKED.items():
        instance = drawn(parameters.model_copy(update={"capacity": 2}), 1_000)
        online = seconds(partial(run, instance))
        literal = seconds(partial(run, instance, engine="literal"), 1)
        basis = f"{literal:.1f} s and {online:.3f} s"
        yield at_least(f"{name}: online against literal, 1,000 items", literal / online, 100, basis)
    for name, parameters in RANKED.items():
        yield from large_files(name, parameters, folder / "instance.json")


def large_files(name, parameters, path):
    save(drawn(parameters, 100_000), path)
    small, peak = command("run", path, "--json", repeats=3)
    if parameters.problem == "identical":
        script = [sys.executable, Path(__file__).with_name("plain_script.py"), path]
        plain = seconds(partial(subprocess.run, script, stdout=subprocess.DEVNULL, check=True))
        basis = f"{small:.1f} s and {plain:.1f} s"
        what = f"{name}: `run` against a plain exact script, 100,000 items"
        yield at_most(what, small / plain, 0.75, basis)
    basis = f"{peak / 1e6:.0f} MB, interpreter included"
    what = f"{name}: peak memory an item, 100,000 items"
    yield at_most(what, peak / 100_000, 1_100, basis, " B")
    save(drawn(parameters, 1_000_000), path)
    large, peak = command("run", path, "--json", repeats=1)
    basis = f"{large:.1f} s and {small:.1f} s; {peak / 1e6:.0f} MB"
    yield f"{name}: `run` on 1,000,000 against 100,000 items", f"{large / small:.1f}×", "", basis


def hindsight(_folder):
    packing = PackingInstance(gamma="1/20", capacities={"cpu": 3, "ram": 3}, epsilon=0)
    for parameters, items in (*((each, 50_000) for each in RANKED.values()), (packing, 200)):
        instance, found = drawn(parameters, items), []
        took = seconds(lambda instance=instance, found=found: found.append(optimum(instance)), 1)
        gaps = (1 - each.lower / each.upper for each in (found[0].optimum, found[0].relaxation))
        basis = "gaps of {:.2%} and {:.2%}".format(*map(float, gaps))
        yield f"OPT and OPT*: {instance.problem}, {items:,} items", f"{took:.1f} s", "", basis
