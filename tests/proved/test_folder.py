"""The folder's name is true: all in it is translated, and it stands on its own."""

import ast
import sys

from spec.reference import translation
from tests.support import ROOT

SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in sorted((ROOT / "tempsec_ref" / "proved").rglob("*.py"))
}


def functions_in(node, prefix):
    """Name each function that is not part of another, wherever it is hidden."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda):
            yield f"{prefix}.{getattr(child, 'name', '<lambda>')}"
        elif isinstance(child, ast.ClassDef):
            yield from functions_in(child, f"{prefix}.{child.name}")
        else:
            yield from functions_in(child, prefix)


def test_every_function_is_translated():
    translated = "".join(translation().values())
    names = [name for module, tree in SOURCES.items() for name in functions_in(tree, module)]
    assert "tempsec_ref.proved.contracts.Setting.covers" in names
    assert [name for name in names if f"(* {name} *)" not in translated] == []


def test_it_imports_only_the_standard_library():
    imported = {
        node.module if isinstance(node, ast.ImportFrom) else alias.name
        for tree in SOURCES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    assert "fractions" in imported
    outside = {name for name in imported if name.partition(".")[0] not in sys.stdlib_module_names}
    assert outside - SOURCES.keys() == set()
