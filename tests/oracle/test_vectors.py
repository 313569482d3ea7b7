import json
import re
import subprocess
from collections import Counter
from itertools import chain

import pytest
from jsonschema import Draft202012Validator

from spec.generate import FOLDER, schema_texts, vector_text
from tempsec_ref import examples, save
from tempsec_ref.oracle.protocol.messages import arrival_message, start_message
from tempsec_ref.oracle.vectors import vector_document, vectors
from tests.oracle.programs import PYTHON
from tests.support import EXTENSIONS, PROBLEMS, lengths, tempsec_json

STALE = "run: python -m spec.generate"


@pytest.mark.parametrize("problem", PROBLEMS)
def test_vectors_are_what_the_reference_gives(problem):
    is_current = (FOLDER / "vectors" / f"{problem}.jsonl").read_text("utf-8") == vector_text(
        problem
    )
    assert is_current, STALE


def test_schemas_are_what_the_models_give():
    stored = {path.name: path.read_text("utf-8") for path in (FOLDER / "schemas").iterdir()}
    assert stored == schema_texts(), STALE


def test_vectors_are_many_distinct_and_annotated():
    every = list(vectors())
    assert (
        len({each.name for each in every}) == len({each.instance for each in every}) == len(every)
    )
    assert min(Counter(each.instance.problem for each in every).values()) >= 50
    assert all(each.catches for each in every)
    assert set(EXTENSIONS) <= set(chain.from_iterable(each.tags for each in every))
    assert {each.instance.problem for each in every if len(each.decisions) >= 200} == set(PROBLEMS)


def test_what_the_commands_write_fits_the_exported_schemas(tmp_path):
    count = tempsec_json("vectors", "-o", tmp_path)["vectors"]

    def schema(name):
        text = (tmp_path / "schemas" / f"{name}.schema.json").read_text("utf-8")
        Draft202012Validator.check_schema(json.loads(text))
        return Draft202012Validator(json.loads(text))

    exported, validator = sorted((tmp_path / "vectors").rglob("*.json")), schema("vector")
    assert len(exported) == count
    for path in exported[::5]:
        validator.validate(json.loads(path.read_text("utf-8")))
    for instance in examples().values():
        save(instance, path := tmp_path / "instance.json")
        document = json.loads(path.read_text("utf-8"))
        schema("instance").validate(document)
        assert not schema("instance").is_valid({**document, "gamma": "wide"})
        schema("result").validate(tempsec_json("run", path, "--certificates"))
        schema("result").validate(
            tempsec_json("run", path, "--compare", "--explain", instance.items[0].id)
        )
        schema("optimum").validate(tempsec_json("optimum", path, "--certificates"))


def test_an_exported_vector_is_an_instance_and_a_result(tmp_path):
    vector = next(each for each in vectors() if each.name == "packing/last-of-many-options")
    (path := tmp_path / "vector.json").write_text(json.dumps(vector_document(vector)))
    assert tempsec_json("verify", path, path)["passed"]
    assert tempsec_json("conform", "--replay", path, "--", *PYTHON)["passed"]


def test_the_exchanges_in_the_specification_are_right():
    text = (FOLDER / "README.md").read_text("utf-8")
    sent, answers = (re.findall(rf"(?m)^{mark} (\{{.*)$", text) for mark in "><")
    replies = subprocess.run(
        PYTHON, input="\n".join(sent), capture_output=True, text=True, check=True
    )
    assert replies.stdout.splitlines() == answers != []


def test_the_exchange_in_ticks_is_what_is_sent():
    instance = lengths((7, "1/3", "1/8", 5), capacity=2)
    item = instance.items[0].model_copy(update={"id": "x"})
    sent = start_message(instance, "int64") + arrival_message(item, "int64", 24)
    shown = re.findall(r"(?m)^>> (.*)$", (FOLDER / "README.md").read_text("utf-8"))
    assert shown == sent.decode().splitlines()
