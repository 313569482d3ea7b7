"""The paper companion. Matplotlib is loaded only when something is drawn."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from tempsec_ref.experiments.sweeps import sweep
from tempsec_ref.formats.files import Source, make_folder, path_of
from tempsec_ref.model.errors import expect
from tempsec_ref.model.instances import Instance, expect_instance
from tempsec_ref.model.numbers import NumberLike, parse_argument, parse_integer
from tempsec_ref.model.results import Result, Schedule
from tempsec_ref.report.studies import experiments_of, make_studies
from tempsec_ref.runs.explain import expect_run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def write_report(
    folder: Source,
    *,
    quick: bool = False,
    seed: NumberLike = 0,
    jobs: NumberLike = 1,
    scheduler: str | None = None,
    progress: Callable[[], None] = lambda: None,
) -> Path:
    """Measure every theorem, and write `index.html` with its SVG and CSV files. Return the page.

    Finished simulations are kept in the folder, so an interrupted report resumes.
    """
    from tempsec_ref.report.page import write_page

    seed, jobs = (parse_argument(*each, parse_integer) for each in (("seed", seed), ("jobs", jobs)))
    studies, root = make_studies(seed, quick=quick), make_folder(folder)
    cells = sweep(
        experiments_of(studies),
        root / "simulations.json",
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
    )
    return write_page(root, studies, {cell.digest: cell for cell in cells}, seed=seed, quick=quick)


def plot_schedule(instance: Instance, result: Schedule, target: Source | None = None) -> "Figure":
    """Draw the items and the load, and save that as SVG, PNG or PDF if there is a `target`.

    What `run` returns also shows the threshold, and the items that were blocked.
    """
    from tempsec_ref.report.drawing import save_figure
    from tempsec_ref.report.run_plot import draw_timeline

    expect_instance(instance)
    expect(
        "result", result, Schedule, "Pass what run or run_policy returns, or an optimum's schedule"
    )
    if isinstance(result, Result):
        expect_run(instance, result)
    figure = draw_timeline(instance, result)
    if target is not None:
        save_figure(figure, path_of(target))
    return figure
