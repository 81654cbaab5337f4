"""Differences from the baseline, with their intervals, ranks and verdicts."""

import re
from collections.abc import Callable

import polars as pl
from polars import col

from labfed.results.intervals import NORMAL, t_quantile
from labfed.results.measures import KEY

UNCLEAR = "cannot be told from zero"
NOT_COMPARABLE = "not comparable"
COLUMNS = ["variant", *KEY, "mean", "difference", "ci_low", "ci_high"]
COLUMNS += [
    "rank",
    "verdict",
    "paired",
    "replications",
    "p_value",
    "p_adjusted",
    "unfinished",
    "rejected",
    "reason",
    "warning",
]
_LOWER = r"turnaround|wait|queue|_time$|_response|^time_(in_lab|to_lab|maintenance|repair)"
_LOWER += r"|^(unfinished|rejected|overtime|travel|late|cost|distance)"
_HIGHER = r"^within_|throughput|(^|_)(on|in)_time$"
# So many events might have come in place of none: it makes NORMAL times its root the upper end for a count of zero.
_UNSEEN = 3.54
FigureKey = tuple[str, str, str]


def usually_better(metric: str) -> str | None:
    """ "higher" or "lower", judged by the metric's name. None where that does not say."""
    return "higher" if re.search(_HIGHER, metric) else "lower" if re.search(_LOWER, metric) else None


def differences(
    values: pl.DataFrame, baseline: pl.DataFrame | None, *, paired: bool = True, same_model: bool = False
) -> pl.DataFrame:
    """For each figure: its `mean`, and its `difference` from the baseline's with a 95% interval and a p-value.

    Both tables are the `values` of estimates. Pairs are compared by Student's t, and others by Welch's.
    """
    own = _moments(values)
    if baseline is None:
        unknown = {name: pl.lit(None, pl.Float64) for name in ("difference", "error", "freedom")}
        gaps = own.select(*KEY, "n", "step", "spell", **unknown)
    elif paired:
        pairs = values.join(baseline, on=[*KEY, "replication"], maintain_order="left")
        gap = (col("value") - col("value_right")).round(12)
        gaps = _moments(pairs.with_columns(*_coarser(), value=gap))
        gaps = gaps.select(
            *KEY, "n", "step", "spell", difference="mean", error=col("spread").sqrt(), freedom=col("n") - 1.0
        )
    else:
        ours, theirs = col("spread"), col("spread_right")
        freedom = (ours + theirs) ** 2 / (ours**2 / (col("n") - 1) + theirs**2 / (col("n_right") - 1))
        gaps = own.join(_moments(baseline), on=KEY).select(
            *KEY,
            "n",
            *_coarser(),
            difference=col("mean") - col("mean_right"),
            error=(ours + theirs).sqrt(),
            freedom=freedom.fill_nan(1),
        )
    rows = own.drop("step", "spell").join(gaps, on=KEY, how="left", maintain_order="left")
    multiplier = pl.lit(t_quantile(rows["freedom"].fill_null(0)))
    # A difference in a share or a count is at least as unsure as if its few events were independent. Demand is the
    # same in both variants by design, not by luck.
    by_luck = ~col("metric").is_in(["specimens", "tests"]) & (not same_model)
    step = pl.when(~by_luck).then(0).when(col("error") > 0).then("step").otherwise("spell")
    least = NORMAL * (step * (col("difference").abs() + _UNSEEN * step)).sqrt()
    rows = rows.select(
        *KEY,
        "mean",
        "difference",
        "freedom",
        error=pl.when(col("error").is_not_null()).then(pl.max_horizontal("error", least / multiplier)),
        identical=((col("difference") == 0) & (col("error") == 0)).fill_null(False),
        same_model=same_model,
        replications=pl.when(col("difference").is_null()).then("n").otherwise("n_right"),
    )
    return with_intervals_of_differences(rows)


def with_intervals_of_differences(rows: pl.DataFrame, margins: pl.Series | None = None) -> pl.DataFrame:
    """From each row's `error`. A margin widens its interval on both sides, and is no part of what the p-value tests."""
    margin, gap = pl.lit(0.0 if margins is None else margins), col("difference")
    half = pl.lit(t_quantile(rows["freedom"].fill_null(0))) * col("error") + margin
    is_share = (col("unit") == "share") & col("mean").is_between(0, 1)
    low, high = (pl.when(is_share).then(end.clip(-1, 1)).otherwise(end) for end in (gap - half, gap + half))
    sizes = rows.select(((gap.abs() - margin).clip(0) / col("error")).fill_nan(0)).to_series()
    rows = rows.with_columns(ci_low=low, ci_high=high, p_value=_p_values(sizes, rows["freedom"]))
    return rows.with_columns(col("mean", "difference", "ci_low", "ci_high", "p_value").round_sig_figs(10))


def with_left_out(rows: pl.DataFrame, summary: pl.DataFrame, baseline: pl.DataFrame) -> pl.DataFrame:
    """With the variant's `unfinished` and `rejected`, and the `warning` of its figure or else of the baseline's."""
    key = KEY[:3]
    for other in (summary.select(*key, "unfinished", "rejected", "warning"), baseline.select(*key, theirs="warning")):
        rows = rows.join(other, on=key, how="left", maintain_order="left")
    warning = pl.when(col("warning") != "").then("warning").otherwise(col("theirs").fill_null(""))
    return rows.with_columns(warning=warning).drop("theirs")


def _coarser() -> list[pl.Expr]:
    return [pl.max_horizontal(name, f"{name}_right").alias(name) for name in ("step", "spell")]


def _moments(values: pl.DataFrame) -> pl.DataFrame:
    """`spread` is the variance of the mean."""
    value = col("value")
    variance = pl.when(value.max() == value.min()).then(0 * value.var()).otherwise(value.var())
    groups = values.group_by(KEY, maintain_order=True)
    return groups.agg(
        col("step", "spell").first(), mean=value.mean(), spread=variance / value.count(), n=value.count().cast(pl.Int64)
    )


def _p_values(sizes: pl.Series, freedom: pl.Series) -> pl.Series:
    if sizes.is_null().all():
        return pl.repeat(None, len(sizes), dtype=pl.Float64, eager=True)
    from scipy.special import stdtr

    return pl.Series(2 * stdtr(freedom.to_numpy(), -sizes.to_numpy())).fill_nan(None)


def judged(
    rows: pl.DataFrame,
    baseline: str,
    unranked: list[str],
    headline: dict[FigureKey, str | None],
    marked: Callable[[pl.DataFrame], pl.DataFrame],
) -> pl.DataFrame:
    """Add each row's rank among the variants, its verdict and Holm's p. Headline figures come first.

    `marked` says which rows are not `comparable`, and which rank `behind` the rest, with the `reason`.
    """
    key = KEY[:3]
    order = {figure: place for place, figure in enumerate(headline)}
    figures = [
        (*figure, order.get(figure, len(order)), headline.get(figure) or usually_better(figure[2]))
        for figure in rows.select(key).unique().rows()
    ]
    schema = pl.Schema({**dict.fromkeys(key, pl.String()), "place": pl.Int64(), "better": pl.String()})
    rows = marked(rows.join(pl.DataFrame(figures, schema, orient="row"), on=key))
    is_baseline, is_ranked = col("variant") == baseline, ~col("variant").is_in(unranked) & col("comparable")
    gap = pl.when(is_baseline & col("mean").is_not_null()).then(0.0).otherwise("difference")
    score = pl.when(is_ranked).then(pl.when(col("better") == "higher").then(-gap).otherwise(gap))
    rank = (score.rank("min") + col("behind") * pl.len()).rank("min")
    p, tested = col("p_value"), col("p_value").count()
    holm = (p * (tested - pl.int_range(pl.len()))).cum_max().clip(upper_bound=1).round_sig_figs(10)
    return (
        rows.sort("p_value", "variant", nulls_last=True)
        .with_columns(
            p_adjusted=holm.over(key), rank=rank.over(key).cast(pl.Int64), by_score=score.rank("min").over(key)
        )
        # What it leaves out is worth saying only where that has cost it a place.
        .with_columns(reason=pl.when(col("rank") <= col("by_score")).then(pl.lit("")).otherwise("reason"))
        .with_columns(verdict=_verdict(is_baseline, col("variant").is_in(unranked)))
        .sort("place", *key, "rank", ~is_baseline, "variant", nulls_last=True)
        .select(COLUMNS)
    )


def _verdict(is_baseline: pl.Expr, unranked: pl.Expr) -> pl.Expr:
    low, high = col("ci_low"), col("ci_high")
    direction = pl.when(low > 0).then(pl.lit("higher")).otherwise(pl.lit("lower"))
    cases = [
        (is_baseline, pl.lit("baseline")),
        (col("difference").is_null(), pl.lit("not compared")),
        (~col("comparable"), pl.lit(NOT_COMPARABLE)),
        (low.is_null(), pl.lit("no interval")),
        (col("identical"), pl.lit("identical")),
        ((low <= 0) & (high >= 0), pl.lit(UNCLEAR)),
        (col("better").is_null() | unranked, direction),
        (col("better") == direction, pl.lit("better")),
    ]
    return pl.coalesce(*(pl.when(case).then(words) for case, words in cases), pl.lit("worse"))
