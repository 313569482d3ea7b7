"""The paper companion. Matplotlib is loaded only when something is drawn."""

from collections.abc import Callable
from pathlib import Path

from tempsec_ref.experiments.sweeps import sweep
from tempsec_ref.formats.files import Source, make_folder
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.numbers import NumberLike, parse_argument, parse_integer
from tempsec_ref.model.results import Result
from tempsec_ref.report.studies import experiments_of, make_studies

__all__: list[str] = []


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


def plot_schedule(instance: Instance, result: Result, target: Source) -> None:
    """Draw a run's accepted, blocked and refused items, threshold and load, as SVG, PNG or PDF."""
    from tempsec_ref.report.drawing import save_figure
    from tempsec_ref.report.run_plot import draw_timeline

    save_figure(draw_timeline(instance, result), target)
