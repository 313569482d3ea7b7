"""Play a policy on one instance, and turn its failure into a counterexample."""

import os
import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from tempsec_ref.experiments.policies.disguise import disguised
from tempsec_ref.experiments.policies.in_process import InProcess
from tempsec_ref.experiments.policies.interface import PolicyError, PolicyLike, PolicyMaker
from tempsec_ref.formats.files import Source
from tempsec_ref.model.choices import contracts_of
from tempsec_ref.model.errors import InputError, printable
from tempsec_ref.model.instances import Instance, draw
from tempsec_ref.model.numbers import NumberLike, parse_argument, parse_seconds
from tempsec_ref.model.results import Schedule
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.judge import Fault, Judge, Player
from tempsec_ref.oracle.conform.program import Candidate
from tempsec_ref.oracle.conform.report import save
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS, Failure, Reproduction, reproduce
from tempsec_ref.oracle.conform.run import DEFAULT_FOLDER
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.runs.explicit import with_items


class PolicyRunner:
    """A policy, with the time allowed for a command's answers and the folder for its failures."""

    def __init__(self, policy: PolicyLike, timeout: NumberLike | None, folder: Source) -> None:
        if not callable(policy) and (isinstance(policy, str) or not isinstance(policy, Iterable)):
            raise InputError(
                "policy: this is neither a class nor a command. Pass what makes a policy from the "
                'parameters, not one that is made; or a list such as ["python", "mine.py"].'
            )
        self.policy: PolicyMaker | tuple[str, ...] = (
            policy if callable(policy) else tuple(map(os.fspath, policy))
        )
        self._timeout = (
            None if timeout is None else parse_argument("timeout", timeout, parse_seconds)
        )
        self._folder = folder
        with self._player():
            pass  # a bad command or timeout is refused before any work

    @property
    def command(self) -> tuple[str, ...] | None:
        """The words, unless the policy is in Python."""
        return self.policy if isinstance(self.policy, tuple) else None

    @property
    def name(self) -> str:
        """The command, or the name of what makes the policy."""
        if self.command:
            return printable(shlex.join(self.command))
        return str(getattr(self.policy, "__name__", type(self.policy).__name__))

    def play(self, instance: Instance, name: str) -> list[Contract] | Failure:
        """Return what the policy accepts of a disguised instance, or else how it failed.

        A command gets a new process, so that it cannot learn the items of one trial for the next.
        """
        with self._player() as player:
            outcome = Judge(player, feasible_only=True).schedule(instance)
            if isinstance(player, Candidate) and not isinstance(outcome, Fault):
                outcome = player.finish() or outcome
        if isinstance(outcome, Fault):
            shown = with_items(instance, instance.items[: outcome.length or None])
            return Failure(name, shown, outcome)
        return outcome

    def failure(self, sighting: Failure) -> PolicyError:
        """Shrink and save a failure, as `conform` does."""
        fault = sighting.fault
        found = Reproduction(sighting.name, (sighting.instance,), fault, fault.message)
        if fault.length:  # or else it failed after its last answer
            with self._player() as player:
                referee = Judge(player, feasible_only=True)
                found = reproduce([sighting], referee, Deadline.after(SHRINK_SECONDS))
        if self.command:
            timeout = [] if self._timeout is None else ["--timeout", f"{self._timeout:g}"]
            flags = ["--feasible-only", *timeout, "--", *self.command]
            return PolicyError(save(found, self._folder, flags))
        saved = save(found, self._folder, [])
        replay = f"run_policy(load({saved.files[-1]!r}), {self.name})"
        return PolicyError(saved.model_copy(update={"replay": replay}))

    @contextmanager
    def _player(self) -> Iterator[Player]:
        if isinstance(self.policy, tuple):
            with Candidate(self.policy, timeout=self._timeout) as candidate:
                yield candidate
        else:
            yield InProcess(self.policy)


def run_policy(
    instance: Instance,
    policy: PolicyLike,
    *,
    timeout: NumberLike | None = None,
    folder: Source = DEFAULT_FOLDER,
) -> Schedule:
    """Offer an instance's items to a `Policy`, or to a command that speaks the protocol.

    >>> from tempsec_ref import Scheduler, examples, run
    >>> studio = examples()["studio"]
    >>> run_policy(studio, Scheduler).accepted == run(studio).accepted
    True

    The policy sees ids and tiebreaks that tell nothing. If it overloads a resource or breaks down,
    the case is shrunk and saved in `folder`, and `PolicyError` is raised. `timeout` is in seconds,
    for each answer of a command.
    """
    entrant = PolicyRunner(policy, timeout, folder)
    outcome = entrant.play(disguised(instance, draw(instance.seed, "disguise", "")), "the instance")
    if isinstance(outcome, Failure):
        raise entrant.failure(outcome)
    ids = [item.id for item in instance.arrivals()]
    choices = {ids[int(each.id) - 1]: each.option for each in outcome}
    return Schedule.of(contracts_of(instance, choices))
