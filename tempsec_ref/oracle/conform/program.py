"""A command as a player: one that speaks the protocol, or one that reads a whole instance."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Self, SupportsFloat, TypeVar

from tempsec_ref.formats.text import decode
from tempsec_ref.model.choices import Choices
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.model.numbers import parse_argument, parse_seconds
from tempsec_ref.oracle.conform.judge import Fault
from tempsec_ref.oracle.conform.process import DEFAULT_TIMEOUT, Process
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.messages import (
    arrival_message,
    horizon_for,
    start_message,
    whole_instance,
)
from tempsec_ref.oracle.protocol.replies import (
    BAD_ANSWER,
    ProtocolError,
    Reply,
    acceptance,
    read_reply,
)
from tempsec_ref.oracle.recorded import parse_result

_MAX_TIMEOUT = 86_400
_ITEMS_PER_TIMEOUT = {"identical": 250, "lengths": 250, "packing": 10}
_Subject = TypeVar("_Subject")


class Candidate:
    """A command that speaks the protocol. Its process is started again after it breaks down."""

    def __init__(
        self,
        command: Sequence[str],
        profile: Profile = "exact",
        timeout: SupportsFloat | None = None,
    ) -> None:
        words = command if isinstance(command, Sequence) and not isinstance(command, str) else ()
        if not words or not all(isinstance(word, str | os.PathLike) for word in words):
            raise InputError(
                "there is no command. Give its words one by one: tempsec conform -- python mine.py"
            )
        seconds = None if timeout is None else parse_argument("timeout", timeout, parse_seconds)
        if seconds is not None and not 0 < seconds <= _MAX_TIMEOUT:
            raise InputError(
                f"the timeout is {timeout}. Give more than 0 and at most {_MAX_TIMEOUT} seconds."
            )
        self._command, self._profile, self._timeout = command, profile, seconds
        self._process: Process | None = None
        self._has_answered, self._last_stderr = False, ""

    def __enter__(self) -> Self:
        """Use the candidate in a `with` block, which leaves no process behind."""
        return self

    def __exit__(self, *_error: object) -> None:
        """End any process."""
        self.reset()

    @property
    def stderr_tail(self) -> str:
        """The end of what the latest process wrote to stderr."""
        return self._process.stderr_tail if self._process else self._last_stderr

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Send each arrival once the one before it is answered."""
        horizon = horizon_for(instance, self._profile)
        items: Sequence[Item] = instance.items
        arrivals = ((item, arrival_message(item, self._profile, horizon)) for item in items)
        return self.exchange(start_message(instance, self._profile, horizon), arrivals, read_reply)

    def exchange(
        self,
        start: bytes,
        arrivals: Iterable[tuple[_Subject, bytes]],
        read: Callable[[bytes, _Subject], Reply],
        *,
        ahead: bool = False,
    ) -> Iterator[Reply]:
        """Do the work of `replies`. Each message comes with what `read` needs for its answer.

        If they are sent `ahead`, none waits for an answer.
        """
        process = self._process or self._start()
        if ahead:
            arrivals = list(arrivals)
            start += b"".join(arrival for _, arrival in arrivals)
        process.send(start)
        try:
            for subject, arrival in arrivals:
                reply = read(process.answer() if ahead else process.ask(arrival), subject)
                self._has_answered = True
                yield reply
        except ProtocolError as error:
            lines = [] if self._has_answered or error.kind != BAD_ANSWER else process.first_lines()
            self.reset()
            if len(lines) > 1:  # such as the banner of `npm start`, which opens with a blank line
                message = "\n  ".join([f"{error}\nIts stdout begins with these lines:", *lines])
                raise ProtocolError(BAD_ANSWER, message) from None
            raise

    def finish(self) -> Fault | None:
        """End the input, and see whether the candidate ends as it should."""
        if self._process:
            try:
                self._process.finish()
            except ProtocolError as error:
                return Fault(error.kind, 0, message=str(error), stderr=self.stderr_tail)
            finally:
                self.reset()
        return None

    def reset(self) -> None:
        """Make the next instance the first of a new process."""
        if self._process:
            self._process.kill()
            self._last_stderr, self._process = self._process.stderr_tail, None

    def _start(self, timeouts: int = 1, *, answers_once: bool = False) -> Process:
        self._process = Process(
            self._command,
            self._timeout or timeouts * DEFAULT_TIMEOUT,
            allows_for_load=self._timeout is None,
            answers_once=answers_once,
        )
        self._has_answered = False
        return self._process


class BatchCandidate(Candidate):
    """A command that reads one instance, prints the accepted ids and exits."""

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Run the command once."""
        timeouts = 1 + len(instance.items) // _ITEMS_PER_TIMEOUT[instance.problem]
        try:
            process = self._start(timeouts, answers_once=True)
            output = process.ask_once(whole_instance(instance, self._profile))
        finally:
            self.reset()
        name, ids = "Its output", {item.id for item in instance.items}
        try:
            choices = parse_result(decode(output, name), name, ids).choices()
        except InputError as error:
            raise ProtocolError(BAD_ANSWER, str(error)) from None
        yield from replies_in(choices, instance)


def replies_in(choices: Choices, instance: Instance) -> list[Reply]:
    """Turn an answer to a whole instance into a reply to each item."""
    items: Sequence[Item] = instance.items
    ids = {item.id for item in items}
    if unknown := [name for name in choices if name not in ids]:
        raise ProtocolError(
            BAD_ANSWER,
            f"It accepted {excerpt(str(unknown[0]), 200)}, and no item has that id. Give the "
            "accepted ids unchanged, and nothing else; logs belong on stderr.",
        )
    return [
        acceptance(item, choices[item.id]) if item.id in choices else Reply(False) for item in items
    ]
