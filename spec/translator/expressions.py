"""Expressions. A `Scope` translates those that can be written at one point of a function."""

import ast
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cmp_to_key, reduce
from itertools import accumulate
from typing import Protocol, Self

from spec.translator import terms
from spec.translator.terms import BOOL, NUMBER, TEXT, Term, Type, applied, sequence_of

_OPERATORS: Mapping[type, tuple[str, int, Type]] = {
    ast.Add: ("+", terms.SUM, NUMBER),
    ast.Sub: ("-", terms.SUM, NUMBER),
    ast.Mult: ("*", terms.PRODUCT, NUMBER),
    ast.And: ("&&", terms.PRODUCT, BOOL),
    ast.BitAnd: ("&&", terms.PRODUCT, BOOL),
    ast.Or: ("||", terms.SUM, BOOL),
    ast.BitOr: ("||", terms.SUM, BOOL),
}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}


class Surroundings(Protocol):
    """What lies outside a function's body."""

    def refuse(self, node: ast.AST, reason: str = "") -> Exception:
        """Return the error for a construct, with its file and line."""

    def resolve(self, node: ast.expr) -> object:
        """Return the global or built-in object that a name stands for, or else None."""

    def define(self, node: ast.Name) -> Term:
        """Translate a global function, dataclass or constant."""

    def member(self, node: ast.Attribute, owner: Term) -> Term:
        """Translate a field, method or property of a record."""

    def annotation(self, node: ast.expr) -> Type:
        """Read an annotation."""


@dataclass(frozen=True, slots=True)
class Scope:
    """The variables that certainly have a value, and their types."""

    outside: Surroundings
    variables: Mapping[str, Type]

    def bind(self, target: ast.expr, given: Type) -> tuple[Self, str]:
        """Add a variable, or one for each part of a tuple. Also return the pattern for them."""
        match target, given:
            case ast.Name(name), _ if name.islower() or name == "_":
                new = {name: given}
                names = [name]
            case ast.Tuple(targets), Type("tuple", parts) if len(targets) == len(parts):
                names = [each.id for each in targets if isinstance(each, ast.Name)]
                if len(names) != len(parts):
                    raise self.outside.refuse(target)
                new = dict(zip(names, parts, strict=True))
            case _:
                raise self.outside.refuse(target)
        if any(self.variables.get(name, kind).kind != kind.kind for name, kind in new.items()):
            raise self.outside.refuse(target, "another type than before")
        return replace(self, variables={**self.variables, **new}), terms.pattern(names)

    def typed(self, node: ast.expr, *kinds: str) -> Term:
        """Translate an expression that must be of one of these kinds."""
        term = self.translate(node)
        if term.type.kind not in kinds:
            raise self.outside.refuse(node, f"a {term.type.kind} in place of a {kinds[0]}")
        return term

    def translate(self, node: ast.expr) -> Term:  # noqa: C901 - a flat table of constructs
        """Translate an expression."""
        match node:
            case ast.Constant(value) if type(value) in (bool, int, str):
                return constant(value)
            case ast.Name(name) if name in self.variables:
                return Term(terms.identifier(name), self.variables[name])
            case ast.Name():
                return self.outside.define(node)
            case ast.Attribute(owner, "numerator" | "denominator" as part):
                return applied(part, NUMBER, self.number(owner))
            case ast.Attribute(owner):
                return self.outside.member(node, self.typed(owner, "record"))
            case ast.Subscript(collection, key):
                return self._subscript(self.typed(collection, "mapping", "seq", "tuple"), key)
            case ast.UnaryOp(ast.USub(), operand):
                return Term(f"- ({self.number(operand).text})", NUMBER, terms.PREFIX)
            case ast.UnaryOp(ast.Not(), operand):
                return Term(f"~~ ({self.typed(operand, 'bool').text})", BOOL, terms.PREFIX)
            case ast.BinOp(left, ast.FloorDiv(), right):
                return applied("floor", NUMBER, self._quotient(left, right))
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return self._operation(operator, (left, right))
            case ast.BoolOp(operator, operands):
                return self._operation(operator, operands)
            case ast.Compare(left, [ast.In()], [right]):
                return self._membership(left, right)
            case ast.Compare(left, [ast.Lt()], [right]) if (
                self.translate(left).type.kind == "tuple"
            ):
                return applied("tuple_lt", BOOL, self.translate(left), self.typed(right, "tuple"))
            case ast.Compare(left, [relation], [right]) if type(relation) in _RELATIONS:
                first = self.typed(left, NUMBER.kind, TEXT.kind)
                second = self.typed(right, first.type.kind)
                return _infix(_RELATIONS[type(relation)], terms.RELATION, BOOL, first, second)
            case ast.IfExp(test, yes, no):
                condition, chosen = self.typed(test, "bool"), self.translate(yes)
                other = self.typed(no, chosen.type.kind)
                text = f"if {condition.text} then {chosen.text} else {other.text}"
                return Term(text, chosen.type, terms.OPEN)
            case ast.Tuple([_, _, *_] as elements) if ast.Starred not in map(type, elements):
                parts = [self.translate(each) for each in elements]
                text = f"({', '.join(part.text for part in parts)})"
                return Term(text, Type("tuple", tuple(part.type for part in parts)))
            case ast.Tuple(elements) | ast.List(elements):
                return self._sequence(elements)
            case ast.ListComp(each, loops):
                return self._loops(loops, "collect", "[::]", lambda at: at._single(each))
            case ast.Dict([], []):
                return Term("[::]", Type("mapping", (terms.UNKNOWN, terms.UNKNOWN)))
            case ast.Dict([None, ast.expr() as key], [mapping, value]):
                found = self.typed(mapping, "mapping")
                return applied("updated", found.type, found, *map(self.translate, (key, value)))
            case ast.Dict(keys, values) if values and not any(keys):
                mappings = [self.typed(each, "mapping") for each in values]
                return applied("dict", mappings[0].type, _joined(mappings))
            case ast.DictComp(key, value, loops):
                pairs = self._loops(
                    loops, "collect", "[::]", lambda inner: inner._entry(key, value)
                )
                return applied("dict", pairs.type, pairs)
            case ast.Call():
                return self._call(node)
        raise self.outside.refuse(node)

    def number(self, node: ast.expr) -> Term:
        """Translate an int or a Fraction."""
        return self.typed(node, NUMBER.kind)

    def _quotient(self, top: ast.expr, bottom: ast.expr) -> Term:
        return _infix("/", terms.PRODUCT, NUMBER, self.number(top), self.number(bottom))

    def _operation(self, operator: ast.AST, operands: Sequence[ast.expr]) -> Term:
        symbol, level, kind = _OPERATORS[type(operator)]
        translated = (self.typed(operand, kind.kind) for operand in operands)
        return reduce(lambda left, right: _infix(symbol, level, kind, left, right), translated)

    def _membership(self, element: ast.expr, collection: ast.expr) -> Term:
        found = self.typed(collection, "seq", "mapping")
        if found.type.kind == "mapping":
            return applied("has_key", BOOL, found, self.translate(element))
        return _infix("\\in", terms.RELATION, BOOL, self.translate(element), found)

    def _subscript(self, found: Term, key: ast.expr) -> Term:
        if found.type.kind == "tuple":
            return self._part(found, key)
        result = found.type.parts[-1]
        if found.type.kind == "mapping":
            return applied("lookup", result, found, self.translate(key))
        nothing = Term("[::]" if result.kind == "seq" else "0", result)
        return applied("element", result, nothing, found, self.number(key))

    def _part(self, found: Term, key: ast.expr) -> Term:
        """Take a part of a tuple. In Coq, (a, b, c) is the pair of (a, b) and c."""
        parts, place = found.type.parts, ast.unparse(key)
        if place not in map(str, range(len(parts))):
            raise self.outside.refuse(key, "a place in a tuple that is not 0, 1, 2 and so on")
        steps = ["fst"] * (len(parts) - 1 - int(place)) + ["snd"] * (place != "0")
        return reduce(lambda term, step: applied(step, parts[int(place)], term), steps, found)

    def _sequence(self, elements: Sequence[ast.expr]) -> Term:
        pieces = [
            self.typed(each.value, "seq") if isinstance(each, ast.Starred) else self._single(each)
            for each in elements
        ]
        return _joined(pieces) if pieces else Term("[::]", sequence_of(terms.UNKNOWN))

    def _single(self, node: ast.expr) -> Term:
        element = self.translate(node)
        return Term(f"[:: {element.text}]", sequence_of(element.type))

    def _entry(self, key: ast.expr, value: ast.expr) -> Term:
        left, right = self.translate(key), self.translate(value)
        return Term(f"[:: ({left.text}, {right.text})]", Type("mapping", (left.type, right.type)))

    def _loops(
        self,
        loops: Sequence[ast.comprehension],
        combine: str,
        neutral: str,
        innermost: Callable[["Scope"], Term],
    ) -> Term:
        if not loops:
            return innermost(self)
        source = self.typed(loops[0].iter, "seq")
        inner, binder = self.bind(loops[0].target, source.type.parts[0])
        body = inner._loops(loops[1:], combine, neutral, innermost)
        text = body.text
        for test in reversed(loops[0].ifs):
            text = f"if {inner.typed(test, 'bool').text} then {text} else {neutral}"
        return applied(combine, body.type, source, terms.abstraction(binder, text))

    def _call(self, node: ast.Call) -> Term:  # noqa: C901 - a flat table of functions
        callee = self.outside.resolve(node.func)
        match node.args, node.keywords:
            case [ast.GeneratorExp(each, loops)], [] if callee is all:
                return self._loops(loops, "for_all", "true", lambda at: at.typed(each, "bool"))
            case [ast.GeneratorExp(each, loops)], [] if callee is sum:
                return self._loops(loops, "sum_over", "0", lambda at: at.number(each))
            case [ast.GeneratorExp(each, loops)], [] if callee is tuple:
                return self._loops(loops, "collect", "[::]", lambda at: at._single(each))
            case [ast.Call(inner, [items], [ast.keyword("initial", start)])], [] if (
                callee is tuple and self.outside.resolve(inner) is accumulate
            ):
                found = self.typed(items, "seq")
                return applied("running_sums", found.type, self.number(start), found)
            case [items], [] if callee is tuple:
                return self.typed(items, "seq")
            case [items], [] if callee is enumerate:
                found = self.typed(items, "seq")
                pairs = sequence_of(Type("tuple", (NUMBER, found.type.parts[0])))
                return applied("numbered", pairs, found)
            case [items], [] if callee is len:
                return applied("length_of", NUMBER, self.typed(items, "seq", "mapping"))
            case [items, key], [] if callee is bisect_left:
                return applied("bisect_left", NUMBER, self.typed(items, "seq"), self.translate(key))
            case [top, bottom], [] if callee is Fraction:
                return self._quotient(top, bottom)
            case [items], [ast.keyword("key", ast.Call(wrapper, [compare], []))] if (
                callee is sorted and self.outside.resolve(wrapper) is cmp_to_key
            ):
                found = self.typed(items, "seq")
                return applied("sorted_by", found.type, self.typed(compare, "function"), found)
            case [items], [] if callee is sorted:
                found = self.typed(items, "seq")
                return applied("sorted_on (fun x => x)", found.type, found)
            case [items], [ast.keyword("key", ast.Name() as key)] if callee is sorted:
                found = self.typed(items, "seq")
                return applied("sorted_on", found.type, self.typed(key, "function"), found)
            case arguments, []:
                return self._application(node, arguments)
        raise self.outside.refuse(node)

    def _application(self, node: ast.Call, arguments: Sequence[ast.expr]) -> Term:
        match node.func, arguments:
            case ast.Attribute(mapping, "items"), []:
                found = self.typed(mapping, "mapping")
                return replace(found, type=sequence_of(Type("tuple", found.type.parts)))
            case ast.Attribute(mapping, "get"), [key, default]:
                found = self.typed(mapping, "mapping")
                given = self.translate(key), self.typed(default, found.type.parts[1].kind)
                return applied("lookup_or", found.type.parts[1], found, *given)
        function = self.typed(node.func, "function")
        *parameters, result = function.type.parts
        if len(arguments) != len(parameters):
            raise self.outside.refuse(node, "an argument that is left out")
        values = map(self.typed, arguments, (parameter.kind for parameter in parameters))
        return applied(function.within(terms.APPLICATION), result, *values)


def constant(value: object) -> Term:
    """Translate a bool, an int or a str."""
    if isinstance(value, str):
        return applied("text_of", TEXT, Term('"' + value.replace('"', '""') + '"', TEXT))
    text = str(value).lower()
    if len(text) > 3 and text.isdigit():  # Coq's own numerals are unary
        return applied("decimal", NUMBER, Term(f"[:: {'; '.join(text)}]", sequence_of(NUMBER)))
    kind = BOOL if isinstance(value, bool) else NUMBER
    return Term(f"(- ({text[1:]}))" if text[0] == "-" else text, kind)


def _infix(symbol: str, level: int, result: Type, left: Term, right: Term) -> Term:
    first = left.within(level if left.type == result else min(level - 1, terms.JOIN))
    return Term(f"{first} {symbol} {right.within(level - 1)}", result, level)


def _joined(pieces: Sequence[Term]) -> Term:
    if len(pieces) == 1:
        return pieces[0]
    text = " ++ ".join(piece.within(terms.APPLICATION) for piece in pieces)
    return Term(text, pieces[-1].type, terms.JOIN)
