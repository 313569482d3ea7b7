"""What the package shows in IPython, and what it gives to pandas and Polars."""

import json
import subprocess
import sys

import pandas as pd
import polars as pl
import pytest

from tempsec_ref import (
    Experiment,
    Scheduler,
    examples,
    optimum,
    plot_schedule,
    run,
    run_policy,
    simulate,
)
from tests.support import identical, packing, tempsec
from tests.test_documents import blocks

# Runs each line as a cell, and prints what each displays.
KERNEL = """
import json, sys
from IPython import InteractiveShell
shell, shown = InteractiveShell.instance(), []
shell.display_formatter.active_types = shell.display_formatter.format_types
shell.displayhook.write_output_prompt = lambda: None
keep = lambda data, _: shown.append({**dict.fromkeys(data), "text": data["text/plain"]})
shell.displayhook.write_format_data = keep
for cell in sys.stdin.read().splitlines():
    shell.run_cell(cell).raise_error()
print(json.dumps(shown))
"""


def test_the_notebook_of_the_manual_shows_short_results_a_picture_and_the_commands_tables(
    tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    (cells,) = blocks("docs/python.md", "ipython")
    cells += "result\ninstance\n__import__('tempsec_ref').save(instance, 'log.json')"
    finished = subprocess.run(
        [sys.executable, "-c", KERNEL], input=cells, capture_output=True, text=True, check=True
    )
    frame, picture, bounds, simulation, *long = json.loads(finished.stdout)
    assert ("text/html" in frame, "image/png" in picture) == (True, True)
    assert tempsec("bounds", "--gamma", "1/50", "--capacity", 10).stdout.startswith(bounds["text"])
    printed = tempsec("simulate", "--instance", "log.json", "--trials", 5).stdout
    assert (printed.strip(), "Algorithm 3" in printed) == (simulation["text"], True)
    assert all("494 more" in each["text"] and len(each["text"]) < 4_000 for each in long)


def test_a_short_repr_is_whole_and_a_long_mapping_is_not():
    assert "..." not in repr(run(identical(*[(1, 1)] * 100)))
    assert len(repr(packing(capacities={str(n): 1 for n in range(999)}))) < 600


@pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "polars"])
def test_rows_make_a_frame_even_if_the_first_hundreds_lack_a_blocker(library):
    late = identical(*[(1, 0)] * 300, (2, 1), (3, 1))
    for instance in (*examples().values(), late):
        result = run(instance)
        frame = library.DataFrame(result.rows())
        assert [it for it, taken in zip(frame["id"], frame["accepted"], strict=True) if taken] == [
            *result.accepted
        ]
    assert result.rows()[-1] == {
        "id": "301",
        "tentative": True,
        "feasible": False,
        "accepted": False,
        "rank": 1.0,
        "cutoff": 4.0,
        "load": 2.0,
        "limit": 1.0,
        "blocked_by": "slots",
    }
    cells = [simulate(Experiment(instance=each, trials=2)) for each in examples().values()]
    frame = library.DataFrame([cells[0].row()] * 200 + [cell.row() for cell in cells])
    assert list(frame["gamma"])[-3:] == [float(cell.gamma) for cell in cells]


@pytest.mark.parametrize("name", examples())
def test_any_schedule_is_drawn_with_no_path(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    instance = examples()[name]
    for schedule in (run_policy(instance, Scheduler), optimum(instance).schedule):
        legend = plot_schedule(instance, schedule).axes[0].get_legend()
        taken = len(schedule.accepted)
        expected = [f"accepted ({taken})", f"refused ({len(instance.items) - taken})"]
        assert [text.get_text() for text in legend.get_texts()] == expected
    assert not list(tmp_path.iterdir())
