"""Arguments that several commands share."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tempsec_ref.display.summaries import SMALL_EPSILON
from tempsec_ref.formats.files import name_of
from tempsec_ref.model.copies import with_fields
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import INSTANCE_TYPES, Problem, SomeInstance
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER

Repeated = list[str] | None
"""The words of a flag that may be given several times."""


def flag(
    text: str,
    metavar: str | None = None,
    *names: str,
    panel: str | None = None,
    least: int | None = None,
) -> object:
    """Declare a flag with its help. Without `names`, it is called as its parameter is."""
    return Option(*names, metavar=metavar, help=text, rich_help_panel=panel, min=least)


def switch(name: str, text: str, panel: str | None = None) -> object:
    """Declare a flag that takes no value. Naming it keeps Typer from adding a --no- form."""
    return flag(text, None, name, panel=panel)


FAILURES = Path(DEFAULT_FOLDER)
OUTPUT = ("--output", "-o")
INSTANCE = Argument(metavar="INSTANCE", help="An instance file, or - for stdin.")

AsJson = Annotated[bool, switch("--json", "Print one JSON document.")]
JsonFile = Annotated[Path | None, flag("Write the JSON to a file.", "FILE", *OUTPUT)]
Folder = Annotated[Path, flag("The folder to write to.", "DIR", *OUTPUT)]
TimeLimit = Annotated[
    float, flag("After this long, settle for bounds on OPT and OPT*.", "SECONDS", least=0)
]
Certificates = Annotated[
    bool, switch("--certificates", "Add proofs that `verify` checks with no solver. Implies JSON.")
]
ALPHA = "The share of the slots' time that Algorithm 3 plans to fill (α), such as 1/2."
EPSILON = (
    "The share of each resource that Algorithm 2 keeps in reserve (ε), such as 1/4. "
    f"{SMALL_EPSILON}"
)
Alpha = Annotated[str | None, flag(ALPHA, "A")]
Epsilon = Annotated[str | None, flag(EPSILON, "E")]
GAMMA = "The longest that an item lasts, as a share of all time (γ), such as 1/50."
CURVE = "Uneven arrivals, as points [time, share arrived by then]: [[0,0],[0.8,0.2],[1,1]]."
CurveJson = Annotated[str | None, flag(CURVE, "JSON")]
INTERVAL = "Whether an item still holds its slot at the instant that it ends (closed) or not."
PROFILE = "How numbers are sent: as fractions, as doubles, or as 64-bit integers."
Seed = Annotated[int, flag("The seed of all random numbers.", "S", least=0)]
Jobs = Annotated[int, flag("Trials to run at once. The results do not depend on it.", "J", least=1)]
Cluster = Annotated[str | None, flag("Run the trials on this Dask cluster.", "ADDRESS")]


def with_parameters(instance: SomeInstance, **parameters: str | None) -> SomeInstance:
    """Let --alpha or --epsilon replace what the instance says."""
    given = {name: value for name, value in parameters.items() if value is not None}
    check_flags_apply(given, instance.problem)
    return with_fields(instance, **given) if given else instance


def check_flags_apply(names: Iterable[str], problem: Problem) -> None:
    """Refuse a flag for a field that the problem's instances do not have."""
    for name in names:
        if name not in INSTANCE_TYPES[problem].model_fields:
            raise InputError(f'--{name} does not apply to the problem "{problem}". Leave it out.')


def in_vain(flags: Mapping[str, object], reason: str) -> list[str]:
    """Return a note on each of some flags that was given, though it has no effect."""
    given = (name for name, value in flags.items() if value is not None and value is not False)
    return [f"{name} has no effect, as {reason}." for name in given]


@contextmanager
def naming_in_errors(source: str) -> Iterator[None]:
    """Name the file in an error that is found only after it was read."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(source)}, {error}") from None
