"""The documents say what the project does."""

import doctest
import re
import shutil
import subprocess
import sys

import pytest

import tempsec_ref
from tempsec_ref import invariants
from tempsec_ref.formats import limits
from tempsec_ref.model import numbers
from tests.support import ROOT

PAGES = [
    ROOT / "README.md",
    *sorted((ROOT / "docs").glob("*.md")),
    *sorted((ROOT / "spec").glob("*.md")),
]


def text_of(name):
    return (ROOT / name).read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text_of(name))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(target))
            assert anchor in [each.lower().replace(" ", "-") for each in headings]


def test_ci_runs_the_test_command_of_the_readme():
    assert blocks("README.md", "sh")[1].strip() in text_of(".ci/run")


def test_the_claims_table_is_current_and_complete():
    command = [sys.executable, "-m", "spec.claims", "--check"]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stderr
    assert "not checked" not in text_of("spec/claims.md")


def test_each_erratum_names_a_witness_and_each_witness_an_erratum():
    witnesses = re.findall(r"def (test_\w+)", text_of("tests/claims/test_errata.py"))
    assert sorted(re.findall(r"`(test_\w+)`", text_of("spec/errata.md"))) == sorted(witnesses)


def test_the_limits_are_those_in_force():
    page = text_of("docs/limits.md")
    for name, limit in {**vars(limits), **vars(numbers)}.items():
        if name.startswith("MAX_"):
            assert (f"{limit >> 20} MiB" if name.endswith("BYTES") else f" {limit:,}") in page, name


@pytest.mark.parametrize(("module", "page"), [(tempsec_ref, "running"), (invariants, "testing")])
def test_every_public_function_is_named(module, page):
    missing = [
        name
        for name in module.__all__
        if name.islower() and f"`{name}" not in text_of(f"docs/{page}.md")
    ]
    assert missing == []


MANUAL = [page for page in PAGES if page.parent.name != "spec"]


@pytest.mark.parametrize(
    "page", [page for page in MANUAL if blocks(page, "pycon")], ids=lambda page: page.name
)
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (found.failed, found.attempted > 0) == (0, True)


@pytest.mark.slow
@pytest.mark.parametrize("plugins", ["", "pydantic.mypy"])
def test_the_python_examples_pass_mypy_as_a_users_programs(plugins, tmp_path):
    for page in MANUAL:
        session = doctest.DocTestParser().get_examples(text_of(page))
        programs = ["".join(each.source for each in session), *blocks(page, "python")]
        for number, program in enumerate(filter(None, programs)):
            (tmp_path / f"{page.stem}_{number}.py").write_text(program, "utf-8")
    shutil.copy(ROOT / "tests" / "users_program.py", tmp_path)
    (tmp_path / "mypy.ini").write_text(f"[mypy]\nplugins = {plugins}")
    command = [sys.executable, "-m", "mypy", "--strict", "."]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stdout


@pytest.mark.parametrize("path", sorted(ROOT.glob("spec/schemas/*")), ids=lambda path: path.name)
def test_schemas_keep_to_what_strict_validators_take(path):
    """CI also compiles them with Ajv."""
    assert not re.search(r'"discriminator"|"type": \[', text_of(path))


def test_the_example_test_file_passes(tmp_path):
    (tmp_path / "test_mine.py").write_text(*blocks("docs/testing.md", "python"))
    command = [sys.executable, "-m", "pytest", "-q"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "3 passed" in finished.stdout
