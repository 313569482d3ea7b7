"""The exchange of lines with a process, with polling and as on Windows."""

import sys

import pytest

from tempsec_ref.oracle.conform.process import Process
from tempsec_ref.oracle.protocol.replies import ProtocolError, Reply, read_answer

ECHO = """
import os, sys
for line in sys.stdin.buffer:
    for piece in (line[:3], line[3:]) if line.startswith(b"echo") else ():
        sys.stdout.buffer.write(piece), sys.stdout.flush()
sys.stdout.write(sys.argv[1])
"""


@pytest.fixture(params=["as here", "without polling"])
def start(request, monkeypatch):
    if request.param == "without polling":
        monkeypatch.setattr("tempsec_ref.oracle.conform.pipes.CAN_POLL", False)
    started = []

    def start(last_words=""):
        started.append(Process([sys.executable, "-S", "-c", ECHO, last_words], timeout=600))
        return started[-1]

    yield start
    for process in started:
        process.kill()


def test_lines_of_any_length_arrive_whole_and_in_order(start):
    process = start()
    for length in (1, 300_000, 1):
        process.send(b"-" * length + b"\n")
        line = b"echo" + b"!" * length + b"\n"
        assert process.ask(line) == line
    process.finish()


def test_last_words_are_heard_even_without_a_newline(start):
    with pytest.raises(ProtocolError, match='"bye" unasked'):
        start("bye").finish()


@pytest.mark.parametrize("accepted", [True, False])
@pytest.mark.parametrize(
    "spelling",
    [
        '{"id": "7", "accepted": %s}\n',
        '{"accepted":%s,"id":"7"}\r\n',
        '{"id":"\\u0037","accepted":%s}',
    ],
)
def test_an_answer_means_the_same_in_any_spelling(spelling, accepted):
    line = (spelling % str(accepted).lower()).encode()
    assert read_answer(line, "7") == Reply(accepted)
    with pytest.raises(ProtocolError, match='answered for "7" when asked about "77"'):
        read_answer(line, "77")
