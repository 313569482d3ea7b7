"""What a valid input may vary, and that the default cases reach both sides of each.

A feature is a question about one case. Some case must answer yes, and another no. A question
about items asks whether any item is so, which leaves only the side "yes" to show.
"""

import json
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import pytest

from tempsec_ref import Selection
from tempsec_ref.model.instances import extensions_of
from tempsec_ref.model.reasons import Prefix, Rank
from tempsec_ref.oracle.conform.cases.sequence import select_cases
from tempsec_ref.oracle.protocol.trace_writer import trace_lines
from tempsec_ref.runs.engines import decide

# ruff: noqa: E501 - a line for each feature

LONG = {"identical": 250, "lengths": 250, "packing": 70}
SHORT = 12
PLAYED = [
    (problem, profile)
    for problem in LONG
    for profile in ("exact", "float", "int64")
    if (problem, profile) != ("packing", "int64")
]


class Played:
    """A case, with the lines that are sent and the right decisions."""

    def __init__(self, case, profile):
        self.case, self.profile, self.instance = case, profile, case.instance
        self.gamma, self.items = case.instance.gamma, case.instance.items
        self.limits = case.instance.setting.capacities
        self.options = [each for item in self.items for each in getattr(item, "alternatives", ())]
        self.contracts = [each for offer in case.instance.offers() for each in offer]

    @cached_property
    def decided(self):
        return list(zip(self.items, decide(self.instance), strict=True))

    @cached_property
    def messages(self):
        return [
            each
            for each in map(
                json.loads, trace_lines(self.case.name, self.case.instance, self.profile)
            )
            if "type" in each
        ]

    @cached_property
    def held(self):
        accepted = {each.id for _, each in self.decided if each.accepted}
        return [
            (each.arrival, each.arrival + each.duration)
            for each in self.contracts
            if each.id in accepted
        ]

    def any_decision(self, question):
        return any(question(item, decision) for item, decision in self.decided)


def is_whole(number):
    return Fraction(number).denominator == 1


def is_beside_the_cutoff(case, decision):
    """Tell whether an item is within a place or two of the cut-off. An LP's x is 0 or 1 there."""
    reason = decision.reason
    if isinstance(reason, Rank):
        return abs(reason.rank - reason.cutoff) <= 2
    return not isinstance(reason, Prefix) or abs(reason.length - reason.budget) <= 2 * case.gamma


def decided_by_the_last_cutoff(case):
    return {
        each.accepted
        for item, each in case.decided
        if item.arrival == 1 and each.feasible and is_beside_the_cutoff(case, each)
    }


def arrives_at_an_end(case):
    return not {end for _, end in case.held}.isdisjoint(item.arrival for item in case.items)


def has_a_pair(values, relation):
    return any(relation(*pair) for pair in pairwise(values))


def key_places(case):
    return [
        [list(case.limits).index(name) for name in option.demand if name in case.limits]
        for option in case.options
    ]


# fmt: off
EITHER = {
    "1/γ is whole": lambda c: is_whole(1 / c.gamma),
    "γ is above 1/2": lambda c: c.gamma > Fraction(1, 2),
    "the first arrival is after 1/2": lambda c: c.items[0].arrival > Fraction(1, 2),
    "an item is blocked before time 1": lambda c: c.any_decision(lambda item, it: it.blocker and item.arrival < 1),
    "an item ends before the last arrival": lambda c: any(end < c.items[-1].arrival for _, end in c.held),
    "the start has its type before γ": lambda c: [*c.messages[0]].index("type") < [*c.messages[0]].index("gamma"),
}
SOME = {
    "the last cut-off lets an item in": lambda c: True in decided_by_the_last_cutoff(c),
    "the last cut-off keeps an item out": lambda c: False in decided_by_the_last_cutoff(c),
    "an item holds past time 1": lambda c: any(start < 1 < end for start, end in c.held),
    "a tentative item is blocked at time 1": lambda c: c.any_decision(lambda item, it: item.arrival == 1 and it.tentative and it.blocker),
    "two items share an instant": lambda c: has_a_pair(c.items, lambda a, b: a.arrival == b.arrival),
    "more than γ passes between two items": lambda c: has_a_pair(c.items, lambda a, b: b.arrival - a.arrival > c.gamma),
    "the fields of two arrivals differ in order": lambda c: has_a_pair(c.messages[1:], lambda a, b: a.keys() == b.keys() and list(a) != list(b)),
}
SOME_WITH_TIES = {
    "a tiebreak is negative": lambda c: any(item.tiebreak < 0 for item in c.items),
    "a tiebreak passes 32 bits": lambda c: any(item.tiebreak > 2**32 for item in c.items),
    "an item of no value is accepted": lambda c: any(it.accepted and not each.value for each, (_, it) in zip(c.contracts, c.decided, strict=True)),
    "tiebreaks settle equal densities": lambda c: has_a_pair(c.contracts, lambda a, b: a.value * b.duration == b.value * a.duration and a.tiebreak != b.tiebreak),
}
EITHER_IN_SLOTS = {
    "there is one slot": lambda c: c.instance.capacity == 1,
    "B/γ is whole": lambda c: is_whole(c.instance.capacity / c.gamma),
}
SOME_IN_SLOTS = {
    "ids settle equal tiebreaks": lambda c: has_a_pair(c.items, lambda a, b: a.tiebreak == b.tiebreak),
    "an id needs an escape": lambda c: any("\\" in json.dumps(item.id) for item in c.items),
    "an id has 32 bytes or more": lambda c: any(len(item.id) >= 32 for item in c.items),
}
SOME_ON_BOUNDARIES = {
    "an item arrives at time 0": lambda c: c.items[0].arrival == 0,
    "an item arrives just as another ends": arrives_at_an_end,
    "tB/γ is whole between times 0 and 1": lambda c: any(0 < item.arrival < 1 and is_whole(item.arrival * min(c.limits.values(), default=1) / c.gamma) for item in c.items),
}
EITHER_IN_WIDTH = {
    "a time has more than 32 bits": lambda c: any(item.arrival.denominator >> 32 for item in c.items),
    "a value has more than 32 bits": lambda c: any(each.value.numerator >> 32 for each in c.contracts),
}
EITHER_IN_FRACTIONS = {"the values are whole": lambda c: all(is_whole(each.value) for each in c.contracts)}
SOME_IN_EXACT = {"a time has more than 64 bits": lambda c: any(item.arrival.denominator >> 64 for item in c.items)}
EITHER_IN_LENGTHS = {
    "α is 1/2": lambda c: c.instance.alpha == Fraction(1, 2),
    "a later item ends first": lambda c: has_a_pair(c.held, lambda a, b: b[1] < a[1]) and c.instance.capacity > 1,
}
EITHER_IN_PACKING = {
    "ε is 0": lambda c: c.instance.epsilon == 0,
    "there is one resource": lambda c: len(c.limits) == 1,
    "there are more than 16": lambda c: len(c.limits) > 16,
    "the capacities are listed by name": lambda c: list(c.limits) == sorted(c.limits),
    "the capacities are equal": lambda c: len(set(c.limits.values())) == 1,
    "each demand has its keys in the order of the capacities": lambda c: all(each == sorted(each) for each in key_places(c)),
    "each demand names every resource": lambda c: all(len(each) == len(c.limits) for each in key_places(c)),
    "only one resource ever blocks": lambda c: len({it.blocker.resource for _, it in c.decided if it.blocker}) == 1,
}
SOME_IN_PACKING = {
    "the last limit of a single resource keeps an item out": lambda c: len(c.limits) == 1 and False in decided_by_the_last_cutoff(c),
    "a demand is 0": lambda c: any(0 in option.demand.values() for option in c.options),
    "a demand is empty": lambda c: any(not option.demand for option in c.options),
    "a demand is above the capacity": lambda c: any(amount > c.limits[name] for option in c.options for name, amount in option.demand.items()),
    "a resource after the eighth blocks": lambda c: c.any_decision(lambda _, it: it.tentative and it.blocker and list(c.limits).index(it.blocker.resource) >= 8),
    "a coin accepts at a fractional x": lambda c: c.any_decision(lambda _, it: it.accepted and it.reason.shares[0] < 1),
    "a coin refuses at a fractional x": lambda c: c.any_decision(lambda _, it: it.feasible and not it.accepted and it.reason.shares[0] > 0),
}
EXTENSIONS = {
    "budgets": lambda c: c.any_decision(lambda _, it: it.tentative and it.blocker and it.blocker.resource in c.instance.budgets),
    "options": lambda c: c.any_decision(lambda _, it: it.accepted and it.option),
    "durations": lambda c: has_a_pair(c.held, lambda a, b: b[1] < a[1]),
    "arrival_cdf": lambda c: len(c.instance.arrival_cdf or ()) > 8 and c.held,
    "alpha": lambda c: c.instance.alpha > 1 and c.any_decision(lambda _, it: it.feasible and not it.tentative),
    "half_open": lambda c: "half_open" in extensions_of(c.instance) and (c.profile == "float" or arrives_at_an_end(c)),
}
# fmt: on


def features(problem, profile):
    """Return the questions that apply, each with an answer that some case must give."""
    is_packing, is_float = problem == "packing", profile == "float"
    tables = (
        (True, EITHER, SOME),
        (not (is_packing and is_float), {}, SOME_WITH_TIES),
        (not is_packing, EITHER_IN_SLOTS, SOME_IN_SLOTS),
        (not is_float, EITHER_IN_WIDTH, SOME_ON_BOUNDARIES),
        (profile != "int64", EITHER_IN_FRACTIONS, {}),
        (profile == "exact", {}, SOME_IN_EXACT),
        (problem == "lengths", EITHER_IN_LENGTHS, {}),
        (is_packing, EITHER_IN_PACKING, SOME_IN_PACKING),
    )
    wanted = {}
    for _, either, some in filter(lambda table: table[0], tables):
        wanted |= {(name, True): question for name, question in (either | some).items()}
        wanted |= {(name, False): question for name, question in either.items()}
    return wanted


def unreached(wanted, size, **flags):
    (problem,), wanted = flags["problem"], dict(wanted)
    for case in select_cases(Selection(**flags, tag=["scale"] if size == "long" else [])):
        count = len(case.instance.items)
        if not wanted or (size == "short" and count > LONG[problem] and case.stage == "scale"):
            break
        if count >= LONG[problem] if size == "long" else 0 < count <= SHORT:
            played = Played(case, flags["profile"])
            wanted = {key: ask for key, ask in wanted.items() if bool(ask(played)) != key[1]}
    return list(wanted)


@pytest.mark.slow
@pytest.mark.parametrize("size", ["short", "long"])
@pytest.mark.parametrize(("problem", "profile"), PLAYED)
def test_the_default_cases_reach_both_sides_of_each_feature(problem, profile, size):
    flags = {"problem": [problem], "profile": profile}
    assert unreached(features(problem, profile), size, **flags) == []


def applies(extension, problem, profile):
    own = dict.fromkeys(("budgets", "options", "durations"), "packing") | {"alpha": "lengths"}
    return own.get(extension, problem) == problem and (extension, profile) != (
        "arrival_cdf",
        "int64",
    )


@pytest.mark.slow
@pytest.mark.parametrize("size", ["short", "long"])
@pytest.mark.parametrize(
    ("extension", "problem", "profile"),
    [(each, *played) for each in EXTENSIONS for played in PLAYED if applies(each, *played)],
)
def test_an_extension_that_is_asked_for_decides_something(extension, problem, profile, size):
    flags = {"problem": [problem], "profile": profile, "extension": [extension]}
    assert unreached({(extension, True): EXTENSIONS[extension]}, size, **flags) == []
