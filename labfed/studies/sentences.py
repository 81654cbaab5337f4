"""What a study found, in sentences."""

from collections.abc import Callable, Iterator
from typing import Any

import polars as pl
from polars import col

from labfed.studies.comparison import NOT_COMPARABLE, UNCLEAR
from labfed.studies.headlines import key_of
from labfed.studies.scale import FRAGILE, Scale, is_fragile

Row = dict[str, Any]
_MOST_NAMED = 6
_MOST_REASONS = 3


def rows_of(table: pl.DataFrame, figure: Row) -> pl.DataFrame:
    """The rows of a summary or a comparison for one headline figure."""
    federate, subject, metric = key_of(figure)
    return table.filter(federate=federate, subject=subject, metric=metric)


def finding(figure: Row, comparison: pl.DataFrame, overloaded: set[str], between: Callable[[str, str], Row]) -> str:
    """`between(a, b)` compares two variants directly."""
    rows = rows_of(comparison, figure)
    if rows["mean"].is_null().all():
        return f"{figure['label']} was not measured in any variant."
    scale = Scale(figure["unit"], rows)
    sentences = [*_ranking(figure, rows, scale, overloaded, between), *_left_out(rows), *_comparators(rows, scale)]
    for verdict, words in (
        (UNCLEAR, "No clear difference from the baseline"),
        ("identical", "Identical to the baseline"),
    ):
        if names := list(rows.filter(verdict=verdict)["variant"]):
            sentences.append(f"{words}: {named(names)}.")
    if figure["target"] is not None:
        standings = figure["standings"]
        groups = {
            word: [name for name in rows["variant"] if standings.get(name) == word]
            for word in ("met", "missed", "unclear")
        }
        told = "; ".join(
            f"{word} {'for' if word == 'unclear' else 'by'} {named(names)}" for word, names in groups.items() if names
        )
        sentences.append(f"The target of {scale.level(figure['target'])} is {told}.")
        for doubt in dict.fromkeys(figure["doubts"].values()):
            names = [name for name, own in figure["doubts"].items() if own == doubt]
            sentences.append(f"For {named(names)} it seems to be met, but the figure is in doubt: {doubt}.")
    return " ".join([f"{figure['label']}{' –' if ':' in figure['label'] else ':'}", *sentences])


def _ranking(
    figure: Row, rows: pl.DataFrame, scale: Scale, overloaded: set[str], between: Callable[[str, str], Row]
) -> Iterator[str]:
    ranked = rows.filter(col("rank").is_not_null()).to_dicts()
    if len(ranked) < 2:
        if NOT_COMPARABLE in rows["verdict"]:
            yield "The variants cannot be ranked."
        else:
            yield from (f"{row['variant']} gives {scale.level(row['mean'])}." for row in ranked)
        return
    first, second = ranked[:2]
    leader = "Of those that can be compared, " * any(rows["reason"]) + first["variant"]
    word = "best" if figure["better"] else "lowest"
    if all(row["ci_low"] is None for row in ranked):
        yield f"{leader} came out {word}, but with no interval that may be chance."
    elif first["verdict"] == "baseline":
        yield f"{leader} ranks first, at {scale.level(first['mean'])}: no variant came out ahead of it."
    elif first["verdict"] in (UNCLEAR, "no interval", "identical"):
        yield f"{leader} ranks first, at {scale.difference(first)}, which may be chance."
    elif first["verdict"] == "worse":
        yield f"{leader} ranks first, although it is at {scale.difference(first)} from the baseline."
    else:
        doubt = f", which {FRAGILE}" if is_fragile(first) else ""
        yield f"{leader} is {word}, at {scale.difference(first)} from the baseline{doubt}."
        if (
            second["verdict"] != "baseline"
            and (gap := between(first["variant"], second["variant"]))["ci_low"] is not None
        ):
            clear = not gap["ci_low"] <= 0 <= gap["ci_high"]
            verdict = "which chance does not explain" if clear else "which may be chance"
            if gap["reason"]:
                yield f"It cannot be compared with {second['variant']}, the next: {gap['reason']}"
            else:
                yield f"Measured from {second['variant']}, the next, it is at {scale.difference(gap)}, {verdict}."
    if first["warning"] and first["variant"] not in overloaded:
        yield f"This comparison is less sure than its interval says: {first['warning']}."
    if first["variant"] in overloaded:
        yield f"But {first['variant']} is overloaded, so its figure depends on the length of the run."


def _left_out(rows: pl.DataFrame) -> Iterator[str]:
    """The reasons for the first few; comparison.csv has them all."""
    apart = col("verdict") == NOT_COMPARABLE
    for words, own in (("Not comparable with the baseline", apart), ("Ranked lower for what they leave out", ~apart)):
        if len(found := rows.filter(own, col("reason") != "")):
            reasons = [reason.partition(". The follow-up")[::2] for reason in found["reason"]]
            yield f"{words}: {named(list(found['variant']))}."
            yield from dict.fromkeys(f"{why.rstrip('.')}." for why, _ in reasons[:_MOST_REASONS])
            yield from [f"The follow-up{cure}" for _, cure in reasons if cure][:1]


def _comparators(rows: pl.DataFrame, scale: Scale) -> Iterator[str]:
    unranked = rows.filter(col("rank").is_null(), col("difference").is_not_null(), col("verdict") != NOT_COMPARABLE)
    for row in unranked.iter_rows(named=True):
        yield f"The comparator {row['variant']} is at {scale.difference(row)}, unpaired."


def caution(comparison: pl.DataFrame, headlines: list[Row]) -> list[str]:
    """A sentence on how many comparisons were made, if there were several."""
    shown = {key_of(one): one for figure in headlines for one in (figure, *figure["parts"], *figure["beside"])}
    counts = [rows_of(comparison, figure)["ci_low"].count() for figure in shown.values()]
    if (every := comparison["ci_low"].count()) < 2:
        return []
    return [
        f"Many comparisons were made: {sum(counts):,} for the headline figures, and {every:,} in comparison.csv. "
        "Where nothing really differs, about 1 interval in 20 still excludes zero by chance. "
        "The column p_adjusted allows for the number of variants (Holm's method)."
    ]


def named(names: list[str]) -> str:
    """A list of variants for a sentence, cut short if it is long."""
    shown = [f"({name})" if "," in name else name for name in names[:_MOST_NAMED]]
    return ", ".join(shown) + (f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else "")
