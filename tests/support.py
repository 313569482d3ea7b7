"""What many tests share."""

import json
import os
import subprocess
import sys
from itertools import product
from pathlib import Path
from typing import get_args

import pytest
from typer.testing import CliRunner

from tempsec_ref import IdenticalInstance, LengthsInstance, PackingInstance
from tempsec_ref.cli.app import app
from tempsec_ref.model.instances import Extension, Problem

ROOT = Path(__file__).resolve().parents[1]
OUTSIDE = ROOT.parent / "shared"
IS_DEEP = bool(os.environ.get("TEMPSEC_DEEP"))
PROBLEMS = get_args(Problem)
EXTENSIONS = get_args(Extension)
TEMPSEC = [sys.executable, "-m", "tempsec_ref"]


def outside(path):
    """Return a file that cannot be shipped with the project, or skip the test."""
    if not (OUTSIDE / path).exists():
        pytest.skip(f"the outside file {path} is not beside this checkout")
    return OUTSIDE / path


def tempsec(*arguments, stdin=None):
    return CliRunner().invoke(app, [str(each) for each in arguments], input=stdin)


def tempsec_json(*arguments, stdin=None, code=0):
    outcome = tempsec(arguments[0], "--json", *arguments[1:], stdin=stdin)
    assert outcome.exit_code == code, outcome.output
    return json.loads(outcome.stdout)


def modules_loaded_by(*arguments):
    """Run the command in a new process, and return the top-level modules that it imported."""
    command = [sys.executable, "-X", "importtime", *TEMPSEC[1:], *map(str, arguments)]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    lines = [line for line in finished.stderr.splitlines() if line.startswith("import time:")]
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}


def _items(fields, rows):
    return [
        dict(zip(("id", *fields), (chr(97 + n) if n < 26 else str(n), *row), strict=False))
        for n, row in enumerate(rows)
    ]


def identical(*rows, gamma="1/4", capacity=1, **rest):
    """Rows are (value, arrival[, tiebreak]); ids are a, b, c and so on."""
    items = _items(("value", "arrival", "tiebreak"), rows)
    return IdenticalInstance(gamma=gamma, capacity=capacity, items=items, **rest)


def lengths(*rows, gamma="1/4", capacity=1, **rest):
    """Rows are (value, arrival, duration[, tiebreak])."""
    items = _items(("value", "arrival", "duration", "tiebreak"), rows)
    return LengthsInstance(gamma=gamma, capacity=capacity, items=items, **rest)


def packing(*rows, gamma="1/2", capacities=None, **rest):
    """Rows are (value, arrival, demand[, coin[, tiebreak]])."""
    items = _items(("value", "arrival", "demand", "coin", "tiebreak"), rows)
    return PackingInstance(gamma=gamma, capacities=capacities or {"cpu": 2}, items=items, **rest)


def fits_by_definition(contracts, setting):
    """Feasibility from its definition, sharing nothing with the predicate under test."""

    def holds(contract, resource, instant):
        end = contract.arrival + contract.duration
        is_before_end = instant < end if setting.half_open else instant <= end
        return contract.arrival <= instant and (resource in setting.budgets or is_before_end)

    return all(
        sum(
            dict(each.demand).get(resource, 0)
            for each in contracts
            if holds(each, resource, start.arrival)
        )
        <= limit
        for resource, limit in {**setting.capacities, **setting.budgets}.items()
        for start in contracts
    )


def all_selections(offers):
    for choice in product(*([None, *offer] for offer in offers)):
        yield [contract for contract in choice if contract]
