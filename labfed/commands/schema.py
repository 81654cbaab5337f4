from pathlib import Path
from typing import Annotated

import typer

from labfed.commands import _options as options
from labfed.errors import InputError


def command(
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write it here, not to the screen.")] = None,
    force: options.Force = False,
) -> None:
    """Write the JSON Schema with which editors complete and check scenario files."""
    import json

    from labfed.scenario.schema import scenario_schema

    text = json.dumps(scenario_schema(), indent=1) + "\n"
    if out is None:
        print(text, end="")
        return
    try:
        with out.open("w" if force else "x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(f"{out}: this file exists. Choose another with --out, or replace it with --force.") from None
    except OSError as error:
        raise InputError(f"{out}: cannot write this file: {error.strerror}. Choose another with --out.") from None
