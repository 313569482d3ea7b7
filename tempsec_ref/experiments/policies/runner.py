"""Play a policy on one instance, and turn its failure into a counterexample."""

import os
import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

from tempsec_ref.experiments.experiment import PolicyRecord, short_hash
from tempsec_ref.experiments.policies.disguise import disguised
from tempsec_ref.experiments.policies.in_process import InProcess
from tempsec_ref.experiments.policies.interface import PolicyError, PolicyLike, PolicyMaker
from tempsec_ref.formats.files import Source
from tempsec_ref.model.choices import contracts_of
from tempsec_ref.model.errors import InputError, printable
from tempsec_ref.model.instances import Instance, draw
from tempsec_ref.model.numbers import NumberLike, format_number, parse_argument, parse_seconds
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

    def __init__(
        self,
        policy: PolicyLike,
        timeout: NumberLike | None,
        folder: Source,
        version: str | None = None,
    ) -> None:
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
        self._folder, self.version = folder, version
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

    def record(self, earned: Iterable[Fraction | None] = ()) -> PolicyRecord:
        """Describe the policy for a cell.

        Without a version, only what it `earned` in the trials tells it from another of its name.
        So measuring it again replaces no stored cell that has other figures.
        """
        mark = self.version or [format_number(value or 0) for value in earned]
        digest = short_hash(ascii((self.command or _full_name(self.policy), mark)))
        return PolicyRecord(name=self.name, version=self.version, digest=digest)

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

    def error_for(self, failure: Failure) -> PolicyError:
        """Shrink and save a failure, as `conform` does."""
        fault = failure.fault
        found = Reproduction(failure.name, (failure.instance,), fault, fault.message)
        if fault.length:  # or else it failed after its last answer
            with self._player() as player:
                judge = Judge(player, feasible_only=True)
                found = reproduce([failure], judge, Deadline.after(SHRINK_SECONDS))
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


def _full_name(maker: object) -> str:
    if isinstance(maker, partial):
        return f"{_full_name(maker.func)}{maker.args}{maker.keywords}"
    named = maker if hasattr(maker, "__qualname__") else type(maker)
    return f"{getattr(named, '__module__', '')}.{named.__qualname__}"


def runner_for(
    policy: PolicyLike | None, version: object, timeout: NumberLike | None, folder: Source
) -> PolicyRunner | None:
    """Take in the arguments of `simulate` or `sweep`."""
    if version is not None and not (isinstance(version, str) and version.strip()):
        raise InputError('--policy-version: a text is needed here. Give one such as "3".')
    if policy is not None:
        return PolicyRunner(policy, timeout, folder, version)
    if version is not None:
        raise InputError("--policy-version: there is no policy. Add one, or leave this out.")
    return None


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
    runner = PolicyRunner(policy, timeout, folder)
    outcome = runner.play(disguised(instance, draw(instance.seed, "disguise", "")), "the instance")
    if isinstance(outcome, Failure):
        raise runner.error_for(outcome)
    ids = [item.id for item in instance.arrivals()]
    choices = {ids[int(each.id) - 1]: each.option for each in outcome}
    return Schedule.of(contracts_of(instance, choices))
