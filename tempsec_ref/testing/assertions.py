"""Assert that a Python callable is right, and shrink the instance if it is not."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from hypothesis import HealthCheck, given, settings

from tempsec_ref import invariants
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines
from tempsec_ref.invariants.subjects import Answer, Witness, choices_in
from tempsec_ref.model.instances import (
    Extension,
    IdenticalInstance,
    Instance,
    PackingInstance,
    Problem,
)
from tempsec_ref.oracle.verify import first_wrong_choice
from tempsec_ref.runs.explicit import made_explicit
from tempsec_ref.testing.strategies import instances

# Any: the callable takes the one kind of instance that `problem` names.
_Implementation = Callable[[Any], Answer]


def assert_matches_reference(
    implementation: _Implementation,
    problem: Problem,
    *,
    examples: int = 300,
    max_items: int = 8,
    extensions: Collection[Extension] = (),
) -> None:
    """Assert that a callable accepts the same items as the reference, on sampled instances.

    The callable receives an instance whose items are in decision order, with every default filled
    in, and returns the accepted ids.

    >>> from tempsec_ref import run
    >>> assert_matches_reference(run, "identical", examples=10)
    """

    def find_fault(instance: Instance) -> str | None:
        return first_wrong_choice(instance, choices_in(implementation(instance)))

    _search(find_fault, problem, examples, max_items, extensions)


def assert_keeps_invariants(
    implementation: _Implementation,
    problem: Problem,
    *,
    examples: int = 100,
    max_items: int = 8,
    extensions: Collection[Extension] = (),
) -> None:
    """Assert the invariants that need only the accepted ids, on sampled instances.

    These are feasibility and the bounds that follow from it, and no look-ahead. For `identical`
    only comparisons may matter, and for `packing` no resource's unit may.
    """

    def find_fault(instance: Instance) -> str | None:
        witness = next(filter(None, _witnesses(instance, implementation)), None)
        return witness.message if witness else None

    _search(find_fault, problem, examples, max_items, extensions)


def _witnesses(instance: Instance, implementation: _Implementation) -> Iterator[Witness | None]:
    choices = choices_in(implementation(instance))
    yield invariants.schedule_is_feasible(instance, choices)
    yield invariants.value_is_at_most_optimum(instance, choices)
    yield invariants.decisions_ignore_later_arrivals(instance, implementation)
    if isinstance(instance, PackingInstance):
        yield invariants.scaling_a_constraint_changes_nothing(instance, implementation)
        return
    yield invariants.total_duration_is_bounded(instance, choices)
    if isinstance(instance, IdenticalInstance):
        yield invariants.cardinality_is_bounded(instance, choices)
        yield invariants.only_comparisons_matter(instance, implementation)


def _search(
    find_fault: Callable[[Instance], str | None],
    problem: Problem,
    examples: int,
    max_items: int,
    extensions: Collection[Extension],
) -> None:
    @settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(instances(problem, max_items=max_items, extensions=extensions).map(made_explicit))
    def check(instance: Instance) -> None:
        if fault := find_fault(instance):
            raise AssertionError(f"{fault}\n\n{''.join(json_lines(instance_document(instance)))}")

    check()
