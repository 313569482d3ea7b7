"""Pieces of Coq, with their types."""

import dataclasses
from collections import abc
from dataclasses import dataclass
from fractions import Fraction
from textwrap import indent
from types import NoneType, UnionType
from typing import Union, get_args, get_origin

# Coq's levels of precedence. A lower one binds tighter.
ATOM, APPLICATION, PREFIX, PRODUCT, SUM, JOIN, RELATION, OPEN = 0, 10, 35, 40, 50, 60, 70, 200

# Coq's keywords, and each name that the translation itself uses.
_TAKEN = """at by cofix collect dict end exists exists2 false fix floor for_all for_each forall fun
has_key let lookup match mod numbered of rational seq sorted_by sum_over text text_of then
true tt using where bool bisect_left decimal denominator element length_of lookup_or numerator
tuple_lt fst snd running_sums sorted_on updated"""


@dataclass(frozen=True, slots=True)
class Type:
    """A Python type. `record` is set for a dataclass, and a function's last part is its result.

    A "tuple" has a fixed number of parts, two or more. Other tuples, and lists, are a "seq".
    """

    kind: str
    parts: tuple["Type", ...] = ()
    record: type | None = None

    def __str__(self) -> str:
        """Write the type in Coq."""
        parts = [f"({part})" if part.parts else str(part) for part in self.parts]
        if self.kind == "function":
            return " -> ".join(map(str, self.parts))
        if self.kind == "tuple":
            return " * ".join(parts)
        if self.kind == "mapping":
            return f"seq ({' * '.join(parts)})"
        return " ".join((self.record.__name__ if self.record else self.kind, *parts))


NUMBER, BOOL, TEXT, UNKNOWN = Type("rational"), Type("bool"), Type("text"), Type("_")
ITERATOR = Type("iterator")  # no expression takes one, since reading it uses it up
_PLAIN: dict[object, Type] = {int: NUMBER, Fraction: NUMBER, bool: BOOL, str: TEXT}


def sequence_of(element: Type) -> Type:
    """Return the type of tuples and lists of any length."""
    return Type("seq", (element,))


def type_of(hint: object, declare: abc.Callable[[type], object]) -> Type:
    """Read an annotation, and `declare` each dataclass in it. Raises KeyError if it is unknown."""
    origin, given = get_origin(hint), get_args(hint)

    def parts(*hints: object) -> tuple[Type, ...]:
        return tuple(type_of(each, declare) for each in hints)

    if origin is abc.Sequence or (origin is tuple and given[1:] == (...,)):
        return Type("seq", parts(given[0]))
    if origin in (tuple, abc.Mapping) and len(given) >= 2:
        return Type("tuple" if origin is tuple else "mapping", parts(*given))
    if origin is abc.Callable:
        return Type("function", parts(*given[0], given[1]))
    if origin in (Union, UnionType) and given[1:] == (NoneType,):
        return Type("option", parts(given[0]))
    if origin in (Union, UnionType) and set(given) == {int, Fraction}:
        return NUMBER
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        declare(hint)
        return Type("record", record=hint)
    return _PLAIN[hint]


@dataclass(frozen=True, slots=True)
class Term:
    """An expression of Coq."""

    text: str
    type: Type
    level: int = ATOM

    def within(self, level: int) -> str:
        """Write the term where nothing above a level of precedence may stand."""
        return self.text if self.level <= level else f"({self.text})"


def applied(function: str, result: Type, *arguments: Term) -> Term:
    """Apply a function."""
    text = " ".join((function, *(argument.within(ATOM) for argument in arguments)))
    return Term(text, result, APPLICATION)


def abstraction(binders: str, body: str) -> Term:
    """Make a function, with its body on lines of its own."""
    return Term(f"fun {binders} =>\n{indent(body, '  ')}", UNKNOWN, OPEN)


def pattern(names: abc.Sequence[str]) -> str:
    """Bind any number of variables at once."""
    return identifier(names[0]) if len(names) == 1 else f"'{tupled(names)}"


def tupled(names: abc.Sequence[str]) -> str:
    """Gather any number of variables in one value."""
    listed = ", ".join(map(identifier, names)) or "tt"
    return f"({listed})" if len(names) > 1 else listed


def identifier(name: str) -> str:
    """Keep a name, or mark it with a prime, which no name in Python has."""
    return f"{name}'" if name in _TAKEN.split() else name
