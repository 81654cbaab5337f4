"""The arguments that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from labfed.errors import InputError


class Deployment(StrEnum):
    inline = "inline"
    processes = "processes"


ScenarioName = Annotated[str, typer.Argument(metavar="SCENARIO", help="A scenario file, or a shipped scenario's name.")]
Out = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="The results folder. Default: a new one in results/.")
]
Seed = Annotated[int | None, typer.Option("--seed", metavar="N", help="Replaces the scenario's seed.")]
Replications = Annotated[int | None, typer.Option("--replications", metavar="N", help="How many replications to run.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", metavar="N", min=1, help="Inline replications at once. Default: one a core.")
]
Cluster = Annotated[
    str | None, typer.Option("--cluster", metavar="ADDRESS", help="Run replications on this Dask scheduler.")
]
Deploy = Annotated[
    Deployment | None, typer.Option("--deploy", help="One process for a replication, or one for each federate.")
]
Use = Annotated[list[str] | None, typer.Option("--use", metavar="FEDERATE=coarse|detailed", help="Swap a lab's level.")]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="dotted.key=value", help="Change one value of the scenario.")
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Do not draw report.html.")]
Details = Annotated[
    bool, typer.Option("--details", help="On a terminal too, print every stage, role, machine and test.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]


def check_cluster(cluster: str | None, deploy: Deployment | None) -> None:
    if cluster and deploy == Deployment.processes:
        raise InputError("--cluster runs each replication inline on one worker. Leave out --deploy processes.")
