import gzip
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.oracle.programs import CANDIDATES, PYTHON, written
from tests.oracle.programs.mistakes import SOURCE as EXAMPLE
from tests.oracle.programs.tree_bugs import SOURCE as TREE
from tests.support import ROOT, TEMPSEC, tempsec, tempsec_json

FEW = ["--cases", "6", "--max-items", "20", "--name", "generated-*", "--name", "[d-f]*"]
EVERY_EXTENSION = [
    f"--extension={name}" for name in ("budgets", "options", "durations", "arrival_cdf", "alpha")
]
LOGGED_STDIN = "(line for line in sys.stdin if open('sent', 'a').write(line))"

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


@pytest.mark.parametrize(
    "flags",
    [
        ["--interval", "half_open", "--seed", "3", *EVERY_EXTENSION],
        ["--profile", "float"],
        ["--profile", "int64"],
    ],
    ids=["exact", "float", "int64"],
)
def test_a_suite_is_what_conform_sends_with_the_right_answers(flags):
    exported = tempsec_json("conform", *FEW, *flags, "--export", "suite.jsonl")
    source = TREE if "int64" in flags else EXAMPLE
    listener = written(source.replace("sys.stdin", LOGGED_STDIN))
    report = tempsec_json("conform", *FEW, *flags, "--", *listener)
    suite = [json.loads(line) for line in Path("suite.jsonl").read_text().splitlines()]
    names = [each.pop("name") for each in suite if each.get("type") == "start"]
    assert names == [case["name"] for case in report["cases"]]
    sent = Path("sent").read_text()
    assert [json.dumps(each) for each in suite if "type" in each] == sent.splitlines()
    answered = subprocess.run(listener, input=sent, capture_output=True, text=True, check=True)
    answers = [json.dumps(each) for each in suite if "type" not in each]
    assert answers == answered.stdout.splitlines()
    assert (exported["cases"], exported["items"]) == (len(names), len(answers))
    assert tempsec_json("verify", "--trace", "suite.jsonl")["decisions"] == len(answers)


def test_the_same_flags_give_the_same_bytes():
    flags = ["conform", *FEW, *EVERY_EXTENSION, "--export"]
    for seed in "12":
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        subprocess.run([*TEMPSEC, *flags, f"{seed}.jsonl.gz"], env=environment, check=True)
    packed = Path("1.jsonl.gz").read_bytes()
    assert packed == Path("2.jsonl.gz").read_bytes()
    assert packed[4:8] == bytes(4)  # where gzip keeps the time
    assert gzip.decompress(packed) == tempsec(*flags, "-").stdout_bytes


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--name", "nothing"], "no case matches"),
        (["--batch"], "runs no program"),
        (["--", *PYTHON], "runs no program"),
        (["--replay", "suite.jsonl"], "would be lost"),
    ],
)
def test_an_export_that_cannot_be_made_leaves_the_old_file(arguments, message):
    Path("suite.jsonl").write_text("earlier")
    outcome = tempsec("conform", "--export", "suite.jsonl", *arguments)
    assert (outcome.exit_code, Path("suite.jsonl").read_text()) == (2, "earlier")
    assert message in outcome.stderr


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
def test_the_manuals_test_in_javascript_passes_a_right_program_and_no_other():
    page = (ROOT / "docs" / "testing.md").read_text("utf-8")
    (test,) = re.findall(r"(?ms)^```js\n(.*?)^```", page)
    Path("suite.test.mjs").write_text(test)
    slots = ["--problem", "identical", "--problem", "lengths", "--max-items", "20", "--cases", "9"]
    tempsec("conform", *slots, "--export", "suite.jsonl.gz")
    right = (CANDIDATES / "candidate.mjs").read_text("utf-8")

    def tested(source):
        Path("scheduler.mjs").write_text(source, "utf-8")
        command = ["node", "--test", "suite.test.mjs"]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    assert tested(right).returncode == 0
    failed = tested(right.replace("held < start.capacity", "held <= start.capacity"))
    assert failed.returncode == 1
    assert re.search(r"(identical|lengths)/\S+, line \d+", failed.stdout)
