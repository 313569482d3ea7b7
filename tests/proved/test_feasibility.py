from fractions import Fraction

from hypothesis import given

from tempsec_ref.model.loads import Load, find_violation
from tempsec_ref.proved.contracts import Contract, Setting
from tempsec_ref.proved.feasibility import is_feasible
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, fits_by_definition


@given(instances(extensions=EXTENSIONS))
def test_the_engine_agrees_with_the_definition(instance):
    contracts, setting = [instance.contracts(item)[-1] for item in instance.items], instance.setting
    for length in range(len(contracts) + 1):
        schedule = contracts[:length]
        violation = find_violation(schedule, setting)
        assert is_feasible(schedule, setting) == fits_by_definition(schedule, setting)
        assert is_feasible(schedule, setting) == (violation is None)
        if violation:
            assert fits_by_definition(
                [c for c in schedule if c.arrival < violation.instant], setting
            )
            named = [dict(c.demand) for c in schedule if c.id in violation.items]
            assert sum(each[violation.resource] for each in named) == violation.amount
            assert violation.amount > violation.limit == setting.limit(violation.resource)


def test_violation_names_the_instant_the_resource_and_the_items():
    def job(name, arrival, duration, ram):
        return Contract(name, 1, arrival, duration, 0, (("cpu", 1), ("ram", ram)))

    schedule = [job("late", 5, 1, Fraction(3, 2)), job("long", 0, 5, 1), job("over", 1, 2, 1)]
    setting = Setting(5, {"cpu": 9, "ram": 2})
    assert find_violation(schedule, setting) == Load(5, "ram", Fraction(5, 2), 2, ("long", "late"))
    assert find_violation(schedule, Setting(5, setting.capacities, half_open=True)) is None
