import re


def test_check_gives_routes_rates_and_loads_without_the_heavy_libraries(write, cli):
    done = cli("check", "queue.yaml", PYTHONPROFILEIMPORTTIME="1")
    assert re.search(r"routine +wards → lab +1,008", done.stdout)
    # Nine an hour, for ten minutes each, on three analysers.
    assert re.search(r"lab +analyser +252 +504 +50%", done.stdout)
    assert "overloaded" not in done.stdout
    assert not re.search(r"\| +(polars|scipy|mesa)$", done.stderr, re.MULTILINE)


def test_check_names_the_variants_that_are_overloaded(write, cli):
    done = cli("check", write("grid: {scale_demand: [1.5, 3]}"))
    assert done.returncode == 0
    assert re.search(r"scale_demand=1.5 +lab: analyser +75%", done.stdout)
    assert re.findall("Warning: (.*) is overloaded", done.stdout) == ["scale_demand=3: lab: analyser"]
