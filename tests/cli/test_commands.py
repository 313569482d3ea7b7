import csv
import json
import os
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import tempsec_ref
from tempsec_ref import IdenticalItem, InputError, examples, load, save
from tempsec_ref.cli.commands import COMMANDS
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.display.summaries import show_proved
from tests.support import PROBLEMS, identical, modules_loaded_by, packing, tempsec, tempsec_json


def test_demo_fits_one_screen_and_shows_each_benchmark():
    lines = tempsec("demo").stdout.splitlines()
    assert len(lines) <= 24
    for name, found in tempsec_json("demo").items():
        row = next(line.split() for line in lines if line.startswith(name))
        assert row[-4:-1] == [
            found["value"],
            found["comparison"]["first_come"]["value"],
            found["comparison"]["optimum"]["lower"],
        ]


@pytest.mark.parametrize("name", examples())
def test_engines_print_the_same_result(name):
    found = tempsec_json("run", "-", stdin=Path(f"{name}.json").read_text("utf-8"))
    assert found == tempsec_json("run", f"{name}.json", "--engine", "literal")
    assert found["accepted"] == [each["id"] for each in found["decisions"] if each["accepted"]]
    assert all({"id", "tentative", "feasible"} <= each.keys() for each in found["decisions"])


def test_the_optimum_in_words_says_when_it_is_not_certified():
    save(packing((1, 0, {"cpu": 2}), (5, 0, {"cpu": 2}), (2, 0, {"cpu": 1})), "gap.json")
    whole, hurried = (tempsec("optimum", "gap.json", "--time-limit", it) for it in (600, 0))
    assert (whole.stdout.splitlines()[3].split()[-1], whole.stderr) == ("5", "")
    assert 'Best schedule found: "b"' in whole.stdout
    assert "(not certified)" in hurried.stdout
    assert "stopped early" in hurried.stderr


def test_an_empty_instance_has_an_empty_result():
    save(identical(), "empty.json")
    found = tempsec_json("run", "empty.json", "--compare", "--plot", "p.svg", "--csv", "d.csv")
    assert (found["accepted"], found["value"], found["decisions"]) == ([], "0", [])


def test_run_compares_explains_and_says_when_no_theorem_applies():
    outcome = tempsec("run", "consultants.json", "--compare", "--explain", "merger")
    assert "First come, first served" in outcome.stdout
    assert '"migration", "merger" would hold 2 slots, and the limit is 1' in outcome.stdout
    assert "Theorem 2 is vacuous" in outcome.stderr
    assert "from this project's own theorems" in outcome.stderr


@pytest.mark.parametrize("engine", ["online", "literal"])
def test_run_quotes_the_proved_guarantee(engine, monkeypatch):
    monkeypatch.setattr("tempsec_ref.runs.run.proved_for", lambda _: Fraction(1, 5))
    assert tempsec_json("run", "studio.json", "--engine", engine)["proved"] == "1/5"
    quoted = show_proved(Fraction(1, 5), examples()["studio"])
    assert quoted in tempsec("run", "studio.json", "--engine", engine).stdout


def test_parameters_replace_those_of_the_instance():
    def accepted(*arguments):
        return tempsec_json("run", *arguments)["accepted"]

    assert accepted("studio.json", "--alpha", "1/100") != accepted("studio.json")
    assert accepted("cluster.json", "--epsilon", "0.99") != accepted("cluster.json")


def test_optimum_gives_certified_bounds():
    found = tempsec_json("optimum", "cluster.json")
    for benchmark in (found["optimum"], found["relaxation"]):
        assert benchmark["certified"]
        assert benchmark["lower"] == benchmark["upper"]


def test_import_pipes_into_run():
    log = "id,arrival,duration,value\na,0,1,5\nb,4,2,7\n"
    instance = tempsec("import", "-", "--capacity", 1, stdin=log).stdout
    assert json.loads(instance)["gamma"] == "1/2"
    assert tempsec_json("run", "-", stdin=instance)["accepted"] == ["b"]


def test_ids_stay_text_in_terminal_table_and_figure():
    ids = ["=HYPERLINK(1)", "<script>&", r"$\frac$", "[bold]x[/]", "\x1b[2J"]
    items = [IdenticalItem(id=name, value=1, arrival=1) for name in ids]
    save(identical(capacity=9).model_copy(update={"items": items}), "odd.json")
    outcome = tempsec("run", "odd.json", "--csv", "out.csv", "--plot", "out.svg")
    assert "[bold]x[/]" in outcome.stdout
    assert "\x1b" not in outcome.stdout
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["id"] for row in csv.DictReader(file)] == [f"'{ids[0]}", *ids[1:]]
    texts = {element.text for element in ElementTree.parse("out.svg").iter()}
    assert {*ids[:4], "\\x1b[2J", "accepted (5)"} <= texts


def test_a_plot_copes_with_values_beyond_floats():
    save(packing(("1e400", 1, {"cpu": "1e-400"}), epsilon=0), "huge.json")
    assert tempsec("run", "huge.json", "--plot", "out.png").exit_code == 0
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


def test_bounds_marks_what_is_vacuous_or_hidden():
    output = tempsec("bounds", "--gamma", "1/100", "--capacity", 100).stdout
    assert all(part in output for part in ("vacuous", "premises fail", "O(1/B) of unknown size"))
    assert tempsec_json("bounds", "--gamma", "1/10")["upper_bound"] == "11/20"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run missing.json", "missing.json: cannot be read"),
        ("run .", "cannot be read"),
        ("run consultants.json --explain mergr", 'such as: "merger"'),
        ("run consultants.json --alpha 1/2", "--alpha does not apply"),
        ("run studio.json --alpha 0", '--alpha: "0" is out of range'),
        ("run studio.json --plot out.gif", ".svg, .png or .pdf"),
        ("run studio.json --csv -", "Name a file"),
        ("run studio.json -o no/out.json", "cannot be written"),
        ("run studio.json -o studio.json", "would be lost"),
        ("run studio.json --csv studio.json", "would be lost"),
        ("optimum studio.json -o ./studio.json", "would be lost"),
        ("import studio.json --capacity 1 -o studio.json", "would be lost"),
        ("run studio.json --profile int64", "there is no policy"),
        ("simulate --instance studio.json --problem packing", 'problem is "lengths"'),
        ("simulate --instance cluster.json --resources 2", "names its own"),
        ("simulate --problem packing --gamma 1", "--capacity: it is missing"),
        ("conform --max-items 2000001 -- true", "Lower --max-items"),
        ("run small.json", "B = 2 and d = 1"),
        ("import - --demand cpu", "Write it as cpu=8"),
        ("verify - -", "only once"),
        ("bounds --gamma 0", "--gamma"),
    ],
)
def test_bad_input_exits_2_with_a_remedy(arguments, message):
    save(packing((1, 0, {"cpu": 1})), "small.json")
    outcome = tempsec(*arguments.split())
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr
    assert load("studio.json") == examples()["studio"]


@pytest.mark.parametrize(
    "flags",
    [
        "-o new.svg --csv new.svg",
        "--csv new.svg --plot ./here/new.svg",
        "-o dangling --plot new.svg",
        "-o old.svg --plot twin.svg",
        "--csv alias",
        "-o here/studio.json",
    ],
)
def test_outputs_that_clash_are_refused_before_any_is_written(flags):
    Path("old.svg").write_text("earlier")
    Path("twin.svg").hardlink_to("old.svg")
    for link, target in {"here": ".", "dangling": "new.svg", "alias": "studio.json"}.items():
        Path(link).symlink_to(target)
    before = {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}
    outcome = tempsec("run", "studio.json", *flags.split())
    assert outcome.exit_code == 2
    assert "would be lost" in outcome.stderr
    assert {path: path.read_bytes() for path in Path().iterdir() if path.is_file()} == before


def test_a_redirected_stream_counts_as_its_file(monkeypatch):
    with Path("studio.json").open() as stdin, Path("out").open("w") as stdout:
        monkeypatch.setattr("sys.stdin", stdin)
        monkeypatch.setattr("sys.stdout", stdout)
        refuse_overwriting(["-", "cluster.json"], "-", os.devnull, os.devnull)
        for targets in (["studio.json"], ["cluster.json"], ["-", "out"]):
            with pytest.raises(InputError, match="would be lost"):
                refuse_overwriting(["-", "cluster.json"], *targets)


@pytest.mark.parametrize(
    "arguments", ["--help", "run consultants.json", "run studio.json --compare"]
)
def test_heavy_libraries_are_loaded_only_when_needed(arguments):
    loaded = modules_loaded_by(*arguments.split())
    assert "pydantic" in loaded
    assert loaded.isdisjoint({"cvxpy", "highspy", "numba", "numpy", "matplotlib"})


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_shows_no_value_for_a_flag(command):
    shown = tempsec(*command.split(), "--help").stdout
    assert "--help" in shown
    assert "bool" not in shown.lower()


def test_a_mistyped_command_gets_a_suggestion():
    assert "'optimum'" in tempsec("optimun").stderr


def test_an_exported_vector_runs_as_its_instance():
    tempsec("vectors", "-o", "exported")
    for problem in PROBLEMS:
        path = min(Path("exported/vectors", problem).iterdir())
        vector = json.loads(path.read_text("utf-8"))
        assert tempsec_json("run", path)["accepted"] == vector["accepted"]
    del vector["instance"]["gamma"]
    assert 'in "instance", field "gamma"' in tempsec("run", "-", stdin=json.dumps(vector)).stderr


def test_every_public_name_can_be_had_and_no_other():
    assert set(tempsec_ref.__all__) <= set(dir(tempsec_ref))
    assert all(getattr(tempsec_ref, name) for name in tempsec_ref.__all__)
    assert not hasattr(tempsec_ref, "simulation")
