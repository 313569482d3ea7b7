"""Play instances against a candidate, and find its first departure from the reference."""

from collections.abc import Sequence
from dataclasses import dataclass
from types import TracebackType
from typing import Self

from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.oracle.diagnosis import Reply, reply_of
from tempsec_ref.oracle.process import Process
from tempsec_ref.oracle.protocol import (
    Profile,
    ProtocolError,
    arrival_message,
    read_reply,
    start_message,
)
from tempsec_ref.runs.engines import decide

WRONG_DECISION = "wrong decision"


@dataclass(frozen=True, slots=True)
class Fault:
    """What went wrong on the last of the first `length` items: a `reply`, or a `message`."""

    kind: str
    length: int
    reply: Reply | None = None
    message: str = ""
    stderr: str = ""


class Candidate:
    """A command that speaks the protocol. Its process is started again after it breaks down."""

    def __init__(self, command: Sequence[str], profile: Profile, timeout: float) -> None:
        self._command, self._profile, self._timeout = command, profile, timeout
        self._process: Process | None = None

    def __enter__(self) -> Self:
        """Use the candidate in a `with` block, which leaves no process behind."""
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        """End any process."""
        self.reset()

    def play(self, instance: Instance, expected: Sequence[Reply] | None = None) -> Fault | None:
        """Play an instance with its defaults filled in, against `expected` or the online engine."""
        process = self._process = self._process or Process(self._command, self._timeout)
        process.send(start_message(instance, self._profile))
        rights = map(reply_of, decide(instance)) if expected is None else iter(expected)
        items: Sequence[Item] = instance.items
        for length, item in enumerate(items, start=1):
            try:
                reply = read_reply(process.ask(arrival_message(item, self._profile)), item)
            except ProtocolError as error:
                self.reset()
                return Fault(error.kind, length, message=str(error), stderr=process.stderr_tail)
            if reply != next(rights):
                return Fault(WRONG_DECISION, length, reply, stderr=process.stderr_tail)
        return None

    def finish(self) -> Fault | None:
        """End the input, and see whether the candidate ends as it should."""
        if (process := self._process) is not None:
            try:
                process.finish()
            except ProtocolError as error:
                return Fault(error.kind, 0, message=str(error), stderr=process.stderr_tail)
            finally:
                self.reset()
        return None

    def reset(self) -> None:
        """Make the next instance the first of a new process."""
        if self._process is not None:
            self._process.kill()
            self._process = None
