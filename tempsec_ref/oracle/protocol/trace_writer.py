"""Write cases as the trace of a correct program."""

import json
import os
import sys
import zlib
from collections.abc import Iterable, Iterator, Sequence

from tempsec_ref.formats.files import Source, write_bytes
from tempsec_ref.formats.log_files import GZIP_FORMAT
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.messages import arrival_message, horizon_for, start_message
from tempsec_ref.oracle.protocol.replies import answer_message, reply_of
from tempsec_ref.runs.engines import decide


def write_trace(cases: Iterable[tuple[str, Instance]], profile: Profile, target: Source) -> None:
    """Write named instances to a file, compressed if it ends in ".gz", or for "-" to stdout."""
    lines = (line for name, instance in cases for line in trace_lines(name, instance, profile))
    if os.fspath(target) == "-":
        sys.stdout.buffer.writelines(lines)
    else:
        write_bytes(target, _compressed(lines) if os.fspath(target).endswith(".gz") else lines)


def trace_lines(name: str, instance: Instance, profile: Profile) -> Iterator[bytes]:
    """Yield the lines that `conform` would send, each arrival followed by the right answer."""
    horizon = horizon_for(instance, profile)
    start = start_message(instance, profile, horizon).removesuffix(b"}\n")
    yield b'%b, "name": %b}\n' % (start, json.dumps(name).encode())
    items: Sequence[Item] = instance.items
    for item, reply in zip(items, map(reply_of, decide(instance)), strict=True):
        yield arrival_message(item, profile, horizon)
        yield answer_message(item.id, reply)


def _compressed(pieces: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(wbits=GZIP_FORMAT)  # its header has no time and no file name
    yield from map(compressor.compress, pieces)
    yield compressor.flush()
