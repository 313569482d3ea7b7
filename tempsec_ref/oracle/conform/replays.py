"""Instance files and traces as cases, with the numbers that they record."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import PurePath

from tempsec_ref.formats.files import name_of
from tempsec_ref.formats.instances import load
from tempsec_ref.model.copies import made_explicit, with_fields, with_items
from tempsec_ref.model.epsilon import formula_epsilon, sparsity_and_ratio
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.oracle.conform.cases.selection import Selection
from tempsec_ref.oracle.conform.cases.sequence import Case
from tempsec_ref.oracle.protocol.int64 import fits_int64, has_ticks, with_whole_values
from tempsec_ref.oracle.protocol.profiles import for_profile
from tempsec_ref.oracle.protocol.recorded_case import RecordedCase
from tempsec_ref.oracle.protocol.trace_lines import TraceLines
from tempsec_ref.oracle.protocol.trace_reader import read_trace

_TRACE_SUFFIXES = {".jsonl", ".ndjson", ".log", ".gz"}


class Replays:
    """Yields the recorded cases that match a selection, and keeps `notes` on the rest."""

    def __init__(self, selection: Selection, *, feasible_only: bool) -> None:
        if selection.tag:
            raise InputError("--tag: a replayed case has no tags. Choose cases with --name.")
        self._selection, self._feasible_only = selection, feasible_only
        self.notes: list[str] = []

    def __iter__(self) -> Iterator[Case]:
        """Read each file only when its turn comes. Traces that follow each other are one log."""
        selection = self._selection
        for is_trace, group in groupby(selection.replay, key=_is_trace):
            paths = list(group)
            named = self._in_trace(paths) if is_trace else ((it, load(it)) for it in paths)
            for name, instance in named:
                if not selection.matches(instance.problem, name, ()):
                    continue
                if selection.max_items is not None and len(instance.items) > selection.max_items:
                    self._note("Cases that are longer than --max-items were left out.")
                    continue
                try:
                    yield Case(name, self._as_sent(made_explicit(self._with_epsilon(instance))))
                except InputError as error:
                    raise InputError(f"{name_of(name)}, {error}") from None

    def _in_trace(self, paths: Sequence[str]) -> Iterator[tuple[str, Instance]]:
        lines, case = TraceLines(paths), None
        for entry in read_trace(lines, allows_defaults=self._feasible_only):
            if isinstance(entry, RecordedCase):
                yield from self._finished(case)
                case = entry
        yield from self._finished(case)
        self.notes += lines.left_out()

    def _finished(self, case: RecordedCase | None) -> Iterator[tuple[str, Instance]]:
        if case is None:
            return
        if case.profile != self._selection.profile:
            self._note(
                f"A case that was recorded in {case.profile} is sent in {self._selection.profile}. "
                f"To send its numbers as they are, add --profile {case.profile}."
            )
        for field in case.ignored:
            self._note(f'The field "{field}" is not sent, as "{case.parameters.problem}" has none.')
        yield case.name or case.place, with_items(case.parameters, case.items())

    def _with_epsilon(self, instance: Instance) -> Instance:
        """Give the protocol the ε that it needs, even where the paper's formula has none."""
        if not isinstance(instance, PackingInstance) or instance.epsilon is not None:
            return instance
        if (sizes := sparsity_and_ratio(instance)) is None or formula_epsilon(*sizes):
            return instance
        if not self._feasible_only:
            raise InputError(
                'field "epsilon": it is missing, and has no default for these capacities. '
                "Set it in the file, or judge only overloads with --feasible-only."
            )
        self._note("A case has no ε and no default for it, so it is sent with ε = 0.")
        return with_fields(instance, epsilon=0)

    def _as_sent(self, instance: Instance) -> Instance:
        if self._selection.profile != "int64" or not has_ticks(instance):
            return for_profile(instance, self._selection.profile)
        # These ticks were sent once, so they are sent again, whatever they overflow.
        if not fits_int64(whole := with_whole_values(instance)):
            self._note("A case has numbers beyond those that the profile int64 promises.")
        return whole

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def _is_trace(path: str) -> bool:
    """Look at every suffix, as rotation adds a number or a date."""
    name = PurePath(path)
    marks = {each.partition("-")[0] for each in name.suffixes}
    return name.suffix != ".json" and not _TRACE_SUFFIXES.isdisjoint(marks)
