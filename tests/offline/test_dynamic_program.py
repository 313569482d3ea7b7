from math import inf

from hypothesis import given, settings

from tempsec_ref import Experiment, PackingInstance, optimum
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.trials import draw_instance, stream
from tempsec_ref.model.results import total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.dynamic_program import solve_dynamically
from tempsec_ref.offline.timeline import make_timeline
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, all_selections, fits_by_definition


@given(instances("packing", max_items=6, extensions=EXTENSIONS))
@settings(max_examples=200)
def test_it_finds_what_brute_force_does(instance):
    offers, setting = instance.offers(), instance.setting
    timeline = make_timeline(offers, setting)
    found = [
        timeline.columns[each].contract for each in solve_dynamically(timeline, Deadline.after(600))
    ]
    feasible = (each for each in all_selections(offers) if fits_by_definition(each, setting))
    assert fits_by_definition(found, setting)
    assert total_value(found) == max(map(total_value, feasible))


def test_a_long_chain_of_conflicts_is_certified(monkeypatch):
    parameters = PackingInstance(gamma="1/40", capacities={"cpu": 2, "ram": 2}, epsilon=0)
    population = make_population(Experiment(instance=parameters, family="uniform", items=300))
    instance = draw_instance(population, stream(0, 0))
    assert optimum(instance, time_limit="inf").optimum.certified
    timeline = make_timeline(instance.offers(), instance.setting)
    assert solve_dynamically(timeline, Deadline.after(inf), most_states=1_000) is None
    monkeypatch.setattr("tempsec_ref.offline.dynamic_program._MAX_BYTES", 10_000)
    assert solve_dynamically(timeline, Deadline.after(inf)) is None
