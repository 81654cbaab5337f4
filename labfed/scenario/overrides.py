"""What the command line changes in a scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

from labfed.errors import InputError
from labfed.reading.document import Document, read_named
from labfed.scenario.scenario import Scenario
from units.parameters.base import unknown


@dataclass(frozen=True)
class Overrides:
    """The options `--seed`, `--replications`, `--deploy`, `--use` and `--set`, as they were typed."""

    seed: int | None = None
    replications: int | None = None
    deploy: str | None = None
    use: Sequence[str] = ()
    settings: Sequence[str] = ()

    def load(self, source: str) -> Scenario:
        """The scenario of a file or a shipped name, with these changes."""
        return Scenario(self.applied(read_named(source)))

    def applied(self, document: Document) -> Document:
        """A changed copy. The named options win over `--set`."""
        for setting in self.settings:
            document = document.with_setting(setting)
        for key in ("seed", "replications", "deploy"):
            if (value := getattr(self, key)) is not None:
                document = document.with_value(key, value, f"--{key}")
        for choice in self.use:
            name, _, level = (part.strip() for part in choice.rpartition("="))
            if not name or level not in ("coarse", "detailed"):
                raise InputError(f'--use: "{choice}" is not FEDERATE=coarse or FEDERATE=detailed.')
            federates = document.data.get("federates")
            if isinstance(federates, dict) and name not in federates:
                raise InputError(f"--use: {unknown('federate', name, federates)}")
            document = document.with_value(("federates", name, "use"), level, "--use")
        return document
