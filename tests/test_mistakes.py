"""Whatever is passed in the wrong place, a public function says what to pass."""

import inspect
import sys

import pytest
from pydantic import ValidationError

import tempsec_ref as ts
from tempsec_ref import invariants, testing

INSTANCE = ts.examples()["studio"]
RESULT, ITEM = ts.run(INSTANCE), INSTANCE.items[0]
EXPERIMENT = ts.Experiment(instance=INSTANCE, trials=1)
RIGHT = {
    "instance": INSTANCE,
    "result": RESULT,
    "answer": RESULT,
    "decisions": RESULT.decisions,
    "item": ITEM,
    "item_id": ITEM.id,
    "subset": [ITEM.id],
    "experiment": EXPERIMENT,
    "experiments": [EXPERIMENT],
    "options": ts.LogOptions(capacity=1),
    "policy": ts.Scheduler,
    "implementation": ts.run,
    "decide": lambda instance: ts.run(instance).decisions,
    "problem": "lengths",
    "command": [sys.executable],
    **dict.fromkeys(("source", "target", "folder"), "file.svg"),
    **dict.fromkeys(("gamma", "budget", "other"), 1),
    **dict.fromkeys(("capacity", "sparsity", "capacity_ratio"), 500),
}
WRONG = {
    "nothing": None,
    "a dict": {"no such key": 1.5},
    "a path": "studio.json",
    "an instance": INSTANCE,
    "a result": RESULT,
    "a bare schedule": ts.Schedule(accepted=[], value=0),
    "an item": ITEM,
    "items": list(INSTANCE.items),
    "an experiment": EXPERIMENT,
    "a scheduler": ts.Scheduler(INSTANCE),
}
ALSO_RIGHT = {
    "result": ["a bare schedule"],  # except where the decisions are needed
    "answer": ["a bare schedule"],
    "subset": ["a dict"],
    **{name: ["a path"] for name in ("source", "target", "folder")},
}
FUNCTIONS = {
    name: getattr(module, name)
    for module in (ts, invariants, testing)
    for name in module.__all__
    if inspect.isfunction(getattr(module, name))
} | {"Scheduler": ts.Scheduler, "offer": ts.Scheduler(INSTANCE).offer}
ONLY_FOR = {
    "cardinality_is_bounded": "consultants",
    "only_comparisons_matter": "consultants",
    "scaling_a_constraint_changes_nothing": "cluster",
}


def required(function):
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if each.default is each.empty]


@pytest.mark.parametrize(
    ("name", "parameter"),
    [(name, each) for name, function in FUNCTIONS.items() for each in required(function)],
)
def test_a_wrong_argument_is_bad_input(name, parameter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    right = RIGHT | {"instance": ts.examples()[ONLY_FOR.get(name, "studio")]}
    given = {each: right[each] for each in required(FUNCTIONS[name])}
    allowed = (
        ()
        if name in ("explain", "write_decisions") and parameter == "result"
        else ALSO_RIGHT.get(parameter, ())
    )
    for kind, wrong in WRONG.items():
        if wrong is not RIGHT[parameter] and kind not in allowed:
            with pytest.raises((ts.InputError, ValidationError)):  # noqa: PT012 - a sweep is lazy
                found = FUNCTIONS[name](**given | {parameter: wrong})
                print(kind, list(found) if name == "sweep" else found)


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda: ts.Scheduler(INSTANCE).offer(ITEM.model_dump()), r"LengthsItem\(\*\*fields\)"),
        (lambda: ts.Scheduler(INSTANCE, trace="trace.jsonl"), "open for text"),
        (lambda: ts.explain(INSTANCE, WRONG["a bare schedule"], ITEM.id), r"run\(instance\)"),
        (lambda: ts.explain(ts.examples()["cluster"], RESULT, ITEM.id), "another instance"),
        (lambda: ts.run("studio.json"), r"load\(path\)"),
        (lambda: ts.run(ts.ImportedLog(INSTANCE, ())), r"its \.instance"),
        (lambda: ts.conform([sys.executable], {"problem": "lengths"}), "Selection"),
        (lambda: invariants.cardinality_is_bounded(INSTANCE, []), "IdenticalInstance"),
    ],
)
def test_the_error_says_what_to_pass(mistake, advice):
    with pytest.raises(ts.InputError, match=advice):
        mistake()


def test_the_json_of_a_result_can_be_verified_as_it_is():
    assert ts.verify(INSTANCE, RESULT.model_dump(mode="json")).passed
