"""What a Python policy is made of: its code, and the values that the code can reach."""

import io
import os
import pickle
import re
import secrets
import sys
from collections.abc import Iterator
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

from tempsec_ref.experiments.policies.sources import IN_MEMORY, Sources, sources_named

_LIBRARIES = {*sys.stdlib_module_names, "tempsec_ref"}
_INSTALLED = {"site-packages", "dist-packages"}
_BOOKKEEPING = re.compile(
    r"_abc_impl|__(dict|weakref|module|doc|annotat\w+|slotnames|dataclass_\w+|firstlineno|builtins"
    r"|spec|loader|cached|file|path|warningregistry)__"
)


def python_sources(maker: object) -> Sources:
    """Hash what makes a policy. If it holds what cannot be pickled, match no other hash."""
    pickled = io.BytesIO()
    pickler = _ByValue(pickled)
    try:
        pickler.dump(maker)
        for definition in pickler.definitions:  # which grows meanwhile
            pickler.dump(_parts(definition))
    except Exception:  # an object may refuse with any error
        return {IN_MEMORY: secrets.token_hex()}
    digest = sha256(pickled.getvalue()).hexdigest()
    return sources_named(pickler.names, Path(sys.path[0]), [".py"], digest)


class _ByValue(pickle.Pickler):
    """Pickle only names a class or function, and a name outlives an edit. This lists them instead.

    Cloudpickle copies only some, and marks each class with a number that is new in each run.
    """

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.fast = True  # equal values then pickle alike, whether or not they are one object
        self.definitions: list[object] = []
        self.names: set[str] = set()
        self._numbers: dict[int, int] = {}

    def persistent_id(self, thing: object) -> str | None:
        if isinstance(thing, str | os.PathLike) and (name := str(thing)).strip("./"):
            self.names.add(name)
        if isinstance(thing, set | frozenset) and all(type(each) is str for each in thing):
            return ascii(sorted(thing))  # their order changes from run to run
        is_code = isinstance(
            thing, type | FunctionType | ModuleType | CodeType | property | cached_property
        )
        if not (is_code or hasattr(thing, "__wrapped__")):
            return None
        if id(thing) not in self._numbers:
            self._numbers[id(thing)] = len(self.definitions)
            self.definitions.append(thing)
        return str(self._numbers[id(thing)])


def _parts(thing: object) -> object:
    match thing:
        case CodeType():
            return thing.co_code, thing.co_consts, thing.co_names, thing.co_exceptiontable
        case FunctionType():
            scope = {} if _library(thing.__globals__.get("__name__")) else thing.__globals__
            used = [(name, scope[name]) for name in _names_in(thing.__code__) if name in scope]
            cells = [cell.cell_contents for cell in thing.__closure__ or ()]
            defaults = thing.__defaults__, thing.__kwdefaults__
            return thing.__code__, defaults, _members(thing), cells, used
        case ModuleType():
            return _library(thing.__name__) or _members(thing)
        case type() if library := _library(thing.__module__):
            return library, thing.__qualname__
        case type():
            return thing.__bases__, _members(thing)
        case property():
            return thing.fget, thing.fset
        case _:  # a wrapper, such as that of `staticmethod` or `cache`
            return type(thing), getattr(thing, "__wrapped__", None), _members(thing)


def _members(thing: object) -> list[tuple[str, object]]:
    return [each for each in vars(thing).items() if not _BOOKKEEPING.fullmatch(each[0])]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)


def _library(name: str | None) -> bytes | None:
    """Return an installed module's name and the hash of its file, or None for the user's own."""
    file = Path(getattr(sys.modules.get(name or ""), "__file__", None) or "")
    if _INSTALLED.isdisjoint(file.parts) and str(name).partition(".")[0] not in _LIBRARIES:
        return None
    return str(name).encode() + sha256(file.read_bytes() if file.is_file() else b"").digest()
