"""The files and environment variables that a policy names, and so may depend on.

The search errs towards too much, as a file too many only has a cell run again.
"""

import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from hashlib import file_digest, sha256
from itertools import product
from pathlib import Path

Sources = dict[str, str]
"""A hash for each file by its full path, and under `IN_MEMORY` one for all else."""

IN_MEMORY = ""

_SCRIPTS = (".py", ".js", ".mjs", ".cjs", ".ts", ".sh", ".rb", ".pl", ".lua", ".jl", ".R", ".go")
CODE = (*_SCRIPTS, ".java", ".class", ".jar", ".so")
_NAME = re.compile(r"[./]*+\w[\w./-]*+")
_OUR_PACKAGE = Path(__file__).resolve().parents[2]


def command_sources(command: Sequence[str]) -> Sources:
    """Hash a command's words, its program, and all that its arguments name."""
    program, *arguments = command
    names = {shutil.which(program) or program, *_NAME.findall(" ".join(arguments))}
    names.update(arguments, (word.partition("=")[2] for word in arguments))
    return sources_named(names, Path(), CODE, ascii(list(command)))


def sources_named(names: set[str], beside: Path, suffixes: Sequence[str], rest: str) -> Sources:
    """Hash what some names stand for, what the scripts among that name in turn, and the `rest`."""
    waiting, sources = list(_files_named(names, beside, suffixes)), {}
    while waiting:
        path = waiting.pop()
        with suppress(OSError):
            if str(path) not in sources and path.stat().st_size:
                with path.open("rb") as file:
                    sources[str(path)] = file_digest(file, "sha256").hexdigest()
                mentioned = set(_NAME.findall(_script(path)))
                names = names | mentioned
                waiting += _files_named(mentioned, path.parent, [path.suffix])
    # The shell sets "_" anew for each command.
    variables = sorted((name, os.environ[name]) for name in names & os.environ.keys() - {"_"})
    return {**sources, IN_MEMORY: sha256(ascii((rest, variables)).encode()).hexdigest()}


def _script(path: Path) -> str:
    with path.open("rb") as file:
        start = file.read(2)
        is_script = path.suffix in _SCRIPTS or start == b"#!"
        return (start + file.read()).decode(errors="replace") if is_script else ""


def _files_named(names: Iterable[str], beside: Path, suffixes: Sequence[str]) -> Iterator[Path]:
    """Read each name as a file, a module or a folder of code, wherever it could be looked for."""
    folders = {beside, Path(), *map(Path, os.environ.get("PYTHONPATH", "").split(os.pathsep))}
    for name in filter(None, names):
        module = name.lstrip(".").replace(".", "/")
        spellings = {name, *(stem + suffix for stem in (name, module) for suffix in suffixes)}
        for path in {folder / spelling for folder, spelling in product(folders, spellings)}:
            with suppress(OSError):  # the name may be too long for a file's
                if path.is_file():
                    yield path.resolve()
                elif path.is_dir() and path.resolve() != _OUR_PACKAGE:
                    inside = path.rglob("*") if (path / "__init__.py").exists() else path.iterdir()
                    code = (each for each in inside if each.suffix in CODE)
                    yield from (each.resolve() for each in code if each.is_file())
