"""Tells the figures that units declare for themselves from those that every unit has."""

from labfed.results.results import Results


def own_metrics(results: Results) -> set[tuple[str, str]]:
    """Pairs of federate and metric, under each name that the summary may give them."""
    if "metrics" not in results.tables:
        return set()
    declared = results.tables.scan("metrics").select("federate", "metric", "statistic").unique().collect().rows()
    return {(federate, name) for federate, metric, how in declared for name in (metric, f"{metric}_{how}")}
