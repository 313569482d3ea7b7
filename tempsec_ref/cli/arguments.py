"""Arguments that several commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tempsec_ref.formats.files import name_of
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import Instance

InstanceFile = Annotated[
    str, Argument(metavar="INSTANCE", help="An instance file, or - for stdin.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON document.")]
JsonFile = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Write the JSON to a file.")
]
Folder = Annotated[Path, Option("--output", "-o", metavar="DIR", help="The folder to write to.")]
TimeLimit = Annotated[
    float,
    Option(metavar="SECONDS", min=0, help="After this long, settle for bounds on OPT and OPT*."),
]
Certificates = Annotated[
    bool,
    Option("--certificates", help="Add proofs that `verify` checks with no solver. Implies JSON."),
]
Alpha = Annotated[str | None, Option(metavar="A", help="Algorithm 3's α, such as 1/2.")]
Epsilon = Annotated[str | None, Option(metavar="E", help="Algorithm 2's ε, such as 1/4.")]
Seed = Annotated[int, Option(metavar="S", min=0, help="The seed of all random numbers.")]
Jobs = Annotated[
    int, Option(metavar="J", min=1, help="Trials to run at once. The results do not depend on it.")
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run the trials on this Dask cluster.")
]


def with_parameters(instance: Instance, **parameters: str | None) -> Instance:
    """Let --alpha or --epsilon replace what the instance says."""
    given = {name: value for name, value in parameters.items() if value is not None}
    for name in given.keys() - type(instance).model_fields.keys():
        raise InputError(
            f'--{name} does not apply to the problem "{instance.problem}". Leave it out.'
        )
    return instance.model_copy(update=given) if given else instance


def protect(source: str | None, *targets: Path | None) -> None:
    """Refuse to write over the input."""
    for target in filter(None, targets):
        if source and target.is_file() and Path(source).is_file() and target.samefile(source):
            raise InputError(
                f"{name_of(target)}: this is the input, which would be lost. Write to another path."
            )


@contextmanager
def blaming(source: str) -> Iterator[None]:
    """Name the file in an error that is found only after it was read."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(source)}, {error}") from None
