"""The baseline that the paper's algorithms are compared with."""

from collections.abc import Iterable, Sequence

from tempsec_ref.proved.contracts import Contract, Setting
from tempsec_ref.proved.engine.admission import fits, with_contract
from tempsec_ref.proved.engine.timetable import empty_timetable


def serve_in_order(offers: Iterable[Sequence[Contract]], setting: Setting) -> list[Contract]:
    """Accept every item that fits, in its most valuable option that does."""
    held, taken = empty_timetable(), []
    for offer in offers:
        if fitting := [contract for contract in offer if fits(held, contract, setting)]:
            taken.append(max(fitting, key=lambda contract: contract.value))
            held = with_contract(held, taken[-1])
    return taken
