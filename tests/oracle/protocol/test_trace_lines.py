"""Traces as real loggers write them."""

import bz2
import gzip
import io
import json
import lzma
import shlex
import shutil
import signal
import subprocess
import tarfile
import zipfile
import zlib
from pathlib import Path

import pytest

from tests.oracle.verify.test_traces import WHOLE, text, trace, verdict
from tests.support import TEMPSEC, tempsec

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")

LINES = WHOLE.splitlines()
FOREIGN = [
    b'{"level": 30, "msg": "health check"}',
    b'{"type": "request", "id": 7, "tags": {"a": 1, "a": 2}}',
    b'{"id": "b", "msg": "deciding"}',
    b"connection accepted: 10.0.0.1",
    b"[INFO] ready {",
    b"}",
    b"[1, 2]",
    b'GET /jobs {"id": 5} 200 OK',
    b"d\xe9marr\xe9",
    b'{"msg": "a long line is cut he',
    b'{"deep": ' + b"[" * 40 + b"]" * 40 + b"}",
    b"x" * (2**21 + 5),
]


@pytest.mark.parametrize("line", FOREIGN, ids=lambda line: ascii(line[:24]))
def test_a_line_that_is_not_ours_is_skipped_and_counted(line):
    found = verdict(b"".join(b"%b\n%b\n" % (line, each.encode()) for each in LINES))
    assert (found["decisions"], found["skipped"]) == (4, 9)
    assert found["findings"][1].startswith("9 lines skipped")


@pytest.mark.parametrize(
    "prefix",
    [
        b"2025-01-02T03:04:05.123Z ",
        b"\x1b[36mscheduler-1  |\x1b[0m ",
        b"M\xe4r  2 03:04:05 host app[12]: ",
        b'[{main}] "quoted INFO:root:',
    ],
)
def test_a_prefix_is_dropped(prefix):
    lines = text(each | {"note": '}"{\\'} for each in trace()).encode().splitlines(keepends=True)
    found = verdict(b"".join(prefix + line for line in lines))
    assert (found["decisions"], found["skipped"]) == (4, 0)


def test_a_key_that_is_not_read_may_be_repeated_and_an_integer_may_be_a_string():
    assert verdict(WHOLE.replace("{", '{"name": "app", "name": "jobs", '))["decisions"] == 4
    quoted = [{k: str(v) if type(v) is int else v for k, v in it.items()} for it in trace("int64")]
    assert verdict(text(quoted))["decisions"] == 4


@pytest.mark.parametrize("gap", ["", "\n", "\npanic: oh no\n"])
def test_a_service_may_die_at_any_byte_and_start_again(gap):
    answered = len(text(LINES[:3]))
    for end in range(answered, len(text(LINES[:5])) - 1, 3):
        found = verdict(WHOLE[:end] + gap + WHOLE)
        assert (found["cases"], found["decisions"]) == (2, 5), WHOLE[:end]
        assert found["unanswered"] == (end >= len(text(LINES[:4])) - 1)
    assert verdict(WHOLE[: answered + 30] + gap + text(trace(accepted="")), code=1)["torn"] == 1


@pytest.mark.parametrize(
    "answer",
    [
        '{"id": "d", "accepted": tru}',
        "{'id': 'd', 'accepted': True}",
        "{ id: 'd', accepted: true }",
        'answer {"id": "d", "accepted": true} done',
        '{"id": "d", "acepted": true}',
        '{"accepted": true}',
        '{"type": "answer", "id": "d", "accepted": true}',
        '{"id": "d", "accepted": true, "accepted": false}',
        '{"id": "d", "accepted": true}{"id": "d", "accepted": false}',
        '{"msg": "x", "answer": {"id": "d", "accepted": true}}',
        json.dumps({"note": "x" * 2**21, "id": "d", "accepted": True}),
    ],
    ids=lambda answer: answer[:50],
)
@pytest.mark.parametrize("after", ["", WHOLE], ids=["last", "before a start"])
def test_a_line_that_may_hold_a_decision_is_never_skipped(answer, after):
    outcome = tempsec("verify", "--trace", "-", stdin=text([*LINES[:-1], answer]) + after)
    assert (outcome.exit_code, outcome.stderr[:29]) == (2, "Error: standard input, line 9")


def test_a_message_that_is_not_utf_8_is_refused():
    outcome = tempsec("verify", "--trace", "-", stdin=WHOLE.encode().replace(b'"d"', b'"\xe9"'))
    assert (outcome.exit_code, "line 8: the bytes are not UTF-8" in outcome.stderr) == (2, True)


def test_a_repeated_resource_is_refused():
    start = '{"type": "start", "problem": "packing", "gamma": 1, "capacities": {"a": 1, "a": 2}}'
    assert "repeated" in tempsec("verify", "--trace", "-", "--feasible-only", stdin=start).stderr


def zipped(content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("log"), content)
    return packed.getvalue()


def tarred(content):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        member = tarfile.TarInfo("log")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


DOCKER = text({"log": f"{line}\n", "stream": "stdout"} for line in LINES).encode()
UNREAD = {
    "field .log": ("jq", DOCKER),
    "inside the field .log": ("jq", gzip.compress(DOCKER, mtime=0)),
    "field .msg": ("jq", text(f"12:00 {json.dumps({'msg': line})}" for line in LINES).encode()),
    'field .a["it\\u0027s"]': ("jq", text({"a": {"it's": each}} for each in trace()).encode()),
    "indented": ("jq", "\n".join(json.dumps(each, indent=2) for each in trace()).encode()),
    "in a list": ("jq", json.dumps(trace()).encode()),
    "NUL bytes": ("tr", bytes(5_000) + WHOLE.encode()),
    "has NUL": ("tr", WHOLE.encode().replace(b"\n", b"\n\0\0", 2)),
    "carriage return": ("tr", WHOLE.replace("\n", "\r").encode()),
    "UTF-16": ("iconv", WHOLE.encode("utf-16")),
    "UTF-16-BE": ("iconv", WHOLE.encode("utf-16-be")),
    "xz": ("xz", lzma.compress(WHOLE.encode())),
    "bzip2": ("bzip2", bz2.compress(WHOLE.encode())),
    "zip": ("unzip", zipped(WHOLE)),
    "tar": ("tar", gzip.compress(tarred(WHOLE.encode()), mtime=0)),
}


@pytest.mark.parametrize("cause", UNREAD)
def test_what_is_not_read_gets_its_cause_and_a_command_that_mends_it(cause):
    tool, content = UNREAD[cause]
    Path("-my log's").write_bytes(content)
    outcome = tempsec("verify", "--trace=-my log's")
    message, command = outcome.stderr.splitlines()
    assert (outcome.exit_code, cause in message) == (2, True)
    if not all(map(shutil.which, (tool, "sh", "gzip"))):
        pytest.skip(f"{tool} is not installed")
    mend, _, last = command.rpartition(" | ")
    mended = subprocess.run(["sh", "-c", mend], capture_output=True, check=True).stdout
    assert "All 4 decisions" in tempsec(*shlex.split(last)[1:], stdin=mended).stdout


def following(*flags):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*TEMPSEC, "verify", "--trace", "-", *flags], **pipes)


def test_a_gzip_stream_is_judged_as_it_comes():
    packer = zlib.compressobj(wbits=31)
    with following() as process:
        process.stdin.write(packer.compress(text(trace(accepted="a")[:3]).encode()))
        process.stdin.write(packer.flush(zlib.Z_SYNC_FLUSH))
        process.stdin.flush()
        assert process.wait(timeout=600) == 1


def test_an_interrupt_says_what_held_so_far(monkeypatch):
    def interrupted(_file):
        yield from WHOLE.encode().splitlines(keepends=True)[:6]
        raise KeyboardInterrupt

    monkeypatch.setattr("tempsec_ref.formats.log_files.LogFile.__iter__", interrupted)
    outcome = tempsec("verify", "--trace", "-")
    assert (outcome.exit_code, "PASS" in outcome.stdout) == (128 + signal.SIGINT, False)
    assert "So far 2 decisions, in 1 case, are the reference's." in outcome.stdout
    assert verdict("", code=130)["outcome"] == "unfinished"


def test_a_case_has_the_size_limit_of_a_file_and_unread_fields_do_not_count(monkeypatch):
    monkeypatch.setattr("tempsec_ref.oracle.protocol.recorded_case.MAX_FILE_BYTES", 2_500)
    assert verdict(text(each | {"note": "x" * 1_000} for each in trace()) * 20)["decisions"] == 80
    long_ids = text(each | {"id": each.get("id", "") * 1_000} for each in trace())
    assert (
        "line 6: the items of this case" in tempsec("verify", "--trace", "-", stdin=long_ids).stderr
    )
