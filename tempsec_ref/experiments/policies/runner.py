"""Play a policy on one instance, and turn its failure into a counterexample."""

import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, get_args

from tempsec_ref.experiments.experiment import PolicyRecord, short_hash
from tempsec_ref.experiments.policies.disguise import disguised
from tempsec_ref.experiments.policies.failures import Recording, RoundingFailure, failure_of
from tempsec_ref.experiments.policies.in_process import InProcess
from tempsec_ref.experiments.policies.interface import PolicyError, PolicyLike, PolicyMaker
from tempsec_ref.experiments.policies.names import full_name, is_told_apart
from tempsec_ref.formats.files import Source
from tempsec_ref.model.choices import contracts_of
from tempsec_ref.model.errors import InputError, excerpt, printable
from tempsec_ref.model.instances import Instance, draw, expect_instance
from tempsec_ref.model.numbers import NumberLike, format_number, parse_argument, parse_seconds
from tempsec_ref.model.results import Schedule
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.counterexamples import save
from tempsec_ref.oracle.conform.judge import Fault, Judge
from tempsec_ref.oracle.conform.program import Candidate
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS, Failure, Reproduction, reproduce
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import with_horizon
from tempsec_ref.oracle.protocol.profiles import for_profile
from tempsec_ref.oracle.protocol.replies import ProtocolError, Reply, read_answer
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER, program_flags
from tempsec_ref.proved.contracts import Contract

if TYPE_CHECKING:
    from tempsec_ref.experiments.policies.arrivals import Arrivals


class PolicyRunner:
    """A policy with its options. A command gets a new process for each instance.

    So it cannot learn the items of one trial for the next.
    """

    def __init__(
        self,
        policy: PolicyLike,
        profile: Profile,
        timeout: NumberLike | None,
        folder: Source,
        version: str | None = None,
    ) -> None:
        is_list = isinstance(policy, Iterable) and not isinstance(policy, str | Mapping)
        words = list(policy) if is_list and not callable(policy) else [None]
        if not callable(policy) and not all(isinstance(word, str | os.PathLike) for word in words):
            raise InputError(
                "policy: this is neither a class nor a command. Pass what makes a policy from the "
                'parameters, not one that is made; or a list such as ["python", "mine.py"].'
            )
        if profile not in get_args(Profile):
            known = ", ".join(get_args(Profile))
            raise InputError(
                f"profile: {excerpt(str(profile))} is not known. Give one of: {known}."
            )
        if callable(policy) and profile != "exact":
            raise InputError("profile: a Python policy is given exact numbers. Leave it out.")
        self.policy: PolicyMaker | tuple[str, ...] = (
            policy if callable(policy) else tuple(map(str, words))
        )
        self._timeout = (
            None if timeout is None else parse_argument("timeout", timeout, parse_seconds)
        )
        self.profile, self.version, self._folder = profile, version, folder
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

    @property
    def can_resume(self) -> bool:
        """Whether its name and version tell it from every other policy."""
        return self.version is not None and (bool(self.command) or is_told_apart(self.policy))

    def record(self, earned: Iterable[Fraction | None] = ()) -> PolicyRecord:
        """Describe the policy for a cell.

        Unless it can resume, only what it `earned` in the trials tells it from another of its name.
        So measuring it again replaces no stored cell that has other figures.
        """
        figures = [format_number(value or 0) for value in earned]
        versioned = figures if self.version is None else [self.version, figures]
        maker = None if self.command else full_name(self.policy)
        identity = (
            self.command or maker,
            self.profile,
            self.version if self.can_resume else versioned,
        )
        return PolicyRecord(
            name=self.name,
            maker=maker,
            version=self.version,
            profile=self.profile,
            digest=short_hash(ascii(identity)),
        )

    def play(self, instance: Instance, name: str) -> list[Contract] | Failure:
        """Return what the policy accepts of a disguised instance, or else how it failed."""
        with self._player() as player:
            judge = Judge(player, feasible_only=True)
            outcome = judge.schedule(instance)
            if not isinstance(outcome, Fault):
                outcome = player.finish() or outcome
        if isinstance(outcome, Fault):
            return failure_of(name, instance, outcome, judge.latest_replies, self.profile)
        return outcome

    def play_arrivals(
        self, arrivals: "Arrivals", all_fit: Callable[[list[bool]], bool], name: str
    ) -> list[bool] | Failure:
        """Do as `play` does, but judge all answers at the end, and return just yes or no for each.

        `all_fit` is a quick and exact test of them. An instance is built only for a failure.
        """
        heard: list[Reply] = []
        with self._player() as player:
            try:
                for reply in self._replies(player, arrivals):
                    heard.append(reply)  # noqa: PERF402 - those before an error are needed
                fault = player.finish()
            except ProtocolError as error:
                fault = Fault(error.kind, len(heard) + 1, None, str(error), player.stderr_tail)
        accepted = [reply.accepted for reply in heard]
        if not all_fit(accepted):
            judge = Judge(Recording(heard, player.stderr_tail), feasible_only=True)
            fault = judge.play(arrivals.instance(len(heard))) or fault
        if fault:
            shown = arrivals.instance(fault.length or None)
            if self.profile == "int64":
                shown = with_horizon(shown, int(arrivals.horizon))
            return failure_of(name, shown, fault, heard, self.profile)
        return accepted

    def error_for(self, failure: Failure) -> PolicyError:
        """Shrink and save a failure, as `conform` does."""
        fault, is_rounding = failure.fault, isinstance(failure, RoundingFailure)
        found = Reproduction(failure.name, (failure.instance,), fault, fault.message, self.profile)
        if fault.length and not is_rounding:  # with no length, it failed after its last answer
            with self._player() as player:
                judge = Judge(player, self.profile, feasible_only=True)
                found = reproduce([failure], judge, Deadline.after(SHRINK_SECONDS))
        flags = program_flags(self.profile, self.command or (), self._timeout)
        saved = save(found, self._folder, ["--feasible-only", *flags])
        replay, file = saved.replay, saved.files[-1]
        if self.command is None:
            replay = f"run_policy(load({file!r}), {self.name})"
        elif is_rounding:
            replay = shlex.join(["tempsec", "run", file, "--compare", *flags])
        return PolicyError(saved.model_copy(update={"replay": replay}))

    def _replies(self, player: Candidate | InProcess, arrivals: "Arrivals") -> Iterator[Reply]:
        if isinstance(player, InProcess):
            return player.offer_each(arrivals.ranked.parameters, arrivals.items())
        start = arrivals.start_message(self.profile)
        return player.exchange(start, arrivals.arrival_messages(self.profile), read_answer)

    @contextmanager
    def _player(self) -> Iterator[Candidate | InProcess]:
        if isinstance(self.policy, tuple):
            with Candidate(self.policy, self.profile, self._timeout) as candidate:
                yield candidate
        else:
            yield InProcess(self.policy)


def runner_for(
    policy: PolicyLike | None,
    profile: Profile,
    timeout: NumberLike | None,
    folder: Source,
    version: object,
) -> PolicyRunner | None:
    """Check the arguments of `simulate` or `sweep` on a policy, and return its runner if any."""
    if version is not None and not (isinstance(version, str) and version.strip()):
        raise InputError('--policy-version: a text is needed here. Give one such as "3".')
    if policy is not None:
        return PolicyRunner(policy, profile, timeout, folder, version)
    if version is not None or profile != "exact":
        flag = "--profile" if version is None else "--policy-version"
        raise InputError(f"{flag}: there is no policy. Add one, or leave this out.")
    return None


def run_policy(
    instance: Instance,
    policy: PolicyLike,
    *,
    profile: Profile = "exact",
    timeout: NumberLike | None = None,
    folder: Source = DEFAULT_FOLDER,
) -> Schedule:
    """Offer an instance's items to a `Policy`, or to a command that speaks the protocol.

    >>> from tempsec_ref import Scheduler, examples, run
    >>> studio = examples()["studio"]
    >>> run_policy(studio, Scheduler).accepted == run(studio).accepted
    True

    Ids and tiebreaks are replaced, so that they give no hint of later items. If the policy
    overloads a resource or crashes, the case is shrunk and saved in `folder`, and `PolicyError` is
    raised. A command is sent numbers in the form that `profile` names, and has `timeout` seconds
    for each answer.
    """
    expect_instance(instance)
    runner = PolicyRunner(policy, profile, timeout, folder)
    ids = [item.id for item in instance.arrivals()]
    # A seed from which no tiebreak or coin is drawn tells nothing, as in a saved failure.
    is_telling = any(None in (item.tiebreak, getattr(item, "coin", 0)) for item in instance.items)
    own_seed = draw(instance.seed, "policy", "") if is_telling else instance.seed
    shown = disguised(instance, draw(instance.seed, "disguise", ascii(ids)), own_seed)
    shown = for_profile(shown, profile)
    outcome = runner.play(shown, "the instance")
    if isinstance(outcome, Failure):
        raise runner.error_for(outcome)
    choices = {ids[int(each.id) - 1]: each.option for each in outcome}
    return Schedule.of(contracts_of(instance, choices))
