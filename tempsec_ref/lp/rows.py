"""A contract as the rows of an LP count it."""

from dataclasses import replace

from tempsec_ref.proved.checkers.program import counted_demand
from tempsec_ref.proved.contracts import Contract, Setting


def prorated(contract: Contract, setting: Setting) -> Contract:
    """Return the contract of duration γ that has the same entries in an LP."""
    if contract.duration == setting.gamma:
        return contract
    return replace(contract, duration=setting.gamma, demand=counted_demand(contract, setting))
