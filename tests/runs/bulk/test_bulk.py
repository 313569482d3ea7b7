"""The bulk path prints what the reference prints, and leaves every fault to the models."""

import io
import json
from fractions import Fraction
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref import InputError, load, run
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines
from tempsec_ref.oracle.vectors import vectors
from tempsec_ref.runs.bulk.run import BulkRun
from tempsec_ref.runs.bulk.table import ItemTable, load_table
from tempsec_ref.runs.export import result_document
from tempsec_ref.testing.strategies import instances
from tests.support import EXTENSIONS, tempsec


def read(loader, text):
    with patch("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode()))):
        return loader("-")


def text_of(instance):
    return "".join(json_lines(instance_document(instance)))


def assert_prints_as(engine, text):
    table = read(load_table, text)
    assert isinstance(table, ItemTable)
    expected = result_document(run(read(load, text), engine=engine))
    found = BulkRun(table, lambda: None).document()
    assert "".join(json_lines(found)) == "".join(json_lines(expected))


@given(instances("identical", extensions=EXTENSIONS) | instances("lengths", extensions=EXTENSIONS))
def test_it_prints_what_the_reference_does(instance):
    assert_prints_as("literal", text_of(instance))


def test_it_prints_what_the_online_engine_does_on_every_vector():
    for vector in vectors():
        if vector.instance.problem != "packing" and len(vector.decisions) <= 200:
            assert_prints_as("online", text_of(vector.instance))


def file_with(*items, problem="identical", **fields):
    """Items are JSON text, so that they can be spelt in any way."""
    start = {"format": "tempsec/1", "problem": problem, "gamma": "1/8", "capacity": 7, **fields}
    return f'{json.dumps(start)[:-1]}, "items": [{", ".join(items)}]}}'


@pytest.mark.parametrize("interval", ["closed", "half_open"])
@pytest.mark.parametrize("problem", ["identical", "lengths"])
def test_a_long_run_with_every_spelling(problem, interval):
    rng = Random(problem)

    def spelt(thousandths):
        point = f"{thousandths / 1000:.3f}"
        texts = [f"{3 * thousandths}/3000", str(Fraction(thousandths, 1000)), point, f"+{point}"]
        return rng.choice([point, f"{thousandths}e-3", *map(json.dumps, texts)])

    def item(number):
        fields = {"value": spelt(500 * rng.randrange(9)), "arrival": spelt(5 * rng.randint(0, 200))}
        fields["id"] = json.dumps(rng.choice('é"\\\n[{😀') + str(number), ensure_ascii=False)
        fields["tiebreak"] = rng.choice(["null", "-1", '"2"', "3.0"])
        if problem == "lengths":
            fields["duration"] = spelt(25 * rng.randint(1, 5))
        return "{" + ", ".join(f'"{name}": {text}' for name, text in fields.items()) + "}"

    settings = {"problem": problem, "interval": interval, "clock": {"start": 0, "span": 9}}
    assert_prints_as("online", file_with(*map(item, range(600)), **settings))


GOOD = {"id": "a", "arrival": "1/2", "value": 3}
BAD_NUMBERS = [None, True, [1], GOOD, "", "x", "1/0", "1/2/3", "1.2/3", "1_0", " 1", "٣", "²"]
BAD_NUMBERS += [float("nan"), "1e1001", "9" * 1_001, 10**1_000, "0." + "1" * 1_000]


def faulty_items(problem):
    good = GOOD | ({"duration": "1/8"} if problem == "lengths" else {})
    wrong = {
        "id": [None, "", 7, 1.5, "\ud800", "first"],
        "arrival": [*BAD_NUMBERS, -1, "-1/9", "10/9", 1.5],
        "value": [*BAD_NUMBERS, -1, "-0.5"],
        "duration": [*BAD_NUMBERS, 0, "0/5", "-1/9", "1/7", *(["1/8"] * (problem == "identical"))],
        "tiebreak": [*BAD_NUMBERS[1:], 0.5],
        "extra": [1],
        "span": [1],
        "items": [[]],
    }
    items = [good | {name: each} for name, values in wrong.items() for each in values]
    items += [{name: good[name] for name in good if name != lost} for lost in good]
    first = json.dumps(good | {"id": "first"})
    for item in (*items, None, 1, [good], {}):
        yield file_with(first, json.dumps(item), problem=problem)


def faulty_files():
    item = json.dumps(GOOD)
    for fields in ({"gamma": 0}, {"clock": GOOD}, {"arrival_cdf": [GOOD]}, {"format": "x"}):
        yield file_with(item, **fields)
    yield file_with(item, problem="packing")
    yield file_with(item.replace("{", '{"value": 1, '))
    yield from (item, f"[{item}]", file_with(item)[:-3], file_with(item).replace("items", "item"))
    tiny = [{"id": str(odd), "value": 1, "duration": "1/8"} for odd in (1, 3, 7, 9, 13, 19)]
    for name in ("value", "duration"):
        long = (GOOD | each | {name: f"1/{10**900 + int(each['id'])}"} for each in tiny)
        yield file_with(*map(json.dumps, long), problem="lengths")


def test_every_fault_keeps_its_message():
    for text in (*faulty_items("identical"), *faulty_items("lengths"), *faulty_files()):
        with pytest.raises(InputError) as expected:
            read(load, text)
        with pytest.raises(InputError) as found:
            read(load_table, text)
        assert str(found.value) == str(expected.value)


@pytest.mark.parametrize("flags", [[], ["--alpha", "1/3"], ["--epsilon", "0"], ["-o", "-"]])
def test_the_command_says_the_same_on_either_path(flags):
    items = (GOOD | {"id": str(n), "value": n, "duration": "1/9"} for n in range(20))
    text = file_with(*map(json.dumps, items), problem="lengths")
    bulk, literal = (
        tempsec("run", "-", "--engine", engine, *flags, stdin=text)
        for engine in ("online", "literal")
    )
    assert (bulk.exit_code, bulk.output) == (literal.exit_code, literal.output)


@given(st.integers(2, 10**40), st.integers(1, 9))
def test_the_closest_arrivals_are_told_apart(bottom, factor):
    later, sooner = f"{bottom}/{bottom + 1}", f"{bottom - 1}/{bottom}"
    arrivals = [f"{bottom * factor}/{(bottom + 1) * factor}", later, sooner]
    items = (GOOD | {"id": str(n), "arrival": arrival} for n, arrival in enumerate(arrivals))
    assert_prints_as("literal", file_with(*map(json.dumps, items)))
