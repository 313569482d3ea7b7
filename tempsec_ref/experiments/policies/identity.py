"""Tell one policy from another, so that no cell is resumed from another's result."""

import secrets
from collections.abc import Collection
from hashlib import sha256

from tempsec_ref.experiments.experiment import PolicyRecord
from tempsec_ref.experiments.policies.interface import PolicyLike
from tempsec_ref.experiments.policies.python_sources import python_sources
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.policies.sources import CODE, IN_MEMORY, Sources, command_sources
from tempsec_ref.formats.files import Source
from tempsec_ref.model.numbers import NumberLike


class Identity:
    """A policy as it is before its first trial."""

    def __init__(self, entrant: PolicyRunner) -> None:
        self.entrant = entrant
        self._before = self._sources()

    @staticmethod
    def of(
        policy: PolicyLike | None, timeout: NumberLike | None, folder: Source
    ) -> "Identity | None":
        """Take in the arguments of `simulate` or `sweep`."""
        return None if policy is None else Identity(PolicyRunner(policy, timeout, folder))

    def matches(self, record: PolicyRecord) -> bool:
        """Tell whether a cell measured this very policy."""
        return record.digest == self._digest(record.outputs)

    def record(self) -> PolicyRecord:
        """Describe the policy after some trials. If its files changed meanwhile, match none."""
        after = self._sources()
        outputs = sorted(path for path in after.keys() - self._before if not path.endswith(CODE))
        files = (self._before.keys() | after) - {IN_MEMORY, *outputs}
        changed = sorted(path for path in files if after.get(path) != self._before.get(path))
        return PolicyRecord(
            name=self.entrant.name,
            digest=secrets.token_hex(16) if changed else self._digest(outputs),
            outputs=outputs,
            changed=changed,
        )

    def _sources(self) -> Sources:
        command = self.entrant.command
        return command_sources(command) if command else python_sources(self.entrant.policy)

    def _digest(self, outputs: Collection[str]) -> str:
        inputs = sorted(each for each in self._before.items() if each[0] not in outputs)
        return sha256(ascii(inputs).encode()).hexdigest()[:32]
