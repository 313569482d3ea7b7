"""`tempsec report`."""

from typing import Annotated

from tempsec_ref import write_report
from tempsec_ref.cli.arguments import AsJson, Cluster, Folder, Jobs, Seed, switch
from tempsec_ref.cli.output import emit, progress, say
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.report.studies import experiments_of, make_studies


def report_command(
    *,
    folder: Folder,
    quick: Annotated[bool, switch("--quick", "Run a tenth of the trials.")] = False,
    seed: Seed = 0,
    jobs: Jobs = 1,
    scheduler: Cluster = None,
    as_json: AsJson = False,
) -> None:
    """Write one HTML page that sets measurements beside the theorems. It resumes if stopped."""
    refuse_overwriting(None, folder / "index.html", folder / "simulations.json", "-")
    total = sum(each.trials for each in experiments_of(make_studies(seed, quick=quick)))
    with progress("Running trials", total) as step:
        page = write_report(
            folder, quick=quick, seed=seed, jobs=jobs, scheduler=scheduler, progress=step
        )
    if as_json:
        emit({"page": str(page), "seed": seed, "trials": total})
    else:
        say(f"Wrote {page}, with its figures and their data beside it.")
