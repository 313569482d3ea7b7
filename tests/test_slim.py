"""The slim distribution. `.ci/installs` also builds and installs it."""

import re
import shlex
import subprocess
import sys
import tomllib

from tests.oracle.programs import PYTHON
from tests.support import ROOT

MAIN, SLIM = (
    tomllib.loads((ROOT / folder / "pyproject.toml").read_text("utf-8"))
    for folder in (".", "spec/slim")
)
LEFT_OUT = {
    re.match(r"[\w-]+", each)[0].removeprefix("python-").replace("-", "_")
    for each in set(MAIN["project"]["dependencies"]) - set(SLIM["project"]["dependencies"])
} - {"markdown_it_py", "pygments"}  # Rich needs these


def test_it_has_the_version_and_the_floors_of_the_main_one():
    main, slim = MAIN["project"], SLIM["project"]
    assert SLIM["build-system"] == MAIN["build-system"]
    for field in ("version", "requires-python", "classifiers", "scripts"):
        assert slim[field] == main[field], field
    assert set(slim["dependencies"]) < set(main["dependencies"])
    assert slim["optional-dependencies"] == {"testing": main["optional-dependencies"]["testing"]}


SCRIPT = f"""
import shlex, sys
sys.modules.update(dict.fromkeys({sorted(LEFT_OUT)}))  # importing these now fails
from typer.testing import CliRunner
from tempsec_ref.cli.app import app
for line in sys.stdin:
    outcome = CliRunner().invoke(app, shlex.split(line))
    print(outcome.exit_code, repr(outcome.stderr))
"""
AVAILABLE = [
    "--help",
    "demo -o .",
    *(
        command.format(name)
        for name in ("consultants.json", "studio.json", "cluster.json")
        for command in (
            "run {} --engine literal --compare",
            "run {} --certificates -o result.json",
            "verify {} result.json",
            "verify {} result.json --feasible-only",
        )
    ),
    f"run cluster.json --compare -- {shlex.join(PYTHON)}",
    "conform --name generated-0 --profile float --export suite.jsonl",
    "verify --trace suite.jsonl",
    f"conform --name generated-0 -- {shlex.join(PYTHON)}",
    "vectors -o exported",
]
UNAVAILABLE = [
    "simulate --gamma 1/10 --capacity 1 --items 9",
    "import log.csv --capacity 1",
    "report --quick -o report",
    "run studio.json --plot run.svg",
]


def test_without_the_other_dependencies_each_command_works_or_says_what_to_install(tmp_path):
    commands = [*AVAILABLE, *UNAVAILABLE]
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT], input="\n".join(commands), text=True, cwd=tmp_path
    )
    for command, outcome in zip(commands, printed.splitlines(), strict=True):
        expected = "0 " if command in AVAILABLE else "2 .*then install tempsec-ref"
        assert re.match(expected, outcome), command
