from functools import partial
from heapq import heappop, heappush, heapreplace

import numpy as np

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    LengthsInstance,
    simulate,
)
from tempsec_ref.experiments.compiled import decide_drawn
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.time_grids import finest_grid
from tempsec_ref.experiments.trials import run_trials, stream
from tests.benchmarks.timing import at_least, at_most, command, seconds

RANKED = {
    "Algorithm 1": IdenticalInstance(gamma="1/1000", capacity=10),
    "Algorithm 3": LengthsInstance(gamma="1/1000", capacity=10),
}


def heapq_loop(arrivals, durations, capacity, pace, offset):
    """The plain way: one heap for the tentative set, one for the rest, one for the slots."""
    best, rest, length, slots, accepted = [], [], 0, [0] * capacity, []
    for now, rank in arrivals:
        budget = now * pace + offset
        if best and rank < -best[0]:
            heappush(best, -rank)
            length += durations[rank]
        else:
            heappush(rest, rank)
        while best and length - durations[-best[0]] >= budget:
            length -= durations[-best[0]]
            heappush(rest, -heappop(best))
        while rest and length < budget:
            length += durations[rest[0]]
            heappush(best, -heappop(rest))
        if best and rank <= -best[0] and slots[0] <= now:
            heapreplace(slots, now + durations[rank] + 1)
            accepted.append(rank)
    return accepted


def loop_seconds(ranked):
    """Time the plain loop on a sorted input that is ready, and check that it decides the same."""
    grid, capacity = finest_grid(ranked), ranked.parameters.capacity
    draws = grid.draw(stream(0, 0), len(ranked.values))
    order = np.argsort(draws, kind="stable")
    arrivals = list(zip(draws[order].tolist(), order.tolist(), strict=True))
    found = decide_drawn(ranked, grid, draws)
    durations = (ranked.steps.astype(np.int64) * int(ranked.step * grid.horizon)).tolist()
    is_identical = ranked.parameters.problem == "identical"
    budget = (capacity, 1 - durations[0]) if is_identical else (capacity // 2, 0)
    loop = partial(heapq_loop, arrivals, durations, capacity, *budget)
    assert loop() == found.accepted.tolist()
    return seconds(loop)


def against_the_loop(name, plan, ranked):
    plain, ours = loop_seconds(ranked), seconds(partial(run_trials, [0], ranked, plan), 20)
    what = f"{name}: a trial of 10⁶ items against a heapq loop, B = {plan.instance.capacity}"
    return at_least(what, plain / ours, 15, f"{plain * 1e3:.0f} and {ours * 1e3:.1f} ns an item")


def trials(_folder):
    for name, parameters in RANKED.items():
        roomy = parameters.model_copy(update={"capacity": 100})
        plan = Experiment(instance=roomy, family="uniform", items=10**6)
        yield against_the_loop(name, plan, make_population(plan))
        plan = Experiment(instance=parameters, family="uniform", items=10**6, trials=200)
        ranked = make_population(plan)
        yield against_the_loop(name, plan, ranked)
        ours = seconds(partial(run_trials, [0], ranked, plan), 20)
        one, two = (seconds(partial(simulate, plan, jobs=jobs)) for jobs in (1, 2))
        basis = f"{one:.2f} s and {two:.2f} s for 200 trials"
        yield at_least(f"{name}: two jobs against one", one / two, 1.6, basis)
        plan = plan.model_copy(update={"items": 10**7})
        large = seconds(partial(run_trials, [0], make_population(plan), plan), 5)
        basis = f"{large * 1e3:.0f} ms and {ours * 1e3:.1f} ms"
        yield at_most(f"{name}: a trial of 10⁷ against 10⁶ items", large / ours, 15, basis)
        flags = f"--problem {parameters.problem} --family uniform --gamma 1e-3 --capacity 10"
        _, peak = command("simulate", *flags.split(), "--items", 10**7, "--trials", 2, repeats=1)
        yield at_most(f"{name}: `simulate` on 10⁷ items", peak / 1e6, 1_000, "peak memory", " MB")
