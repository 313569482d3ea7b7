"""Assert that a Python callable is right on `conform`'s cases, and shrink the one that it fails."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import chain
from typing import Any

from tempsec_ref import invariants
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines
from tempsec_ref.formats.wording import DECIDED_BY
from tempsec_ref.invariants.subjects import Answer, Witness, choices_in
from tempsec_ref.model.choices import Choices
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import IdenticalInstance, Instance, PackingInstance, Problem
from tempsec_ref.model.numbers import NumberLike
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.case_runner import CaseRunner
from tempsec_ref.oracle.conform.cases import OptIn, Selection, select_cases
from tempsec_ref.oracle.conform.judge import NEVER, OVERLOAD, WRONG_DECISION, Fault, Judge
from tempsec_ref.oracle.conform.program import replies_in
from tempsec_ref.oracle.conform.protocol import BAD_ANSWER, CRASH, ProtocolError, Reply
from tempsec_ref.oracle.conform.reproduce import reproduce

# Any: the callable takes the one kind of instance that `problem` names.
_Implementation = Callable[[Any], Answer]

_LONGEST = {"identical": 300, "lengths": 300, "packing": 40}
_SHRINK_SECONDS = 10.0
_CUT_EVERYWHERE_UP_TO = 10


def assert_matches_reference(
    implementation: _Implementation,
    problem: Problem,
    *,
    examples: NumberLike = 300,
    max_items: NumberLike | None = None,
    extensions: Collection[OptIn] = (),
) -> None:
    """Assert that a callable accepts the same items as the reference.

    The callable receives an instance whose items are in decision order, with every default filled
    in, and returns the accepted ids. It is given the vectors, that many small `examples`, and the
    cases at scale. None has more than `max_items`: by default 300, or 40 for `packing`.

    >>> from tempsec_ref import run
    >>> assert_matches_reference(run, "identical", examples=10, max_items=20)
    """
    __tracebackhide__ = True
    function = _Function(implementation)
    judge = Judge(function, is_live=False)
    if failure := _search(function, judge, problem, examples, max_items, extensions):
        raise failure


def assert_keeps_invariants(
    implementation: _Implementation,
    problem: Problem,
    *,
    examples: NumberLike = 100,
    max_items: NumberLike | None = None,
    extensions: Collection[OptIn] = (),
) -> None:
    """Assert the invariants that need only the accepted ids, on the same cases.

    These are feasibility, which implies the bounds on size and value, and no look-ahead. For
    `identical` only comparisons may matter, and for `packing` no resource's unit may.
    """
    __tracebackhide__ = True
    function = _Function(implementation)
    judge = _InvariantJudge(function)
    if failure := _search(function, judge, problem, examples, max_items, extensions):
        raise failure


class _Function:
    """A callable as a player. `error` is the latest that it raised."""

    stderr_tail = ""

    def __init__(self, implementation: _Implementation) -> None:
        self._implementation = implementation
        self.error: Exception | None = None

    def choices(self, instance: Instance) -> Choices:
        try:
            return choices_in(self._implementation(instance))
        except InputError as error:
            raise ProtocolError(BAD_ANSWER, str(error)) from None
        except Exception as error:
            self.error = error.with_traceback(error.__traceback__ and error.__traceback__.tb_next)
            raise ProtocolError(CRASH, "It was raised on this instance:") from None

    def replies(self, instance: Instance) -> Iterator[Reply]:
        return iter(replies_in(self.choices(instance), instance))

    def reset(self) -> None:
        """Do nothing, as a callable cannot be started again."""


class _InvariantJudge(Judge):
    def __init__(self, function: _Function) -> None:
        super().__init__(function, feasible_only=True, is_live=False)
        self._choices = function.choices

    def play(self, instance: Instance, deadline: Deadline = NEVER) -> Fault | None:
        if fault := super().play(instance, deadline):
            return fault
        try:
            witness = next(filter(None, self._witnesses(instance)), None)
        except ProtocolError as error:
            return Fault(error.kind, len(instance.items), message=str(error))
        if witness is None:
            return None
        return Fault("broken invariant", len(instance.items), message=witness.message)

    def _witnesses(self, instance: Instance) -> Iterator[Witness | None]:
        if len(instance.items) <= _CUT_EVERYWHERE_UP_TO:
            yield invariants.decisions_ignore_later_arrivals(instance, self._choices)
        else:
            yield from map(partial(self._look_ahead, instance), (1 / 3, 7 / 8))
        if isinstance(instance, PackingInstance):
            yield invariants.scaling_a_constraint_changes_nothing(instance, self._choices)
        elif isinstance(instance, IdenticalInstance):
            yield invariants.only_comparisons_matter(instance, self._choices)

    def _look_ahead(self, instance: Instance, share: float) -> Witness | None:
        """Cut a long instance once. The invariant itself cuts it after every item."""
        start = with_items(instance, instance.items[: int(share * len(instance.items))])
        for item, alone, whole in zip(
            start.items, self.player.replies(start), self.latest_replies, strict=False
        ):
            if alone != whole:
                return Witness(
                    f"Item {excerpt(item.id)} is {whole}, but that changes when the input ends "
                    f"after {len(start.items)} of its items."
                )
        return None


def _search(
    function: _Function,
    judge: Judge,
    problem: Problem,
    examples: NumberLike,
    max_items: NumberLike | None,
    extensions: Collection[OptIn],
) -> Exception | None:
    """Return the failure rather than raise it, so that none of these frames is in its traceback."""
    selections = [
        Selection(
            problem=[problem],
            extension=each,
            interval="half_open" if "half_open" in each else "closed",
            cases=examples,
            max_items=_LONGEST.get(problem) if max_items is None else max_items,
        )
        for each in dict.fromkeys([frozenset(extensions) - {"half_open"}, frozenset(extensions)])
    ]
    runner = CaseRunner(judge)
    runner.play_all(chain.from_iterable(map(select_cases, selections)))
    if not runner.failures:
        return None
    found = reproduce(runner.failures[problem], judge, Deadline.after(_SHRINK_SECONDS))
    instance = found.instances[-1]
    explanation = found.explanation
    if found.fault.kind in (WRONG_DECISION, OVERLOAD):
        explanation += f"\n{DECIDED_BY[runner.decided_by]}"
    report = f"{explanation}\n\n{''.join(json_lines(instance_document(instance)))}"
    if found.fault.kind == CRASH:
        judge.play(instance)  # so that the error is this instance's
        if function.error is not None:
            function.error.add_note(report)
            return function.error
    return AssertionError(report)
