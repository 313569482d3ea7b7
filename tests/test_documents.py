"""The documents say what the project does."""

import doctest
import re
import shutil
import subprocess
import sys
import tomllib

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
    ROOT / "spec" / "proofs" / "README.md",
]


def text_of(name):
    return (ROOT / name).read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text_of(name))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(target))
            assert anchor in [each.lower().replace(" ", "-").strip("`") for each in headings]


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


LIMIT_ROWS = {
    "A file, standard input": ["MAX_FILE_BYTES"],
    "Items in an instance": ["MAX_ITEMS"],
    "Values in a JSON file": ["MAX_JSON_VALUES"],
    "Lists and objects": ["MAX_JSON_CONTAINERS"],
    "Nesting in JSON": ["MAX_NESTING"],
    "Digits in a numerator": ["MAX_DIGITS"],
    "The same in a result": ["MAX_COMPUTED_DIGITS"],
    "Digits in the common denominator": ["MAX_DENOMINATOR_DIGITS"],
    "The same for the values": ["MAX_PACKING_DENOMINATOR_DIGITS"],
    "Cells in a log": ["MAX_CELLS"],
    "Characters in a cell": ["MAX_CELL_CHARACTERS"],
    "A workbook, unpacked": ["MAX_WORKBOOK_BYTES"],
    "A workbook that unpacks": ["MAX_WORKBOOK_EXPANSION"],
    "A program's answer": ["MAX_LINE_BYTES"],
    "Items in a simulation": ["MAX_SIMULATED_ITEMS", "MAX_ITEMS"],
    "Trials in a simulation": ["MAX_TRIALS"],
}


def test_each_row_of_the_limits_has_the_number_in_force():
    in_force = {
        name: limit >> 20 if name.endswith("BYTES") else limit
        for name, limit in {**vars(limits), **vars(numbers)}.items()
        if name.startswith("MAX_")
    }
    assert {name for names in LIMIT_ROWS.values() for name in names} == in_force.keys()
    rows = re.findall(r"(?m)^\| (.*) \| (.*\d.*) \|$", text_of("docs/limits.md"))
    stated = {
        next(start for start in LIMIT_ROWS if what.startswith(start)): re.findall(
            r"\d[\d,]*", limit
        )
        for what, limit in rows
    }
    assert stated == {
        start: [f"{in_force[name]:,}" for name in names] for start, names in LIMIT_ROWS.items()
    }


@pytest.mark.parametrize(("module", "page"), [(tempsec_ref, "running"), (invariants, "testing")])
def test_every_public_function_is_named(module, page):
    missing = [
        name
        for name in module.__all__
        if name.islower() and f"`{name}`" not in text_of(f"docs/{page}.md")
    ]
    assert missing == []


MANUAL = [page for page in PAGES if not page.is_relative_to(ROOT / "spec")]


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


def test_the_version_is_that_of_the_distribution():
    assert tempsec_ref.__version__ == tomllib.loads(text_of("pyproject.toml"))["project"]["version"]


def test_the_folders_of_the_tests_mirror_those_of_the_package():
    def folders(root):
        return {path.parent.relative_to(root).as_posix() for path in root.rglob("__init__.py")}

    further = {"benchmarks", "claims", "proofs", "oracle/programs"}
    assert folders(ROOT / "tests") == folders(ROOT / "tempsec_ref") | further
