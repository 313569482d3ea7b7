"""`run --compare` with a policy of the user's."""

import json

import jsonschema

from tests.experiments.policies.test_policies import EXAMPLE, OUTSIDE
from tests.support import ROOT, tempsec, tempsec_json


def test_a_policy_joins_the_comparison_under_the_ids_of_the_file():
    found = tempsec_json("run", "studio.json", "--compare", "--", *OUTSIDE, "first come")
    assert found["comparison"]["policy"] == found["comparison"]["first_come"]
    jsonschema.validate(found, json.loads((ROOT / "spec/schemas/result.schema.json").read_bytes()))
    lines = tempsec("run", "studio.json", "--compare", "--", *EXAMPLE).stdout.splitlines()
    names = ("Algorithm 3  ", "The policy  ")
    paper, policy = (line.split()[2:] for line in lines if line.startswith(names))
    assert paper == policy


def test_an_overload_fails_the_run():
    outcome = tempsec("run", "studio.json", "--compare", "--", *OUTSIDE, "everything")
    assert (outcome.exit_code, "Overload in the instance" in outcome.stdout) == (1, True)


def test_a_second_file_is_not_taken_for_a_policy():
    outcome = tempsec("run", "studio.json", "studio.json")
    assert (outcome.exit_code, "add --compare" in outcome.stderr) == (2, True)
