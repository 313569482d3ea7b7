"""Each check has a process of its own, as CrossHair patches the interpreter."""

import subprocess
import sys

import pytest

from spec.symbolic.checks import CHECKS
from tests.support import IS_DEEP, ROOT

WHOLE_ALGORITHMS = ("algorithm_1_is_feasible", "algorithm_3_is_feasible")


def pace(name):
    """A whole algorithm has several times the paths of its admission step."""
    return [pytest.mark.slow] if name in WHOLE_ALGORITHMS else []


def marked(name, check):
    deep = f" ({check.deep_items} in a deep run)" if check.deep_items > check.items else ""
    scope = f"{check.subject}, {check.items} items{deep}"
    return pytest.param(
        name, marks=[pytest.mark.claim(check.claim, "symbolic", scope), *pace(name)]
    )


def crosshair(*arguments):
    command = [sys.executable, "-m", "spec.symbolic", *map(str, arguments)]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    return finished.returncode, finished.stdout + finished.stderr


@pytest.mark.parametrize("name", [marked(*entry) for entry in CHECKS.items()])
def test_confirmed_over_all_paths(name):
    check = CHECKS[name]
    verdict = crosshair(name, check.deep_items if IS_DEEP else check.items)
    assert verdict == (0, "CONFIRMED: Confirmed over all paths.\n")


@pytest.mark.parametrize("name", [pytest.param(name, marks=pace(name)) for name in CHECKS])
def test_planted_bug_is_found(name):
    code, output = crosshair(name, CHECKS[name].items, "--broken")
    assert code == 1
    assert output.startswith("POST_FAIL: false when calling")


def test_running_out_of_time_is_no_proof():
    code, output = crosshair("algorithm_1_is_feasible", 4, "--seconds", 0.5)
    assert code == 1
    assert "Confirmed" not in output
