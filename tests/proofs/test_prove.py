"""`python -m spec.prove` fails when it should. That it passes is a step of .ci/run."""

import os
import re
import subprocess
import sys
from fractions import Fraction

import pytest

from spec.prove.assumptions import check_assumptions, holes_in, results_in
from spec.prove.build import PACKAGES, FailedError
from spec.prove.guarantees import check_guarantees
from spec.prove.questions import questions_on
from spec.prove.replay import replay
from spec.reference import PROOFS, STATEMENT_FILES, translation
from spec.statements import PROVED
from tempsec_ref.guarantees import bounds, proved
from tempsec_ref.oracle.vectors import vectors
from tests.support import ROOT


def prove(*arguments, cwd=ROOT, **environment):
    command = [sys.executable, "-m", "spec.prove", *arguments]
    return subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, check=False
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "old", "new"),
    [
        ("Reference", "(ours < theirs)", "(ours > theirs)"),
        ("Reference", "scale * size / gamma", "scale * size"),
        ("Engine", "ahead < cutoff", "ahead <= cutoff"),
        ("Checkers", "sign < 0", "false"),
        ("Checkers", "(Setting.half_open setting)", "true"),
    ],
)
def test_a_wrong_translation_departs_from_the_python(module, old, new, build):
    modules = translation()
    build.compile(modules | {module: modules[module].replace(old, new)}, "replay/Extract.vo")
    short = [each for each in vectors() if len(each.decisions) < 10]
    with pytest.raises(FailedError, match="departs from the Python"):
        replay(build, list(questions_on(short)))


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
