"""Arguments that several commands share."""

import os
import stat
import sys
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TextIO

from typer import Argument, Option

from tempsec_ref.formats.files import Source, name_of
from tempsec_ref.model.copies import with_fields
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import INSTANCE_TYPES, Problem, SomeInstance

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
Cluster = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run the trials on this Dask cluster.")
]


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


def protect(sources: Source | Iterable[Source | None] | None, *targets: Source | None) -> None:
    """Refuse an output that is an input or another output, under whatever name.

    "-" stands for the file that standard input, or among the targets standard output, is led to.
    """
    listed = [sources] if sources is None or isinstance(sources, str | os.PathLike) else sources
    inputs = {_identity(each, sys.stdin): name_of(each) for each in filter(None, listed)}
    outputs: dict[Hashable, str] = {}
    for target in filter(None, targets):
        identity = _identity(target, sys.stdout)
        if identity is None:
            continue
        name = "standard output" if os.fspath(target) == "-" else name_of(target)
        if identity in inputs:
            raise InputError(
                f"{name}: this is the input ({inputs[identity]}), which would be lost. "
                "Write to another path."
            )
        if identity in outputs:
            raise InputError(
                f"{name}: another output ({outputs[identity]}) is the same file, so one would be "
                "lost. Give each its own path."
            )
        outputs[identity] = name


def _identity(path: Source, standard: TextIO | None) -> Hashable:
    """Return what all names of one file share. A pipe or device loses nothing, and has None."""
    is_standard = os.fspath(path) == "-"
    try:
        status = os.fstat(standard.fileno()) if is_standard and standard else Path(path).stat()
    except (OSError, ValueError):
        return None if is_standard else os.path.normcase(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


@contextmanager
def blaming(source: str) -> Iterator[None]:
    """Name the file in an error that is found only after it was read."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(source)}, {error}") from None
