"""The baseline that the paper's algorithms are compared with."""

from collections.abc import Iterable, Sequence

from tempsec_ref.model.loads import Holdings
from tempsec_ref.proved.contracts import Contract, Setting


def serve_in_order(offers: Iterable[Sequence[Contract]], setting: Setting) -> list[Contract]:
    """Accept every item that fits, in its most valuable option that does."""
    holdings = Holdings(setting)
    for offer in offers:
        for contract in sorted(offer, key=lambda each: each.value, reverse=True):
            if holdings.admit(contract):
                break
    return holdings.schedule
