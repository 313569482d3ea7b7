"""Functions, dataclasses and constants. Names are looked up as Python itself would find them."""

import ast
import builtins
import inspect
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from textwrap import indent
from types import FunctionType, ModuleType, SimpleNamespace
from typing import get_type_hints

from spec.translator import terms
from spec.translator.expressions import Scope, constant
from spec.translator.statements import assigned, function
from spec.translator.terms import Term, Type, applied

_HEADING = """(** Translated from Python by `python -m spec.reference`. Do not edit. *)
From Tempsec Require Import Arithmetic Python{}.
Local Open Scope ring_scope.
"""
_Definable = Callable[..., object]


class UnknownConstructError(Exception):
    """The source is outside the part of Python that has a translation."""


def translate(roots: Mapping[str, Iterable[_Definable]]) -> dict[str, str]:
    """Return a Coq file for each name, with its functions and all that no earlier file has."""
    output, files = _Output(), dict[str, str]()
    for name, functions in roots.items():
        start = len(output.definitions)
        for each in functions:
            output.function(each)
        heading = _HEADING.format("".join(f" {earlier}" for earlier in files))
        files[name] = "\n".join((heading, *output.definitions[start:]))
    return files


class _Output:
    """The definitions so far, each after those that it uses."""

    def __init__(self) -> None:
        self.definitions: list[str] = []
        self._known: dict[object, Term | None] = {}

    def function(self, original: _Definable) -> Term:
        source = _Source.of(original, self)
        if known := self._begin(original, source):
            return known
        node, (owner, _, _) = source.node, original.__qualname__.rpartition(".")
        if not isinstance(node, ast.FunctionDef) or "<locals>" in owner:
            raise source.refuse(node, "no plain `def` at the top or in a class")
        decorators = {source.resolve(each) for each in node.decorator_list}
        if decorators - {property} or hasattr(original, "__wrapped__"):
            raise source.refuse(node, "a decorator")
        record = source.annotation(ast.Name(owner)) if owner else None
        binders, kind, body = function(node, Scope(source, {}), record)
        name = terms.identifier(original.__qualname__.replace(".", "_"))
        result = "seq _" if kind.parts[-1] == terms.ITERATOR else kind.parts[-1]
        text = f"Definition {name} {binders}\n    : {result} :=\n{indent(body, '  ')}.\n"
        return self._end(original, Term(name, kind), text)

    def record(self, original: type) -> Term:
        source = _Source.of(original, self)
        if known := self._begin(original, source):
            return known
        match source.node:
            case ast.ClassDef(name, [], [], body, [ast.Call(decorator, [], options)]) if (
                source.resolve(decorator) is dataclass
                and {ast.unparse(each) for each in options} - {"slots=True"} == {"frozen=True"}
            ):
                pass
            case _:
                raise source.refuse(source.node, "a class that is not a plain frozen dataclass")
        for each in body:
            match each:
                case ast.FunctionDef(method) if method[:2] != "__":
                    pass
                case ast.AnnAssign(value=ast.Call(callee, _, options)) if source.resolve(
                    callee
                ) is field and {option.arg for option in options} - {
                    "default",
                    "default_factory",
                    "hash",
                }:
                    raise source.refuse(each)
                case ast.AnnAssign() | ast.Expr(ast.Constant()):
                    pass
                case _:
                    raise source.refuse(each)
        hints = get_type_hints(original)
        parts = {each.name: source.type(hints[each.name], source.node) for each in fields(original)}
        maker = Type("function", (*parts.values(), Type("record", record=original)))
        return self._end(original, Term(f"{name}.make", maker), _record(name, parts))

    def constant(self, name: str, value: object) -> Term:
        term, name = constant(value), terms.identifier(name)
        text = f"Definition {name} : {term.type} := {term.text}.\n"
        if text not in self.definitions:
            self.definitions.append(text)
        return Term(name, term.type)

    def _begin(self, original: object, source: "_Source") -> Term | None:
        if original in self._known and self._known[original] is None:
            raise source.refuse(source.node, "recursion")
        return self._known.setdefault(original, None)

    def _end(self, original: _Definable, term: Term, text: str) -> Term:
        if term.text in (other.text for other in self._known.values() if other):
            source = _Source.of(original, self)
            raise source.refuse(source.node, "the name of another definition")
        self.definitions.append(f"(* {original.__module__}.{original.__qualname__} *)\n{text}")
        self._known[original] = term
        return term


@dataclass(frozen=True, slots=True)
class _Source:
    """Where a function or a class is written."""

    output: _Output
    module: ModuleType
    node: ast.stmt

    @staticmethod
    def of(original: _Definable, output: _Output) -> "_Source":
        lines, start = inspect.getsourcelines(original)
        is_nested = lines[0][0].isspace()
        text = "\n" * (start - 1 - is_nested) + "class _:\n" * is_nested + "".join(lines)
        (node,) = ast.parse(text).body
        inner = node.body[0] if is_nested and isinstance(node, ast.ClassDef) else node
        return _Source(output, sys.modules[original.__module__], inner)

    def refuse(self, node: ast.AST, reason: str = "") -> Exception:
        line, written = getattr(node, "lineno", self.node.lineno), ast.unparse(node).splitlines()[0]
        return UnknownConstructError(
            f"{self.module.__file__}, line {line}: `{written}` has no translation"
            f"{reason and f', as it has {reason}'}. Write it with the constructs that "
            "spec/translator/__init__.py lists, or add this one there."
        )

    def resolve(self, node: ast.expr) -> object:
        if not isinstance(node, ast.Name) or node.id in assigned(self.node):
            return None
        return (vars(builtins) | vars(self.module)).get(node.id)

    def define(self, node: ast.Name) -> Term:
        found = self.resolve(node)
        if isinstance(found, FunctionType):
            return self.output.function(found)
        if isinstance(found, type) and is_dataclass(found):
            return self.output.record(found)
        if type(found) in (bool, int, str):
            return self.output.constant(node.id, found)
        raise self.refuse(node)

    def member(self, node: ast.Attribute, owner: Term) -> Term:
        record = owner.type.record or object
        if hint := get_type_hints(record).get(node.attr):
            projection = f"{record.__name__}.{terms.identifier(node.attr)}"
            return applied(projection, self.type(hint, node), owner)
        match vars(record).get(node.attr):
            case FunctionType() as method:
                term = self.output.function(method)
                return applied(term.text, Type("function", term.type.parts[1:]), owner)
            case property(fget=FunctionType() as getter):
                term = self.output.function(getter)
                return applied(term.text, term.type.parts[-1], owner)
        raise self.refuse(node)

    def annotation(self, node: ast.expr) -> Type:
        holder = SimpleNamespace(__annotations__={"it": ast.unparse(node)})
        return self.type(get_type_hints(holder, vars(self.module))["it"], node)

    def type(self, hint: object, node: ast.AST) -> Type:
        try:
            return terms.type_of(hint, self.output.record)
        except KeyError as unknown:
            raise self.refuse(node, f"the type {unknown}") from None


def _record(name: str, parts: dict[str, Type]) -> str:
    names = [terms.identifier(part) for part in parts]
    listed = ";\n".join(map("  {} : {}".format, names, parts.values()))
    text = f"Module {name}.\nRecord t := make {{\n{listed}\n}}.\n"
    if "->" in listed:
        return f"{text}End {name}.\nNotation {name} := {name}.t.\n"
    return (
        f"{text}Definition fields' x := ({', '.join(f'{each} x' for each in names)}).\n"
        "Fact fields'_injective : injective fields'. Proof. by intros [] [] [=]; subst. Qed.\n"
        f"End {name}.\nNotation {name} := {name}.t.\n"
        f"Canonical {name}_eqType := EqType {name} (InjEqMixin {name}.fields'_injective).\n"
    )
