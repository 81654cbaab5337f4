"""What users' programs rely on. A line of public_surface.txt may never go; what is new must be added to it."""

import inspect
from pathlib import Path

import typer

import labfed
from labfed.cli import application

PINNED = Path(__file__).with_name("public_surface.txt")
# The rest of these classes' members are the machinery behind them.
MEMBERS = {
    "Results": "summary value warnings",
    "Scenario": "changed name to_yaml",
    "Specimen": "enter lab leave urgent",
    "StudyResults": "comparison difference figures summary variant warnings",
    "Unit": "chance collect draw environment hand_on now on_result pathway promise receive resource set_up staff "
    "workers",
}


def arguments(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def python_names():
    for name in labfed.__all__:
        thing = getattr(labfed, name)
        yield name + (arguments(thing) if inspect.isfunction(thing) else "")
        if inspect.isclass(thing) and thing.__module__.startswith("adapters.hccm"):
            members = ["__init__", *(member for member in dir(thing) if not member.startswith("_"))]
        else:
            members = MEMBERS.get(name, "").split()
        for member in members:
            value = (
                inspect.getattr_static(thing, member, None)
                if member not in MEMBERS.get(name, "")
                else getattr(thing, member)
            )
            yield f"{name}.{member}" + (arguments(value) if inspect.isfunction(value) else "")


def commands():
    root = typer.main.get_command(application())
    for name, command in {"": root, **root.commands}.items():
        places = [each for each in command.params if each.param_type_name == "argument"]
        yield " ".join(["labfed", name, *(each.name.upper() for each in places)]).replace("  ", " ").strip()
        for option in (each for each in command.params if each not in places):
            yield from (f"labfed {name} {flag}".replace("  ", " ") for flag in option.opts)


def columns():
    short = {"warm_up": 0, "duration": "1 day", "follow_up": 0}
    run = labfed.run("hospital", changes=short, replications=1, deploy="inline")
    study = labfed.run_study(
        {"scenario": "lcms-bench", "variants": {"more": {"scale_demand": 2}}}, changes=short, replications=2, jobs=1
    )
    tables = {f"{name}.parquet": run.tables[name] for name in run.tables}
    tables |= {"summary.csv": run.summary, "study comparison.csv": study.comparison, "study summary.csv": study.summary}
    for file, table in tables.items():
        yield from (f"{file}: {column} {kind.base_type()}" for column, kind in table.schema.items())
    yield from (f"manifest.json: {key}" for key in run.manifest)
    yield from (f"study manifest.json: {key}" for key in study.manifest)


def surface():
    return {*python_names(), *commands(), *columns()}


def test_the_public_surface_is_as_pinned():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), surface()
    assert sorted(pinned - present) == [], "this breaks users' programs"
    assert sorted(present - pinned) == [], "add these lines to public_surface.txt"
