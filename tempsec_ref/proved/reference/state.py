"""What an algorithm shows after each arrival."""

from dataclasses import dataclass

from tempsec_ref.proved.contracts import Contract


@dataclass(frozen=True, slots=True)
class State:
    """The tentative selection for this arrival, and all that is accepted so far."""

    tentative: tuple[Contract, ...]
    schedule: tuple[Contract, ...]
