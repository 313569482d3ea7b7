"""The cases that a selection leads to, and the parts of it that led to none."""

from collections.abc import Iterator

from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Interval
from tempsec_ref.oracle.conform.cases.selection import OptIn, Selection, is_named, opt_ins_of
from tempsec_ref.oracle.conform.cases.sequence import GENERATED, SCALE, Case, select_cases
from tempsec_ref.oracle.conform.replays import Replays

BATCH_CASES = 20


class Playlist:
    """Yields the cases, and remembers what it has yielded."""

    def __init__(
        self, selection: Selection, *, batch: bool = False, feasible_only: bool = False
    ) -> None:
        self._given = selection.model_fields_set
        if batch and "cases" not in self._given:
            selection = selection.model_copy(update={"cases": BATCH_CASES})
        self._selection = selection
        self._replays = (
            Replays(selection, feasible_only=feasible_only) if selection.replay else None
        )
        self.extensions: set[OptIn] = set()
        self.intervals: set[Interval] = set()
        self.cases = self.items = 0
        self._problems: set[str] = set()
        self._tags: set[str] = set()
        self._unmatched = list(selection.name)

    def __iter__(self) -> Iterator[Case]:
        """Yield the files to replay, or else the cases that are built in."""
        for case in self._replays or select_cases(self._selection):
            self.cases, self.items = self.cases + 1, self.items + len(case.instance.items)
            self.extensions |= opt_ins_of(case.instance)
            self.intervals.add(case.instance.interval)
            self._problems.add(case.instance.problem)
            self._tags.update(case.tags)
            self._unmatched = [glob for glob in self._unmatched if not is_named(case.name, glob)]
            yield case
        if not self.cases:
            raise InputError("no case matches the selection, so nothing was tested. Loosen it.")

    def require_items(self) -> None:
        """Refuse a selection on which any program would pass."""
        if not self.items:
            raise InputError(
                "none of the selected cases has an item, so nothing was tested. Select others too."
            )

    def notes(self, *, has_search: bool = False) -> Iterator[str]:
        """Name what was asked for in vain, once all cases have been yielded."""
        selection, given = self._selection, self._given
        yield from self._replays.notes if self._replays else ()
        unplayed = [
            *(f"--problem {each}" for each in selection.problem if each not in self._problems),
            *(f"--name {excerpt(each)}" for each in self._unmatched),
            *(f"--tag {excerpt(each)}" for each in selection.tag if each not in self._tags),
            *(f"--extension {it}" for it in selection.extension if it not in self.extensions),
        ]
        if "interval" in given and selection.interval not in self.intervals:
            unplayed.append(f"--interval {selection.interval}")
        yield from (f"{flag}: no such case was played." for flag in unplayed)
        if has_search and (selection.name or selection.tag):
            yield "--name and --tag choose among the usual cases, and not those of a search."
        if "seed" in given and not has_search and self._tags.isdisjoint({GENERATED, SCALE}):
            yield "--seed had no effect, as no generated case was played."
        if "cases" in given and GENERATED not in self._tags and (selection.cases or self._replays):
            yield "--cases had no effect, as no small generated case was played."
        most, asked = selection.longest("packing"), selection.max_items or 0
        if "packing" in self._problems and SCALE in self._tags and most < asked:
            yield f"--max-items is held to {most} for packing, unless --problem names it."
