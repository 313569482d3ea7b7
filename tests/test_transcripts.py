"""The output that the manual shows is what the commands print."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tempsec_ref import examples, plot_schedule, run
from tests.oracle.programs import changed
from tests.oracle.programs.mistakes import IDENTICAL
from tests.support import ROOT, tempsec
from tests.test_documents import MANUAL, blocks, text_of


@pytest.fixture(autouse=True)
def _beside_a_wrong_program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(changed(*IDENTICAL["half-open intervals"])[-1], "mine.py")


@pytest.mark.parametrize(
    "page", [page for page in MANUAL if blocks(page, "console")], ids=lambda page: page.name
)
def test_each_command_prints_what_is_shown(page):
    """The output may go on after what is shown, and `...` stands for any text."""
    for transcript in re.split(r"(?m)^\$ tempsec ", "".join(blocks(page, "console")))[1:]:
        line, shown = transcript.split("\n", 1)
        words = [sys.executable if word == "python" else word for word in shlex.split(line)]
        printed = tempsec(*words).stdout.replace(shlex.quote(sys.executable), "python")
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(f"{shown.rstrip()}...", printed, flags), printed


def test_the_readmes_test_passes_for_a_right_function():
    Path("scheduler.py").write_text(*blocks("docs/testing.md", "python"))
    Path("test_short.py").write_text(*blocks("README.md", "py"))
    command = [sys.executable, "-m", "pytest", "-q", "test_short.py"]
    finished = subprocess.run(command, capture_output=True, text=True, check=False)
    assert "1 passed" in finished.stdout


def test_the_readmes_picture_has_the_labels_of_the_run():
    instance = examples()["consultants"]
    plot_schedule(instance, run(instance), "run.svg")
    drawn, shown = (
        set(re.findall(r"<!-- ([a-z].*?) -->|>([a-z][^<]*)</text>", text_of(path)))
        for path in (Path("run.svg").resolve(), ROOT / "docs" / "consultants.svg")
    )
    assert drawn == shown
    assert any("blocked (1)" in label for label in shown)
