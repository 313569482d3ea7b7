"""Read by `mypy --strict`, which fails on a line that is refused, and on an idle `ignore`."""

from decimal import Decimal
from fractions import Fraction

import numpy as np

import tempsec_ref as ts

short = ts.LengthsItem(id="a", value=np.int64(3), arrival=np.float32(0.5), duration=Decimal("0.1"))
studio = ts.LengthsInstance(gamma=0.25, capacity=np.int32(2), alpha="1/3", items=[short])
exact: Fraction = studio.items[0].value + ts.optimum(studio, time_limit=Decimal(1)).optimum.lower

demand = {"cpu": 2, "ram": 4}
job = ts.PackingItem(id="b", arrival="1/2", options=[ts.Option(value=1, demand=demand)])
cluster = ts.PackingInstance(
    gamma="1/4",
    capacities=demand,
    epsilon=ts.default_epsilon(np.int64(2), Decimal(500)),
    arrival_cdf=[(0, 0), ("1/2", 0.9), (1, 1)],
    items=(each for each in [job]),
)
ts.Scheduler(cluster).offer(job)
ts.Schedule(accepted=["b"], options={"b": 0}, value=1)


def mistakes() -> None:
    ts.IdenticalItem(id="a", value=None, arrival=0)  # type: ignore[arg-type]
    ts.IdenticalItem(id="a", value=1)  # type: ignore[call-arg]
    ts.IdenticalInstance(gamma=1, capacity=1, items=[short])  # type: ignore[list-item]
