"""What users' programs rely on. A line of public_surface.txt may never go; what is new must be added to it."""

import inspect
import re
from enum import EnumType
from pathlib import Path
from typing import get_args, get_type_hints

import typer

import labfed
from labfed.cli import application

PINNED = Path(__file__).with_name("public_surface.txt")
SHORT = {"warm_up": 0, "duration": "1 day", "follow_up": 0}
# What may be used of each kind of object. Its other members are the machinery behind it.
MEMBERS = {
    "Results": "folder manifest summary tables value warnings",
    "Results.tables": "scan",
    "StudyResults": "comparison difference figures folder manifest summary variant warnings",
    "Scenario": "changed name to_yaml",
    "Presentation": "between_stages charts headlines is_transport labels moves operators own_work_ends parameters "
    "stages targets",
    "HourlyChart": "table time title value",
    "Histogram": "axis band_label band_minutes max_minutes minus of table time title value",
    "TimeUseChart": "table title what who",
    "Moves": "table waiting who",
    "Specimen": "add_wait attributes collected enter id lab leave number origin outcome priority rank route site "
    "source tests urgent",
    "Batching": "max max_wait min wait_for_next",
    "Unit.batcher()": "join",
    "Unit.batcher().join()": "cancel",
    "Unit": "Parameters batcher chance clock collect draw environment hand_on name now on_result parameters pathway "
    "promise receive records resource set_up staff streams workers",
    "Unit.records": "metric table warn",
    "Unit.records.metric()": "add",
    "Unit.records.table()": "append extend",
    "Unit.staff()": "work",
    "Unit.staff().work()": "cancel",
    "Unit.streams": "generator",
    "Unit.workers()": "work",
    "ControlUnit": "__init__ assess children control custom dispatch engine entities expired name owns parent receive "
    "replace requests send",
    "ControlUnit.requests": "heads",
    "ControlUnit.receive(delegate)": "content kind receiver sender",
    "Engine": "__init__ file finish interrupt join leave now run schedule set_timer start trace wake withdraw",
    "Engine.on_spell(spell)": "activity end entity outcome start",
    "Engine.start()": "end entities kind request start",
    "Engine.trace[]": "event kind rule time unit who",
    "Entity": "__init__ activity doing free name place",
    "Request": "__init__ by completion done duration expires filed group kind priority remaining",
}


def arguments(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def objects(run, study):
    """One of each kind in MEMBERS, got as a user's program gets it."""
    scenario = labfed.load_scenario("lcms-bench")
    unit = labfed.Unit(labfed.UnitParameters(), scenario.setting("chemistry", 1))
    rules, entity, spells = labfed.ControlUnit("rules", [labfed.ControlUnit("child")]), labfed.Entity("porter"), []
    engine = labfed.Engine(rules, trace=True, on_spell=spells.append)
    engine.finish(activity := engine.start("walk", entity))
    rules.send(rules.children[0], "news")
    return {
        "Results": run,
        "Results.tables": run.tables,
        "StudyResults": study,
        "Scenario": scenario,
        "Presentation": labfed.Presentation(labfed.UnitParameters()),
        "HourlyChart": labfed.HourlyChart(title="", table="", time="", value=""),
        "Histogram": labfed.Histogram(title="", table="", time="", value=""),
        "TimeUseChart": labfed.TimeUseChart(title="", table="", who="", what=""),
        "Moves": labfed.Moves(table="", who=""),
        "Specimen": unit.collect("ward", 1),
        "Unit": unit,
        "Unit.batcher()": (loads := unit.batcher(unit.resource("oven", 1), labfed.Batching(), run=1000)),
        "Unit.batcher().join()": loads.join(unit.collect("ward", 2)),
        "Batching": labfed.Batching(),
        "Unit.records": unit.records,
        "Unit.records.metric()": unit.records.metric("recuts", "count"),
        "Unit.records.table()": unit.records.table("recuts", specimen="text"),
        "Unit.staff()": unit.staff("clerk", 2),
        "Unit.staff().work()": unit.workers("clerk").work(1000),
        "Unit.streams": unit.streams,
        "Unit.workers()": unit.workers("clerk", "clerk"),
        "ControlUnit": rules,
        "ControlUnit.requests": rules.requests,
        "ControlUnit.receive(delegate)": rules.downward[0],
        "Engine": engine,
        "Engine.on_spell(spell)": spells[0],
        "Engine.start()": activity,
        "Engine.trace[]": engine.trace[0],
        "Entity": entity,
        "Request": labfed.Request("walk"),
    }


def python_names(run, study):
    for name in labfed.__all__:
        thing = getattr(labfed, name)
        yield name + (arguments(thing) if inspect.isfunction(thing) else "")
    made = objects(run, study)
    for name, members in MEMBERS.items():
        for member in members.split():
            getattr(made[name], member)
            method = getattr(type(made[name]), member, None)
            yield f"{name}.{member}" + (arguments(method) if inspect.isfunction(method) else "")


def commands():
    root = typer.main.get_command(application())
    for name, command in {"": root, **root.commands}.items():
        places = [each for each in command.params if each.param_type_name == "argument"]
        yield " ".join(["labfed", name, *(each.name.upper() for each in places)]).replace("  ", " ").strip()
        for option in (each for each in command.params if each not in places):
            yield from (f"labfed {name} {flag}".replace("  ", " ") for flag in option.opts)
    for command in application().registered_commands:
        for option, hint in get_type_hints(command.callback).items():
            for kind in (hint, *get_args(hint)):
                if isinstance(kind, EnumType):
                    yield from (f"labfed {command.name} --{option} {choice.value}" for choice in kind)


def results():
    run = labfed.run("hospital", changes=SHORT, replications=1, deploy="inline")
    study = labfed.run_study(
        {"scenario": "lcms-bench", "variants": {"more": {"scale_demand": 2}}}, changes=SHORT, replications=2, jobs=1
    )
    return run, study


def columns(run, study):
    others = ("patient-transit", "cytology", Path(__file__).parent / "formats" / "1" / "hot-start.yaml")
    runs = [*(labfed.run(scenario, changes=SHORT, replications=1) for scenario in others), run]
    tables = {f"{name}.parquet": each.tables[name] for each in runs for name in each.tables}
    tables |= {"summary.csv": run.summary, "study comparison.csv": study.comparison, "study summary.csv": study.summary}
    for file, table in tables.items():
        yield from (f"{file}: {column} {kind.base_type()}" for column, kind in table.schema.items())
    yield from (f"summary.csv metric: {metric}" for each in runs for metric in each.summary["metric"])
    yield from (f"manifest.json: {key}" for key in run.manifest)
    yield from (f"study manifest.json: {key}" for key in study.manifest)


def surface():
    stored = results()
    return {*python_names(*stored), *commands(), *columns(*stored)}


def earlier_forms(line):
    """A function may gain optional arguments at the end, since every call that worked still does."""
    while found := re.fullmatch(r"(.*), \w+=[^,]*\)", line):
        yield (line := found[1] + ")")


def test_the_public_surface_is_as_pinned():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), surface()
    still_works = present.union(*map(earlier_forms, present))
    assert sorted(pinned - still_works) == [], "this breaks users' programs"
    assert sorted(present - pinned) == [], "add these lines to public_surface.txt"
