"""Algorithm 2, once its LP is solved."""

from collections.abc import Mapping, Sequence

from tempsec_ref.proved.contracts import Contract, Number, Request, Setting
from tempsec_ref.proved.engine.admission import fits, with_contract
from tempsec_ref.proved.engine.timetable import Timetable
from tempsec_ref.proved.reference.packing import round_randomly


def decide_packing(
    held: Timetable, item: Request, setting: Setting, solution: Mapping[Contract, Number]
) -> tuple[Timetable, Sequence[Contract], bool]:
    """Return what is held next, the tentative contract if there is one, and whether it is taken."""
    tentative = round_randomly(item, solution)
    for contract in tentative:
        if fits(held, contract, setting):
            return with_contract(held, contract), tentative, True
    return held, tentative, False
