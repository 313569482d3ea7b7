"""A run of Algorithm 1 or 3."""

from dataclasses import replace
from fractions import Fraction

from tempsec_ref.model.instances import LengthsInstance, SlotInstance
from tempsec_ref.model.reasons import Blocker, Prefix, Rank
from tempsec_ref.model.results import Decision, decision
from tempsec_ref.model.scaling import scaled
from tempsec_ref.online.blockers import Blockers
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.proved.engine.slots import (
    History,
    Outcome,
    decide_identical,
    decide_lengths,
    no_history,
)


class SlotEngine:
    """Keeps the proved engine's history. Contracts must be valid, and come in order of arrival.

    Where there is no arrival curve, their times may be counted in ticks, `horizon` to the time 1.
    """

    def __init__(self, parameters: SlotInstance, horizon: int = 1) -> None:
        self._setting = parameters.setting
        if horizon != 1:
            self._setting = replace(self._setting, gamma=scaled(parameters.gamma, horizon))
        self._alpha = parameters.alpha if isinstance(parameters, LengthsInstance) else None
        self._history = no_history()
        self._blockers = Blockers(self._setting)

    def decide(self, contract: Contract) -> Outcome:
        """Decide the next arrival."""
        self._history, outcome = self._step(contract)
        _, accepted, _, _ = outcome
        if accepted:
            self._blockers.note(contract)
        return outcome

    def would_accept(self, contract: Contract) -> bool:
        """Tell what `decide` would do, and change nothing."""
        _, (_, accepted, _, _) = self._step(contract)
        return accepted

    def _step(self, contract: Contract) -> tuple[History, Outcome]:
        if self._alpha is None:
            return decide_identical(self._history, contract, self._setting)
        return decide_lengths(self._history, contract, self._setting, self._alpha)

    def blocker(self, refused: Contract) -> Blocker | None:
        """Return what keeps the latest arrival, which was refused, from fitting, if anything."""
        _, held = self._history
        return self._blockers.find(held, refused)

    def explain(self, contract: Contract, outcome: Outcome) -> Decision:
        """Add the reasons to the outcome of the latest arrival."""
        tentative, accepted, ahead, cutoff = outcome
        reason = (
            Rank(int(ahead) + 1, int(cutoff))
            if self._alpha is None
            else Prefix(ahead, Fraction(cutoff))
        )
        blocker = None if accepted else self.blocker(contract)
        return decision(
            contract.id,
            tentative=tentative,
            accepted=accepted,
            reason=reason,
            blocker=blocker,
        )

    def step(self, contract: Contract) -> Decision:
        """Decide the next arrival, with the reasons."""
        return self.explain(contract, self.decide(contract))
