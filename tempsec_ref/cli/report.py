"""`tempsec report`."""

from typing import Annotated

from typer import Option

from tempsec_ref import write_report
from tempsec_ref.cli.arguments import AsJson, Cluster, Folder, Jobs, Seed, protect
from tempsec_ref.cli.output import emit, progress, say
from tempsec_ref.report.studies import experiments_of, make_studies


def report_command(
    *,
    folder: Folder,
    quick: Annotated[
        bool, Option("--quick", help="A tenth of the trials, and so wider intervals.")
    ] = False,
    seed: Seed = 0,
    jobs: Jobs = 1,
    scheduler: Cluster = None,
    as_json: AsJson = False,
) -> None:
    """Write the paper companion: one HTML page, its figures and their data. It can resume."""
    protect(None, folder / "index.html", folder / "simulations.json", "-")
    total = sum(each.trials for each in experiments_of(make_studies(seed, quick=quick)))
    with progress("Trials", total) as step:
        page = write_report(
            folder, quick=quick, seed=seed, jobs=jobs, scheduler=scheduler, progress=step
        )
    if as_json:
        emit({"page": str(page), "seed": seed, "trials": total})
    else:
        say(f"Wrote {page}, with its figures and their data beside it.")
