"""A shrunk failure, as it is reported and saved."""

from collections.abc import Sequence
from itertools import chain

from pydantic import StrictInt, StrictStr

from tempsec_ref.formats.files import Source, write_bytes
from tempsec_ref.formats.instances import instance_text
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.oracle.conform.reproduce import Reproduction
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.messages import arrival_message, horizon_for, start_message
from tempsec_ref.oracle.protocol.trace_writer import trace_lines
from tempsec_ref.oracle.saved_failures import failure_path, replay_command

_SHOWN = 12


class Counterexample(Frozen):
    """A shrunk failure. `sent` has its `start` and its last few arrivals, as the program got them.

    The last of the `files` holds the `instance`, and any other holds what must be played first.
    `replay` is the command that plays them. It is empty if the failure did not recur.
    """

    case: StrictStr
    kind: StrictStr
    items: StrictInt
    explanation: StrictStr
    stderr: StrictStr
    instance: StrictStr
    sent: tuple[StrictStr, ...] = ()
    files: tuple[StrictStr, ...]
    replay: StrictStr


def save(found: Reproduction, folder: Source, flags: Sequence[str]) -> Counterexample:
    """Write a failure's instances. The `flags` and command are those that replay them."""
    *earlier, instance = found.instances
    if len(earlier) > 1:
        # Ticks must be kept as they were sent, and doubles would round.
        profile: Profile = "int64" if found.profile == "int64" else "exact"
        traces = (trace_lines(f"earlier-{n}", each, profile) for n, each in enumerate(earlier, 1))
        trace = b"".join(chain.from_iterable(traces))
        files = [_write(folder, "earlier.jsonl", trace)]
    else:
        files = [
            _write(folder, f"{each.problem}.json", instance_text(each).encode()) for each in earlier
        ]
    text, horizon = instance_text(instance), horizon_for(instance, found.profile)
    files.append(_write(folder, f"{instance.problem}.json", text.encode()))
    sent = [start_message(instance, found.profile)]
    sent += (arrival_message(each, found.profile, horizon) for each in instance.items[-_SHOWN:])
    return Counterexample(
        case=found.name,
        kind=found.fault.kind,
        items=len(instance.items),
        explanation=found.explanation,
        stderr=found.fault.stderr,
        instance=text,
        sent=[line.decode().strip() for line in sent],
        files=files,
        replay=replay_command(files, flags) if found.recurs else "",
    )


def _write(folder: Source, name: str, content: bytes) -> str:
    path = failure_path(folder, name, [content])
    write_bytes(path, [content])
    return path
