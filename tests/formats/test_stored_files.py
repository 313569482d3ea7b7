"""Files that a release wrote must open in every later one. Never regenerate them."""

import json
import shutil
from pathlib import Path

import pytest

from tempsec_ref import load, load_result, sweep, verify

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize("name", ["result.json", "optimum.json"])
def test_a_stored_answer_still_verifies_against_its_stored_instance(name):
    assert verify(load(STORED / "instance.json"), load_result(STORED / name)).passed


def test_a_stored_sweep_is_kept_whole(tmp_path):
    path = Path(shutil.copy(STORED / "sweep.json", tmp_path))
    assert list(sweep([], path)) == []
    assert json.loads(path.read_text()) == json.loads((STORED / "sweep.json").read_text())
