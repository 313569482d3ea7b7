"""Assert that a Python callable is right on `conform`'s cases, and shrink the one that it fails."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from tempsec_ref import invariants
from tempsec_ref.experiments.policies.in_process import reply_to
from tempsec_ref.experiments.policies.interface import Policy
from tempsec_ref.formats.instances import instance_text
from tempsec_ref.formats.wording import counted, show_trust
from tempsec_ref.invariants.behaviour import changes_when_cut_short
from tempsec_ref.invariants.subjects import Answer, Witness, choices_in
from tempsec_ref.model.choices import Choices
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.errors import InputError, UnfinishedError, unexpected
from tempsec_ref.model.instances import IdenticalInstance, Instance, PackingInstance, Problem
from tempsec_ref.model.numbers import NumberLike
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.case_runner import CaseRunner
from tempsec_ref.oracle.conform.cases.selection import OptIn, Selection
from tempsec_ref.oracle.conform.counterexamples import save
from tempsec_ref.oracle.conform.judge import NEVER, Fault, Judge
from tempsec_ref.oracle.conform.playlist import Playlist
from tempsec_ref.oracle.conform.program import replies_in
from tempsec_ref.oracle.conform.reproduce import Reproduction, reproduce
from tempsec_ref.oracle.protocol.replies import (
    BAD_ANSWER,
    CRASH,
    OVERLOAD,
    WRONG_DECISION,
    ProtocolError,
    Reply,
)
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER

# Any: the callable takes the one kind of instance that `problem` names.
_OfAnyProblem = Callable[[Any], Answer | Policy[Any]]

_LONGEST = {"identical": 300, "lengths": 300, "packing": 40}
_SHRINK_SECONDS = 10.0
_MOST_ITEMS_SHOWN = 20
_CUT_EVERYWHERE_UP_TO = 10
_IF_MEANT = (
    "If your policy is meant to do that, assert only schedule_is_feasible and "
    "decisions_ignore_later_arrivals, from tempsec_ref.invariants."
)


def assert_matches_reference(
    implementation: _OfAnyProblem,
    problem: Problem,
    *,
    examples: NumberLike = 300,
    max_items: NumberLike | None = None,
    extensions: Collection[OptIn] = (),
    seed: NumberLike = 0,
) -> None:
    """Assert that a callable accepts the same items as the reference.

    The callable receives an instance whose items are in decision order, with every default filled
    in, and returns the accepted ids. Or it makes a `Policy`, as for `simulate`. It is given
    the vectors, that many small `examples`, and the cases at scale. None has more than `max_items`:
    by default 300, or 40 for `packing`. Another `seed` gives other examples and histories.

    >>> from tempsec_ref import run
    >>> assert_matches_reference(run, "identical", examples=10, max_items=20)
    """
    __tracebackhide__ = True
    function = _Function(implementation)
    judge = Judge(function, is_live=False)
    if failure := _search(function, judge, problem, examples, max_items, extensions, seed):
        raise failure


def assert_keeps_invariants(
    implementation: _OfAnyProblem,
    problem: Problem,
    *,
    examples: NumberLike = 100,
    max_items: NumberLike | None = None,
    extensions: Collection[OptIn] = (),
    seed: NumberLike = 0,
) -> None:
    """Assert the invariants that need only the accepted ids, on the same cases.

    These are feasibility, which implies the bounds on size and value, and no look-ahead. For
    `identical` only comparisons may matter, and for `packing` no resource's unit may.
    """
    __tracebackhide__ = True
    function = _Function(implementation)
    judge = _InvariantJudge(function)
    if failure := _search(function, judge, problem, examples, max_items, extensions, seed):
        raise failure


class _Function:
    """A function of an instance, or a maker of policies. `error` is the latest that it raised."""

    stderr_tail = ""

    def __init__(self, implementation: _OfAnyProblem) -> None:
        if not callable(implementation):
            raise unexpected(
                "implementation", implementation, "Pass a function or a class, uncalled"
            )
        self._implementation = implementation
        self._makes_a_policy = hasattr(implementation, "offer")
        self.error: Exception | None = None

    def choices(self, instance: Instance) -> Choices:
        try:
            made = self._implementation(
                with_items(instance, ()) if self._makes_a_policy else instance
            )
            if not isinstance(made, Policy):
                return choices_in(made)
            if not self._makes_a_policy:  # a function shows only now that it must see no items
                self._makes_a_policy = True
                return self.choices(instance)
            choices = {}
            for item in instance.items:
                if (reply := reply_to(item, made.offer(item))).accepted:
                    choices[item.id] = reply.option
            return choices
        except ProtocolError:
            raise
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
        count = len(instance.items)
        lengths = range(count) if count <= _CUT_EVERYWHERE_UP_TO else (count // 3, 7 * count // 8)
        yield changes_when_cut_short(instance, self._choices, lengths)
        witness = None
        if isinstance(instance, PackingInstance):
            witness = invariants.scaling_a_constraint_changes_nothing(instance, self._choices)
        elif isinstance(instance, IdenticalInstance):
            witness = invariants.only_comparisons_matter(instance, self._choices)
        yield witness and replace(witness, message=f"{witness.message}\n{_IF_MEANT}")


def _search(
    function: _Function,
    judge: Judge,
    problem: Problem,
    examples: NumberLike,
    max_items: NumberLike | None,
    extensions: Collection[OptIn],
    seed: NumberLike,
) -> Exception | None:
    """Return the failure rather than raise it, so that none of these frames is in its traceback."""
    selections = [
        Selection(
            problem=[problem],
            extension=each,
            interval="half_open" if "half_open" in each else "closed",
            cases=examples,
            seed=seed,
            max_items=_LONGEST.get(str(problem)) if max_items is None else max_items,
        )
        for each in dict.fromkeys([frozenset(extensions) - {"half_open"}, frozenset(extensions)])
    ]
    runner = CaseRunner(judge)
    playlists = [Playlist(selection) for selection in selections]
    runner.play_all(chain.from_iterable(playlists))
    if not runner.failures:
        playlists[0].require_items()
        return None
    found = reproduce(runner.failures[problem], judge, Deadline.after(_SHRINK_SECONDS))
    instance = found.instances[-1]
    explanation = found.explanation
    if found.fault.kind in (WRONG_DECISION, OVERLOAD):
        explanation += f"\n{show_trust(judge.decided_by, 'Judged')}"
    report = f"{explanation}\nThis was shrunk from the case {found.name}.\n\n{_shown(found)}"
    if found.fault.kind == CRASH:
        judge.play(instance)  # so that the error is this instance's
        if function.error is not None:
            function.error.add_note(report)
            return function.error
    return AssertionError(report)


def _shown(found: Reproduction) -> str:
    """Return a short instance as JSON, and save a long one, or one that needs others before it."""
    *earlier, instance = found.instances
    if earlier or len(instance.items) > _MOST_ITEMS_SHOWN:
        with suppress(InputError, UnfinishedError):  # the folder may be read-only
            files = save(found, DEFAULT_FOLDER, []).files
            return (
                f"It has {counted(len(instance.items), 'item')}. Saved as {', then '.join(files)}."
            )
    return instance_text(instance)
