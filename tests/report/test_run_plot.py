from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tempsec_ref import examples, run
from tempsec_ref.report.run_plot import draw_timeline
from tempsec_ref.report.thresholds import merit, thresholds
from tempsec_ref.testing import instances
from tests.support import identical, lengths


@settings(max_examples=50)
@given(instances("identical") | instances("lengths"), st.sampled_from([-1, 1]))
def test_an_item_just_above_the_threshold_is_tentative_and_one_just_below_is_not(instance, side):
    for item, (_, level) in zip(instance.arrivals(), thresholds(instance), strict=True):
        if level == 0 and side < 0:
            continue
        nudged = 10**9 if level is None else level + Fraction(side, 10**200)
        probe = item.model_copy(update={"value": nudged * getattr(item, "duration", 1)})
        items = [probe if each is item else each for each in instance.items]
        decisions = run(instance.model_copy(update={"items": items})).decisions
        (decision,) = (each for each in decisions if each.id == item.id)
        assert decision.tentative == (level is not None and side > 0)


@pytest.mark.parametrize("name", ["consultants", "studio"])
def test_the_drawn_threshold_parts_the_tentative_items_from_the_rest(name):
    instance = examples()[name]
    result = run(instance)
    (line,) = (
        e for e in draw_timeline(instance, result).axes[0].lines if e.get_label() == "threshold"
    )
    assert line.get_drawstyle() == "steps-pre"
    for (contract,), decision in zip(instance.offers(), result.decisions, strict=True):
        level = next(y for x, y in line.get_xydata() if x >= float(contract.arrival))
        assert (merit(instance, contract) > level) == decision.tentative


def test_the_threshold_falls_between_arrivals_as_the_room_grows():
    instance = identical((9, 0), (4, 0), gamma="1/4")
    quarters = [Fraction(n, 4) for n in (1, 2, 3)]
    assert [level for _, level in thresholds(instance, quarters)] == [None, None, 9, 4, 0]


@pytest.mark.parametrize(
    ("instance", "least"),
    [
        (examples()["cluster"].model_copy(update={"epsilon": 0}), 12),
        (identical(*((5 + n % 2, Fraction(50 + n // 3, 100)) for n in range(24))), 24),
        (lengths(*((7, 1, "1/4") for _ in range(40))), 10),
    ],
)
def test_labels_neither_overlap_nor_leave_the_axes(instance, least):
    figure = draw_timeline(instance, run(instance))
    figure.draw_without_rendering()
    axes = figure.axes[0]
    boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
    assert len(boxes) >= least
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert all(axes.bbox.contains(*box.min) and axes.bbox.contains(*box.max) for box in boxes)
