"""Differences from the baseline, with their intervals, ranks and verdicts."""

import re

import polars as pl
from polars import col

from labfed.results.figures import KEY
from labfed.results.summary import t_quantile

UNCLEAR = "cannot be told from zero"
COLUMNS = ["variant", *KEY, "mean", "difference", "ci_low", "ci_high"]
COLUMNS += ["rank", "verdict", "paired", "replications", "p_value", "p_adjusted"]
_LOWER = r"turnaround|wait|queue|_time$|_response|^time_(in_lab|to_lab|maintenance|repair)"
_LOWER += r"|^(unfinished|rejected|overtime|travel|late|cost|distance)"
_HIGHER = r"^within_|throughput|(^|_)(on|in)_time$"
FigureKey = tuple[str, str, str]


def usually_better(metric: str) -> str | None:
    """ "higher" or "lower", judged by the metric's name. None where that does not say."""
    return "higher" if re.search(_HIGHER, metric) else "lower" if re.search(_LOWER, metric) else None


def differences(figures: pl.DataFrame, baseline: pl.DataFrame | None, *, paired: bool = True) -> pl.DataFrame:
    """For each figure: its `mean`, and its `difference` from the baseline's with a 95% interval and a p-value.

    Paired: Student's t on each replication's difference. Unpaired: Welch's t.
    """
    own = _moments(figures)
    if baseline is None:
        gaps = own.select(*KEY, "n", **{name: pl.lit(None, pl.Float64) for name in ("difference", "error", "freedom")})
    elif paired:
        pairs = figures.join(baseline, on=[*KEY, "replication"], maintain_order="left")
        gaps = _moments(pairs.with_columns(value=col("value") - col("value_right")))
        gaps = gaps.select(*KEY, "n", difference="mean", error=col("spread").sqrt(), freedom=col("n") - 1.0)
    else:
        ours, theirs = col("spread"), col("spread_right")
        freedom = (ours + theirs) ** 2 / (ours**2 / (col("n") - 1) + theirs**2 / (col("n_right") - 1))
        gaps = own.join(_moments(baseline), on=KEY).select(
            *KEY,
            "n",
            difference=col("mean") - col("mean_right"),
            error=(ours + theirs).sqrt(),
            freedom=freedom.fill_nan(1),
        )
    rows = own.join(gaps, on=KEY, how="left", maintain_order="left")
    half = pl.lit(t_quantile(rows["freedom"].fill_null(0))) * col("error")
    return rows.select(
        *KEY,
        "mean",
        "difference",
        ci_low=col("difference") - half,
        ci_high=col("difference") + half,
        replications=pl.when(col("difference").is_null()).then("n").otherwise("n_right"),
        p_value=_p_values(rows),
    ).with_columns(col("mean", "difference", "ci_low", "ci_high", "p_value").round_sig_figs(10))


def _moments(figures: pl.DataFrame) -> pl.DataFrame:
    """`spread` is the variance of the mean."""
    value = col("value")
    groups = figures.group_by(KEY, maintain_order=True)
    return groups.agg(mean=value.mean(), spread=value.var() / value.count(), n=value.count().cast(pl.Int64))


def _p_values(rows: pl.DataFrame) -> pl.Series:
    if rows["error"].is_null().all():
        return pl.repeat(None, len(rows), dtype=pl.Float64, eager=True)
    from scipy.special import stdtr

    size = (rows["difference"] / rows["error"]).fill_nan(0).abs()
    return pl.Series(2 * stdtr(rows["freedom"].to_numpy(), -size.to_numpy())).fill_nan(None)


def judged(
    rows: pl.DataFrame, baseline: str, unranked: list[str], headline: dict[FigureKey, str | None]
) -> pl.DataFrame:
    """Add each row's rank among the variants, its verdict and Holm's p. Headline figures come first."""
    key = KEY[:3]
    order = {figure: place for place, figure in enumerate(headline)}
    figures = [
        (*figure, order.get(figure, len(order)), headline.get(figure) or usually_better(figure[2]))
        for figure in rows.select(key).unique().rows()
    ]
    schema = pl.Schema({**dict.fromkeys(key, pl.String()), "place": pl.Int64(), "better": pl.String()})
    rows = rows.join(pl.DataFrame(figures, schema, orient="row"), on=key)
    is_baseline = col("variant") == baseline
    gap = pl.when(is_baseline & col("mean").is_not_null()).then(0.0).otherwise("difference")
    score = pl.when(~col("variant").is_in(unranked)).then(pl.when(col("better") == "higher").then(-gap).otherwise(gap))
    p, tested = col("p_value"), col("p_value").count()
    holm = (p * (tested - pl.int_range(pl.len()))).cum_max().clip(upper_bound=1).round_sig_figs(10)
    return (
        rows.sort("p_value", "variant", nulls_last=True)
        .with_columns(p_adjusted=holm.over(key), rank=score.rank("min").over(key).cast(pl.Int64))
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
        (low.is_null(), pl.lit("no interval")),
        ((low == 0) & (high == 0), pl.lit("identical")),
        ((low <= 0) & (high >= 0), pl.lit(UNCLEAR)),
        (col("better").is_null() | unranked, direction),
        (col("better") == direction, pl.lit("better")),
    ]
    return pl.coalesce(*(pl.when(case).then(words) for case, words in cases), pl.lit("worse"))
