"""What is over a limit is refused before it is built, and idle resources cost little."""

import json

import pytest

from tempsec_ref import InputError, load, load_result, run
from tempsec_ref.formats import json_text
from tempsec_ref.lp.warm import moves
from tests.support import packing, tempsec

ITEM = {"id": ",,,[", "arrival": 0, "value": 1, "demand": {"a": 1, "b": [1, 2]}}


@pytest.mark.parametrize("entry", [ITEM, [], 0, "a,b"], ids=["object", "list", "number", "text"])
def test_too_many_items_are_refused_without_parsing(entry, tmp_path, monkeypatch):
    for module in ("json_text", "instances"):
        monkeypatch.setattr(f"tempsec_ref.formats.{module}.MAX_ITEMS", 9)
    assert not json_text.has_too_long_a_list(json.dumps({"a": [entry] * 9, "b": [entry] * 9}))
    monkeypatch.delattr(json_text, "_decoder")
    (tmp_path / "many.json").write_text(json.dumps({"items": [entry] * 10}))
    with pytest.raises(InputError, match="limit of 9 items"):
        load(tmp_path / "many.json")
    assert "limit of 9 items" in tempsec("run", tmp_path / "many.json").stderr


def test_countless_empty_lists_are_refused_without_parsing(tmp_path, monkeypatch):
    monkeypatch.setattr(json_text, "MAX_JSON_CONTAINERS", 40)
    assert json_text.parse_json(json.dumps([ITEM] * 50), "many") == [ITEM] * 50
    monkeypatch.delattr(json_text, "_decoder")
    (tmp_path / "lists.json").write_text(json.dumps({"accepted": [[[[]]]] * 20}))
    with pytest.raises(InputError, match="lists and objects"):
        load_result(tmp_path / "lists.json")


@pytest.mark.parametrize("most_axes", [2_000, 3])
def test_resources_that_nobody_demands_get_no_row_and_change_no_decision(most_axes, monkeypatch):
    rows = [
        (1 + n * 7 % 10, f"{n}/24", {f"r{n * 5 % 7}": 2, f"r{n % 2}": 1}, "1/3") for n in range(25)
    ]
    used = {"capacities": {f"r{n}": 2 for n in range(1, 7)}, "budgets": {"r0": 5}, "epsilon": 0}
    expected = run(packing(*rows, **used)).decisions
    used["capacities"] |= {f"idle {n}": 1 for n in range(20_000)}
    sizes, table = [], moves.SignTable
    monkeypatch.setattr(moves, "SignTable", lambda axes: sizes.append(axes) or table(axes))
    monkeypatch.setattr("tempsec_ref.lp.warm.solver._MOST_AXES", most_axes)
    assert run(packing(*rows, **used)).decisions == expected
    assert max(sizes) <= min(15, most_axes + 1)


def test_items_that_are_no_objects_are_refused_without_parsing(tmp_path, monkeypatch):
    monkeypatch.delattr(json_text, "_decoder")
    (tmp_path / "rows.json").write_text(json.dumps({"items": [["a", 0, 1]] * 3}, indent=1))
    with pytest.raises(InputError, match="item 1: an object is needed"):
        load(tmp_path / "rows.json")
