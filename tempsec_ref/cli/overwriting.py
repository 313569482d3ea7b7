"""No command may write over its own input, or one of its outputs over another."""

import os
import stat
import sys
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import TextIO

from tempsec_ref.formats.files import Source, name_of
from tempsec_ref.model.errors import InputError


def refuse_overwriting(
    sources: Source | Iterable[Source | None] | None, *targets: Source | None
) -> None:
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
