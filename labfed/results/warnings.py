"""What a reader must know before trusting a run's figures."""

import polars as pl

from labfed.scenario.scenario import Scenario


def warnings_of(scenario: Scenario, figures: pl.DataFrame, replications: int) -> list[str]:
    warnings = []
    if replications == 1:
        warnings.append("One replication gives no confidence intervals. Use --replications 5 or more.")
    return warnings
