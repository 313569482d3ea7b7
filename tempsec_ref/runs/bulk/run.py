"""Algorithms 1 and 3 on a table."""

import json
from array import array
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from json.encoder import encode_basestring_ascii

from tempsec_ref.formats.json_text import Encoded
from tempsec_ref.guarantees.promises import promise_for, proved_for
from tempsec_ref.model.instances import IdenticalInstance, draw
from tempsec_ref.model.numbers import format_number
from tempsec_ref.model.results import Result
from tempsec_ref.model.steps import Blocker
from tempsec_ref.online.ledger import Ledger
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.runs.bulk.ranking import order_keys, weights_ahead
from tempsec_ref.runs.bulk.rules import IdenticalRule, LengthsRule
from tempsec_ref.runs.bulk.table import Row, Table
from tempsec_ref.runs.export import result_document

_JSON = {False: "false", True: "true"}


class BulkRun:
    """A finished run. `result` has all but the decisions, which only `document` spells out."""

    def __init__(self, table: Table, progress: Callable[[], None]) -> None:
        self._parameters = given = table.parameters
        # Rows stay in the order of the file, and so of memory, which makes a pass over them fast.
        self._rows = rows = table.rows
        self._arrivals = _by_arrival(rows)
        self._rule = (
            IdenticalRule(given, rows)
            if isinstance(given, IdenticalInstance)
            else LengthsRule(given, rows)
        )
        self._ahead = weights_ahead(self._arrivals, self._ranking(), self._rule.weights())
        self._tentative = list(map(self._rule.is_tentative, rows, self._ahead))
        self._blockers: list[Blocker | None] = []
        accepted, value = [], Fraction(0)
        for contract in self._admit(progress):
            accepted.append(contract.id)
            value += contract.value
        self.blocked = sum(self._tentative) - len(accepted)
        self.result = Result(
            accepted=tuple(accepted),
            value=value,
            decisions=(),
            notes=promise_for(given)[1],
            proved=proved_for(given),
        )

    def document(self) -> dict[str, object]:
        """Return what `result_document` gives for the whole result."""
        return result_document(self.result) | {"decisions": Encoded(self._decisions())}

    def _ranking(self) -> list[int]:
        """Return the rows' numbers, best first. Stable sorts take the last criterion first."""
        rows, seed = self._rows, self._parameters.seed
        ranking = sorted(range(len(rows)), key=[row.id for row in rows].__getitem__)
        tiebreaks = [
            draw(seed, "tiebreak", row.id) if row.tiebreak is None else row.tiebreak for row in rows
        ]
        ranking.sort(key=tiebreaks.__getitem__)
        del tiebreaks
        ranking.sort(key=self._rule.merits().__getitem__, reverse=True)
        return ranking

    def _admit(self, progress: Callable[[], None]) -> Iterator[Contract]:
        """Yield what is accepted. The ledger's answer changes only as a contract begins or ends."""
        ledger, blocker = Ledger(self._parameters.setting), None
        top, bottom = 0, 1  # before this instant, `blocker` stands
        for number in self._arrivals:
            row, tentative = self._rows[number], self._tentative[number]
            is_stale = row.arrival_top * bottom >= top * row.arrival_bottom
            if is_stale or (tentative and blocker is None):
                contract = self._contract(row)
                blocker = ledger.blocker(contract)
                top, bottom = ledger.next_end.as_integer_ratio()
                if tentative and blocker is None:
                    ledger.admit(contract)
                    top = 0
                    yield contract
            self._blockers.append(blocker)
            progress()

    def _contract(self, row: Row) -> Contract:
        value = Fraction(row.value_top, row.value_bottom)
        arrival = Fraction(row.arrival_top, row.arrival_bottom)
        duration = self._parameters.gamma
        if row.duration_bottom:
            duration = Fraction(row.duration_top, row.duration_bottom)
        return Contract(row.id, value, arrival, duration, tiebreak=0)  # the ledger ranks nothing

    def _decisions(self) -> Iterator[str]:
        last, ending = None, ""
        for number, blocker in zip(self._arrivals, self._blockers, strict=True):
            row, ahead, tentative = self._rows[number], self._ahead[number], self._tentative[number]
            if blocker is not last:
                last, ending = blocker, _blocker_field(blocker) if blocker else ""
            yield (
                f'{{"id": {encode_basestring_ascii(row.id)}, "tentative": {_JSON[tentative]}, '
                f'"feasible": {_JSON[not blocker]}, '
                f'"accepted": {_JSON[tentative and not blocker]}, '
                f'"reason": {self._rule.reason(row, ahead)}{ending}}}'
            )


def _by_arrival(rows: Sequence[Row]) -> Sequence[int]:
    keys = order_keys([row.arrival_top for row in rows], [row.arrival_bottom for row in rows])
    return array("q", sorted(range(len(rows)), key=keys.__getitem__))


def _blocker_field(blocker: Blocker) -> str:
    fields = {
        "resource": blocker.resource,
        "load": format_number(blocker.load),
        "limit": format_number(blocker.limit),
        "holders": blocker.holders,
    }
    return f', "blocker": {json.dumps(fields)}'
