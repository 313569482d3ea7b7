"""Statements. A block becomes one expression, in which an assignment is a `let`."""

import ast
from collections.abc import Sequence
from textwrap import indent
from types import UnionType

from spec.translator import terms
from spec.translator.expressions import Scope
from spec.translator.terms import Term, Type


def block(body: Sequence[ast.stmt], scope: Scope, ending: str | None) -> str:
    """Translate statements. `ending` is their value if they run to the end, where they may."""
    if not body:
        return ending or ""
    node, *rest = body
    if ending is None and not rest and not isinstance(node, ast.Return):
        raise scope.outside.refuse(node, "a function that does not end in `return`")
    match node, rest:
        case ast.Expr(ast.Constant(str())) | ast.Pass(), _:
            return block(rest, scope, ending)
        case ast.Return(ast.expr() as value), _:
            return scope.translate(value).text
        case ast.Expr(ast.Yield(ast.expr() as value)), _:
            first = scope.translate(value).within(terms.APPLICATION)
            return f"{first} ::\n{block(rest, scope, ending)}"
        case ast.If(), _:
            return _branch(node, rest, scope, ending)
        case ast.For(orelse=[]), _:
            return _loop(node, rest, scope, ending)
        # A closure would see later assignments, so none may follow it.
        case ast.FunctionDef(name, decorator_list=[]), [ast.Return()]:
            binders, kind, text = function(node, scope)
            local = Term(terms.abstraction(binders, text).text, kind)
            return _let([ast.Name(name)], [local], rest, scope, ending)
    return _let(*_assignment(node, scope), rest, scope, ending)


def function(
    node: ast.FunctionDef, scope: Scope, owner: Type | None = None
) -> tuple[str, Type, str]:
    """Return a function's binders, type and body. A generator gives the list of what it yields."""
    given, outside = node.args, scope.outside
    if given.posonlyargs or given.vararg or given.kwonlyargs or given.kwarg:
        raise outside.refuse(node, "anything but plain parameters")
    kinds, binders = [], []
    for place, parameter in enumerate(given.args):
        kind = outside.annotation(parameter.annotation) if parameter.annotation else owner
        if kind is None or (place > 0 and not parameter.annotation):
            raise outside.refuse(parameter, "no type")
        scope, name = scope.bind(ast.copy_location(ast.Name(parameter.arg), parameter), kind)
        kinds.append(kind)
        binders.append(f"({name} : {kind})")
    if _holds(node, ast.Yield):
        if _holds(node, ast.Return):
            raise outside.refuse(node, "a generator that also returns")
        result, ending = terms.ITERATOR, "[::]"
    elif node.returns:
        result, ending = outside.annotation(node.returns), None
    else:
        raise outside.refuse(node, "a result without a type")
    return " ".join(binders), Type("function", (*kinds, result)), block(node.body, scope, ending)


def _assignment(node: ast.stmt, scope: Scope) -> tuple[Sequence[ast.expr], list[Term]]:
    match node:
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(values):
            return targets, [scope.translate(value) for value in values]
        case ast.Assign([target], value):
            return [target], [scope.translate(value)]
        case ast.AnnAssign(target, annotation, ast.expr() as value):
            kind = scope.outside.annotation(annotation)
            return [target], [Term(f"({scope.typed(value, kind.kind).text} : {kind})", kind)]
        case ast.AugAssign(target, operator, value):
            updated = ast.copy_location(ast.BinOp(target, operator, value), node)
            return [target], [scope.translate(updated)]
    raise scope.outside.refuse(node)


def _let(
    targets: Sequence[ast.expr],
    values: Sequence[Term],
    rest: Sequence[ast.stmt],
    scope: Scope,
    ending: str | None,
) -> str:
    binders = []
    for target, value in zip(targets, values, strict=True):
        scope, binder = scope.bind(target, value.type)
        binders.append(binder)
    left, right = ", ".join(binders), ", ".join(value.text for value in values)
    binding = f"'({left}) := ({right})" if len(values) > 1 else f"{left} := {right}"
    return f"let {binding} in\n{block(rest, scope, ending)}"


def _branch(node: ast.If, rest: Sequence[ast.stmt], scope: Scope, ending: str | None) -> str:
    def choice(after: Sequence[ast.stmt], value: str | None) -> str:
        yes, no = (block([*arm, *after], scope, value) for arm in (node.body, node.orelse))
        test = scope.typed(node.test, "bool").text
        return f"if {test} then\n{indent(yes, '  ')}\nelse\n{indent(no, '  ')}"

    if _holds(node, ast.Return | ast.Yield):
        return choice(rest, ending)
    changed = _changed(node, scope)
    chosen = indent(choice([], terms.tupled(changed)), "  ")
    return f"let {terms.pattern(changed)} :=\n{chosen} in\n{block(rest, scope, ending)}"


def _loop(node: ast.For, rest: Sequence[ast.stmt], scope: Scope, ending: str | None) -> str:
    if _changed(node.target, scope):
        raise scope.outside.refuse(node.target, "a loop variable that is already in use")
    source, changed = scope.typed(node.iter, "seq"), _changed(node, scope)
    inner, binder = scope.bind(node.target, source.type.parts[0])
    state, carried = terms.tupled(changed), terms.pattern(changed)
    body = block(node.body, inner, f"continue {state}")
    each = terms.abstraction(f"{binder} {carried} continue", body)
    after = terms.abstraction(carried, block(rest, scope, ending))
    return f"for_each {source.within(terms.ATOM)} {state} ({each.text})\n({after.text})"


def _changed(node: ast.AST, scope: Scope) -> list[str]:
    """Return the variables in scope that are assigned. Those that are new do not outlive it."""
    return [name for name in scope.variables if name in assigned(node)]


def assigned(node: ast.AST) -> set[str]:
    """Return each name that is given a value anywhere within a construct."""
    names = set()
    for each in ast.walk(node):
        match each:
            case ast.Name(name, ast.Store()) | ast.arg(name):
                names.add(name)
            case ast.FunctionDef(name) if each is not node:
                names.add(name)
    return names


def _holds(node: ast.AST, kind: type | UnionType) -> bool:
    return any(isinstance(each, kind) for each in ast.walk(node))
