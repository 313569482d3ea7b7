"""Feed a table's rows to the engine, and write its outcomes as JSON."""

import json
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from heapq import heappop, heappush
from json.encoder import encode_basestring_ascii

from tempsec_ref.formats.json_text import Encoded
from tempsec_ref.model.instances import LengthsInstance, draw
from tempsec_ref.model.numbers import format_number
from tempsec_ref.model.reasons import Blocker
from tempsec_ref.model.results import Schedule
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.proved.contracts import Contract, Number
from tempsec_ref.runs.bulk.table import ItemTable
from tempsec_ref.runs.export import result_document
from tempsec_ref.runs.run import result_of

_Frame = tuple[str, str]
"""The JSON of a decision between its id and its reason, and after its reason."""

_ACCEPTED = '"tentative": true, "feasible": true, "accepted": true', ""
_NOT_TENTATIVE = '"tentative": false, "feasible": true, "accepted": false', ""


class BulkRun:
    """A finished run. `result` has all but the decisions, which only `document` has.

    It empties the table, so that the rows' memory is used again.
    """

    def __init__(self, table: ItemTable, progress: Callable[[], None]) -> None:
        given = table.parameters
        engine, has_lengths = SlotEngine(given), isinstance(given, LengthsInstance)
        refusals, accepted_ids, value = _Refusals(engine), [], Fraction(0)
        # Three lists take less memory than one list of triples.
        self._ids, self._frames, self._reasons = list[str](), list[_Frame](), list[str]()
        self.blocked = 0
        for contract in _take_contracts(table):
            tentative, accepted, ahead, cutoff = engine.decide(contract)
            if accepted:
                accepted_ids.append(contract.id)
                value += contract.value
                refusals.note(contract)
            else:
                self.blocked += tentative
            self._ids.append(contract.id)
            self._frames.append(_ACCEPTED if accepted else refusals.frames(contract)[tentative])
            self._reasons.append(
                f'"length": "{format_number(ahead)}", "budget": "{format_number(cutoff)}"'
                if has_lengths
                else f'"rank": {ahead + 1}, "cutoff": {cutoff}'
            )
            progress()
        self.result = result_of(given, Schedule(accepted=accepted_ids, value=value))

    def document(self) -> dict[str, object]:
        """Return what `result_document` gives for the whole result."""
        decisions = (
            f'{{"id": {encode_basestring_ascii(name)}, {flags}, "reason": {{{reason}}}{blocker}}}'
            for name, (flags, blocker), reason in zip(
                self._ids, self._frames, self._reasons, strict=True
            )
        )
        return result_document(self.result) | {"decisions": Encoded(decisions)}


class _Refusals:
    """Asks the engine for a blocker only if a contract has begun or ended since it last did."""

    def __init__(self, engine: SlotEngine) -> None:
        self._engine = engine
        self._ends: list[Number] = [2]  # the last is past the horizon
        self._frames: Mapping[bool, _Frame] = {}
        self._until = 0, 1  # the frames hold before this time, as a top and a bottom

    def note(self, accepted: Contract) -> None:
        heappush(self._ends, accepted.arrival + accepted.duration)
        self._until = 0, 1

    def frames(self, refused: Contract) -> Mapping[bool, _Frame]:
        """Return the frame for a tentative item, and for any other."""
        top, bottom = refused.arrival.as_integer_ratio()
        if top * self._until[1] >= self._until[0] * bottom:
            while self._ends[0] < refused.arrival:
                heappop(self._ends)
            self._until = self._ends[0].as_integer_ratio()
            blocker = self._engine.blocker(refused)
            self._frames = _blocked_frames(blocker) if blocker else {False: _NOT_TENTATIVE}
        return self._frames


def _blocked_frames(blocker: Blocker) -> Mapping[bool, _Frame]:
    fields = {
        "resource": blocker.resource,
        "load": format_number(blocker.load),
        "limit": format_number(blocker.limit),
        "holders": blocker.holders,
    }
    ending = f', "blocker": {json.dumps(fields)}'
    return {
        False: ('"tentative": false, "feasible": false, "accepted": false', ending),
        True: ('"tentative": true, "feasible": false, "accepted": false', ending),
    }


def _take_contracts(table: ItemTable) -> Iterator[Contract]:
    """Take the rows out of a table, in decision order."""
    rows, seed, gamma = table.rows, table.parameters.seed, table.parameters.gamma
    # Two different arrivals differ by at least 1 over this, so they round to different integers.
    scale = max((row.arrival_bottom for row in rows), default=1) ** 2
    rows.sort(key=lambda row: row.arrival_top * scale // row.arrival_bottom)
    rows.reverse()
    while rows:
        name, tiebreak, top, bottom, value, duration = rows.pop()
        if tiebreak is None:
            tiebreak = draw(seed, "tiebreak", name)
        yield Contract(name, value, Fraction(top, bottom), duration or gamma, tiebreak)
