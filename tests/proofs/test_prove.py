"""`python -m spec.prove` fails when it should. That it passes is a step of .ci/run."""

import ast
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

from spec.prove.assumptions import check_assumptions, holes_in, results_in
from spec.prove.build import PACKAGES, FailedError
from spec.prove.guarantees import check_guarantees
from spec.prove.replay import check_vectors
from spec.reference import PROOFS, STATEMENT_FILES, translation
from spec.statements import PROVED
from tempsec_ref.guarantees import bounds, proved
from tempsec_ref.oracle.vectors import vectors
from tests.support import ROOT

SOURCES = sorted(set(re.findall(r"\(\* (tempsec_ref[.a-z_]+)\.\w", translation())))
OFF_BY_ONE = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
REVERSED = {ast.Gt: ast.Lt}


def edits():
    """Yield each module with one comparison changed, or one test of feasibility dropped."""
    for module in SOURCES:
        path = f"{module.replace('.', '/')}.py"
        tree = ast.parse((ROOT / path).read_text("utf-8"))
        for node in ast.walk(tree):
            match node:
                case ast.Compare(ops=[old]):
                    field = "ops"
                    changes = [
                        [new[type(old)]()] for new in (OFF_BY_ONE, REVERSED) if type(old) in new
                    ]
                case ast.If(test=ast.Call(ast.Name("is_feasible"))):
                    field, changes = "test", [ast.Constant(True)]
                case _:
                    continue
            original = getattr(node, field)
            for change in changes:
                setattr(node, field, change)
                name = f"{module.rpartition('.')[2]}: {ast.unparse(node).splitlines()[0]}"
                yield pytest.param(path, ast.unparse(tree), id=name)
            setattr(node, field, original)


def prove(*arguments, cwd=ROOT, **environment):
    command = [sys.executable, "-m", "spec.prove", *arguments]
    return subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, check=False
    )


@pytest.mark.slow
@pytest.mark.parametrize(("path", "edited"), list(edits()))
def test_an_edit_to_the_python_breaks_a_proof(path, edited, build, tmp_path):
    for folder in ("spec", "tempsec_ref"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    (tmp_path / path).write_text(edited, "utf-8")
    finished = prove("--keep", build.folder.parent, cwd=tmp_path)
    assert finished.returncode == 1
    assert re.search(r'File "./invariants/\w+\.v", line', finished.stderr), finished.stderr


def test_there_are_edits_of_each_kind():
    names = [edit.id for edit in edits()]
    assert sum(name.endswith("if True:") for name in names) == 3
    assert {"ranking: first.value < second.value", "packing: item.coin <= total"} <= set(names)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [("(ours < theirs)", "(ours > theirs)"), ("scale * size / gamma", "scale * size")],
)
def test_a_wrong_translation_departs_from_the_vectors(old, new, build):
    build.compile(translation().replace(old, new), "replay/Extract.vo")
    with pytest.raises(FailedError, match="departs from the vectors"):
        check_vectors(build, [each for each in vectors() if len(each.decisions) < 10])


@pytest.mark.slow
def test_an_assumption_is_found(build):
    build.compile(translation(), "base/Rationals.vo")
    with pytest.raises(FailedError, match="classic"):
        check_assumptions(build, ["Coq.Logic.Classical_Prop"], ["NNPP"])
    check_assumptions(build, ["Tempsec.base.Rationals"], ["Operations.addC"])


@pytest.mark.slow
@pytest.mark.parametrize("ratio", ["erlang_ratio", "lengths_ratio", "packing_ratio"])
def test_a_guarantee_above_its_theorem_is_found(ratio, build, monkeypatch):
    build.compile(
        translation(), *(f"{path.relative_to(PROOFS)}o" for path in PROOFS.rglob("*Bounds.v"))
    )
    true = getattr(proved, ratio)
    monkeypatch.setattr(proved, ratio, lambda *given: true(*given) + Fraction(2, 10**9))
    monkeypatch.setattr(
        bounds, "proved_ratio", proved.proved_ratio.__wrapped__
    )  # without the cache
    with pytest.raises(FailedError, match="more than Coq"):
        check_guarantees(build, [bounds.bounds("1/100", 200)])


def test_a_hole_is_found_with_its_line(tmp_path):
    draft = tmp_path / "Draft.v"
    draft.write_text("(* We\n admit items. *)\nLemma x : False.\nAdmitted.\nAxiom y : False.\n")
    assert [re.search(r"line \d", hole)[0] for hole in holes_in([draft])] == ["line 4", "line 5"]
    assert list(holes_in(PROOFS.rglob("*.v"))) == []


def test_without_coq_it_says_how_to_install_it(tmp_path):
    finished = prove(PATH=str(tmp_path))
    assert (finished.returncode, finished.stderr.splitlines()[-1]) == (
        3,
        f"apt-get install --no-install-recommends {PACKAGES}",
    )


def test_the_claims_table_lists_exactly_the_theorems():
    listed = [name for proofs in PROVED.values() for proof in proofs for name in proof.theorems]
    assert set(listed) == {name for path in STATEMENT_FILES for name in results_in(path)}
