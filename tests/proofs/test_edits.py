"""A comparison that is flipped in `proved/` breaks a proof, or is proved to change nothing."""

import ast
import json
import shutil
import subprocess
import sys

import pytest

from spec.prove.build import FailedError
from tests.support import IS_DEEP, ROOT

OFF_BY_ONE = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
REVERSED = {ast.Gt: ast.Lt, ast.Lt: ast.Gt, ast.GtE: ast.LtE, ast.LtE: ast.GtE}
OPPOSITE = {ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
ONLY_FOR_SPEED = ("tally: len(recent) ", "tally: len(block.entries) ")
"""These decide when to merge. The theorems hold of the edited code too."""

NOT_TRANSLATED = ("tally: entry <= limit", "tally: entry > limit")
"""Tuples have only `<`, so the translator refuses these."""

TRANSLATE = "import json, spec.reference as it; print(json.dumps(it.translation()))"


def changes_to(node):
    """Yield each edit of an expression, and whether only a deep run tries it."""
    match node:
        case ast.Compare(ops=[ast.In()]):
            yield ast.UnaryOp(ast.Not(), node), True
        case ast.Compare(left, [old], right):
            for table in (OFF_BY_ONE, REVERSED, OPPOSITE):
                if new := table.get(type(old)):
                    yield ast.Compare(left, [new()], right), table is not OFF_BY_ONE
        case ast.Call(ast.Name("is_feasible" | "fits")):
            yield ast.Constant(True), False


def edits():
    """Yield each module with one comparison changed, or one test of feasibility dropped."""
    for path in sorted((ROOT / "tempsec_ref" / "proved").rglob("*.py")):
        source = path.read_bytes()
        starts = [0, *(place + 1 for place, byte in enumerate(source) if byte == ord("\n"))]
        for node in ast.walk(ast.parse(source)):
            for change, is_deep in changes_to(node):
                start = starts[node.lineno - 1] + node.col_offset
                end = starts[node.end_lineno - 1] + node.end_col_offset
                edited = source[:start] + f"({ast.unparse(change)})".encode() + source[end:]
                name = f"{path.stem}: {ast.unparse(change)}"
                yield name, path.relative_to(ROOT), edited, is_deep


TRIED = [
    pytest.param(name, path, edited, id=name)
    for name, path, edited, is_deep in edits()
    if IS_DEEP or not is_deep
]


def proofs_of(path):
    """Name the proofs that speak of a module, which spares rebuilding the others."""
    if "checkers" in path.parts:
        # A checker that passes nothing is sound, so only its examples can tell.
        theorems = "Range" if path.stem == "optimum" else "Programs"
        return [f"checkers/{theorems}.vo", "checkers/ExamplesCheckers.vo"]
    is_reference = "reference" in path.parts or path.stem == "feasibility"
    return ["Statements.vo"] if is_reference or path.stem == "contracts" else ["engine/Steps.vo"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "path", "edited"), TRIED)
def test_an_edit_breaks_a_proof_unless_it_bears_only_on_speed(name, path, edited, build, tmp_path):
    for folder in ("spec", "tempsec_ref"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    (tmp_path / path).write_bytes(edited)
    command = [sys.executable, "-c", TRANSLATE]
    translated = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    def prove():
        for target in proofs_of(path):
            build.compile(json.loads(translated.stdout), target)

    if name in NOT_TRANSLATED:
        assert "has no translation" in translated.stderr
    elif name.startswith(ONLY_FOR_SPEED):
        prove()
    else:
        with pytest.raises(
            FailedError, match=r'File "./(invariants|engine|checkers)/\w+\.v", line'
        ):
            prove()


def test_there_are_edits_of_each_kind():
    names = [name for name, *_ in edits()]
    assert sum(name.endswith(": True") for name in names) == 6
    assert {
        "ranking: first.value < second.value",
        "slots: ahead <= cutoff",
        "lp: sign == 0",
    } <= set(names)
