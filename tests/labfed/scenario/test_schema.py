import json

import jsonschema
import pytest

from labfed.reading import shipped
from labfed.reading.yaml_text import parse
from labfed.scenario.schema import scenario_schema


@pytest.fixture(scope="module")
def validator():
    schema = scenario_schema()
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def as_written(name):
    file = shipped.find(name)
    return parse(file.read_text(encoding="utf-8"), file.name, file.parent)[0]


@pytest.mark.parametrize("name", shipped.names())
def test_shipped_scenarios_pass(validator, name):
    errors = [jsonschema.exceptions.best_match([error]) for error in validator.iter_errors(as_written(name))]
    assert [(error.json_path, error.message[:200]) for error in errors] == []


def test_a_misspelt_key_of_a_unit_fails(validator):
    scenario = {"federates": {"wards": {"unit": "source", "streams": {"blood": {"rate": "1/h"}}}}}
    assert validator.is_valid(scenario)
    scenario["federates"]["wards"]["streams"]["blood"]["rtae"] = "1/h"
    assert not validator.is_valid(scenario)


def test_the_command_writes_it_once(cli, tmp_path):
    assert cli("schema", "--out", "schema.json").returncode == 0
    assert json.loads((tmp_path / "schema.json").read_text())["title"] == "labfed scenario"
    assert cli("schema", "--out", "schema.json").returncode == 2
