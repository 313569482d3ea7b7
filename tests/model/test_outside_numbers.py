"""Numbers as a user's program has them: from NumPy, from a database, or of a subclass."""

import ast
import inspect
from dataclasses import astuple, is_dataclass
from decimal import Decimal
from enum import IntEnum, StrEnum
from fractions import Fraction

import numpy as np
import pytest
from pydantic import BaseModel

import tempsec_ref
from tempsec_ref import (
    IdenticalItem,
    InputError,
    PackingInstance,
    Result,
    Schedule,
    Scheduler,
    bounds,
    default_epsilon,
    optimum,
    run,
)
from tempsec_ref.model.numbers import parse_number
from tests.support import identical, lengths, packing


class Money(Fraction):
    def __str__(self):
        return "some money"


class Rounded(float):
    def __repr__(self):
        return "0"

    __str__ = __repr__


def numpy_fraction(number):
    return Fraction(np.int64(number * 7), np.int64(7))


WHOLE = [np.int8, np.uint64, np.float16, np.float32, np.float64, np.longdouble, np.str_, Decimal]
WHOLE += [Money, Rounded, numpy_fraction, lambda number: IntEnum("Size", {"IT": number}).IT]


def leaf_types(value):
    if type(value) is Fraction:
        return {type(value.numerator), type(value.denominator)}
    if isinstance(value, BaseModel):
        return leaf_types(tuple(dict(value).values()))
    if is_dataclass(value):
        return leaf_types(astuple(value))
    if hasattr(value, "items"):
        return leaf_types(tuple(value.items()))
    return set().union(*map(leaf_types, value)) if type(value) is tuple else {type(value)}


def everything_made_with(number):
    one, two = number(1), number(2)
    item = {"id": np.str_("a"), "arrival": one, "tiebreak": two, "coin": number(0)}
    options = [{"value": two, "demand": {np.str_("cpu"): one}}]
    instances = (
        identical((two, one, one), gamma=one, capacity=two, seed=two, interval=np.str_("closed")),
        identical().model_copy(update={"capacity": two, "arrival_cdf": [[0, 0], [one, one]]}),
        lengths((two, one, one), gamma=one, alpha=two),
        PackingInstance(
            gamma=one,
            capacities={"cpu": two},
            epsilon=number(0),
            items=[item | {"options": options}],
        ),
    )
    return (
        *instances,
        *map(run, instances),
        optimum(instances[2], time_limit=two),
        Scheduler(instances[0]).offer(IdenticalItem(id="a", value=two, arrival=one)),
        Schedule(accepted=np.array(["a"]), options={"a": one}, value=two),
        bounds(one, two, two),
        default_epsilon(two, number(120)),
    )


@pytest.mark.parametrize("number", WHOLE)
def test_every_number_that_enters_becomes_plain_integers(number):
    made = everything_made_with(number)
    assert made == everything_made_with(int)
    assert leaf_types(made) == {int, bool, str, type(None)}


@pytest.mark.parametrize("engine", ["online", "literal"])
def test_a_fraction_of_numpy_integers_does_not_overflow(engine):
    instance = identical((2, "1/10"), (Fraction(np.int64(9_100), 13), "3/10"))
    assert run(instance, engine=engine).accepted == ("b",)


@pytest.mark.parametrize(
    "raw",
    [np.float16(0.3), np.float32(0.3), Rounded(0.3), StrEnum("Rate", {"LOW": "0.3"}).LOW],
    ids=lambda raw: type(raw).__name__,
)
def test_a_float_of_any_width_stands_for_its_shortest_decimal(raw):
    assert parse_number(raw) == Fraction(3, 10)


def test_numpys_print_options_change_no_number():
    with np.printoptions(legacy="1.13"):
        assert parse_number(np.float64(0.1) + 0.2) == Fraction("0.30000000000000004")
        with pytest.raises(ValueError, match="which it is not"):
            parse_number(np.float32(1 / 3))


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (np.True_, "boolean"),
        (np.float32("nan"), "not a finite number"),
        (Decimal("sNaN"), "not a finite number"),
        (np.timedelta64(5, "ns"), "a number is needed"),
        (np.complex64(1), "a number is needed"),
        (np.array([1, 2]), "a number is needed"),
    ],
)
def test_what_only_looks_like_a_number_is_refused(raw, cause):
    with pytest.raises(ValueError, match=cause):
        identical((raw, 0))
    with pytest.raises(InputError, match=f"sparsity: .*{cause}"):
        default_epsilon(raw, 144)
    with pytest.raises(InputError, match=f"time limit: .*{cause}"):
        optimum(identical(), time_limit=raw)


@pytest.mark.parametrize("limit", [float("inf"), np.float32("inf"), Decimal("Infinity"), 10**400])
def test_a_time_limit_may_be_endless(limit):
    assert optimum(identical((1, 0), (2, 0)), time_limit=limit).optimum.certified


def test_a_result_with_more_digits_than_python_prints_is_shown_and_dumped():
    rows = [(tiny, 1, tiny) for tiny in (Fraction(1, 10**950 + odd) for odd in (1, 3, 7, 9, 13))]
    result = run(lengths(*rows, (0, 1, "1/4"), capacity=9))
    digits = str(Decimal(result.value.denominator))
    assert len(digits) > 4_300
    assert repr(result).count(digits) == str(result).count(digits) == 2
    assert digits in repr(result.decisions[-1].reason)
    assert result.model_dump()["value"].endswith(f"/{digits}")
    assert Result.model_validate(result.model_dump()) == result


def test_a_capacity_ratio_may_be_longer_than_a_given_number():
    capacity, demand = Fraction(10**600 + 1, 10**597 + 3), Fraction(10**600 + 7, 10**600 + 9)
    assert run(packing((1, 1, {"cpu": demand}), capacities={"cpu": capacity})).accepted == ("a",)


def test_models_print_as_pydantic_prints_them():
    result = run(packing((1, 1, {"cpu": 1}), (5, 1, {"cpu": 2}), epsilon=0), certificates=True)
    for model in (result, *result.decisions):
        assert str(model) == BaseModel.__repr_str__(model, " ")
    assert repr(result.decisions[0].reason).startswith("Rounding(shares=(1,), coin=Fraction(")


def declared_arguments(model):
    """Return the names in the `__init__` that type checkers see, or None if there is none."""
    module = inspect.getmodule(model)
    for node in ast.walk(ast.parse(inspect.getsource(model))):
        if isinstance(node, ast.FunctionDef) and node.name == "__init__":
            rest = node.args.kwarg and getattr(module, node.args.kwarg.annotation.slice.id)
            return {each.arg for each in node.args.kwonlyargs} | {
                *(rest.__annotations__ if rest else ())
            }
    return None


def test_declared_constructors_take_just_the_fields():
    public = (getattr(tempsec_ref, name) for name in tempsec_ref.__all__)
    models = [each for each in public if inspect.isclass(each) and issubclass(each, BaseModel)]
    declared = {model: names for model in models if (names := declared_arguments(model))}
    assert declared.keys() >= {IdenticalItem, PackingInstance}
    assert declared == {model: set(model.model_fields) for model in declared}
