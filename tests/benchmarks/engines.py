from functools import partial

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
        instance = drawn(parameters, 3_000)
        online = seconds(partial(run, instance))
        literal = seconds(partial(run, instance, engine="literal"), 1)
        basis = f"{literal:.1f} s and {online:.3f} s"
        yield at_least(f"{name}: online against literal, 3,000 items", literal / online, 100, basis)
        found = []
        for items in (20_000, 200_000):
            save(drawn(parameters, items), folder / "instance.json")
            found.append(command("run", folder / "instance.json", "--json"))
        (small, _), (large, peak) = found
        basis = f"{large:.1f} s and {small:.2f} s"
        yield at_most(f"{name}: `run` on 200,000 against 20,000 items", large / small, 13, basis)
        basis = f"{peak / 1e6:.0f} MB, interpreter included"
        yield at_most(f"{name}: peak memory an item", peak / 200_000 / 1_000, 2, basis, " kB")


def hindsight(_folder):
    packing = PackingInstance(gamma="1/20", capacities={"cpu": 3, "ram": 3}, epsilon=0)
    for parameters, items in (*((each, 50_000) for each in RANKED.values()), (packing, 200)):
        instance, found = drawn(parameters, items), []
        took = seconds(lambda instance=instance, found=found: found.append(optimum(instance)), 1)
        gaps = (1 - each.lower / each.upper for each in (found[0].optimum, found[0].relaxation))
        basis = "gaps of {:.2%} and {:.2%}".format(*map(float, gaps))
        yield f"OPT and OPT*: {instance.problem}, {items:,} items", f"{took:.1f} s", "", basis
