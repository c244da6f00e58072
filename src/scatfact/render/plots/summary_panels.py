"""Four panels on a pool as a whole: rates, lengths of gaps, substitutions and coverage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import nlargest

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from scatfact.render.plots.canvas import (
    BLUE,
    GREY,
    ORANGE,
    STYLE,
    WIDTH,
    Canvas,
    add_heading,
    add_legend,
    whole_numbers,
)
from scatfact.render.plots.profile_panels import lettering_for
from scatfact.words.lettering import shortened

_MOST_LETTERS, _LONGEST_LETTER, _NUMBERS_UP_TO = 20, 10, 6
_LONGEST_RUN = 30
_MOST_BARS = 100


def draw(
    title: str,
    rates: Sequence[float | None],
    runs: Sequence[Mapping[int, float]],
    substitutions: Mapping[tuple[str, str], float],
    coverage: Mapping[int, int],
) -> Canvas:
    """`rates` are of deletions, substitutions and insertions, and `runs` of the first and the last."""
    with matplotlib.rc_context(STYLE):
        picture = Canvas(figsize=(WIDTH, 5.6), layout="constrained")
        add_heading(picture, title)
        panels = picture.subplots(2, 2).flat
        _rates(panels[0], rates)
        _runs(panels[1], runs)
        _substitutions(picture, panels[2], substitutions)
        _coverage(panels[3], coverage)
        return picture


def _rates(axes: Axes, rates: Sequence[float | None]) -> None:
    axes.set_title("(a) Edits for each letter of the references")
    heights = [rate or 0 for rate in rates]
    bars = axes.bar(["deleted", "substituted", "inserted"], heights, 0.6, color=[BLUE, ORANGE, GREY])
    axes.bar_label(bars, ["" if rate is None else f"{100 * rate:.3g}%" for rate in rates], padding=2)
    axes.set_ylim(0, 1.12 * max(heights) or 0.01)
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _runs(axes: Axes, runs: Sequence[Mapping[int, float]]) -> None:
    axes.set_title("(b) Gaps")
    if not any(runs):
        return _say_none(axes)
    bars = []
    for lengths, shift, colour, label in zip(
        runs, (-0.2, 0.2), (BLUE, GREY), ("deleted", "inserted"), strict=True
    ):
        heights = np.bincount([min(n, _LONGEST_RUN) for n in lengths], list(lengths.values()), 2)[1:]
        places = np.arange(1, len(heights) + 1) + shift
        bars.append(axes.bar(places, heights, 0.4, color=colour, label=label))
    add_legend(axes, bars)  # type: ignore[arg-type]
    longest = max(length for lengths in runs for length in lengths)
    most = max(count for lengths in runs for count in lengths.values())
    axes.set_yscale("log")  # single letters outnumber blocks by far
    axes.set_ylim(min(0.5, most / 2), max(20, 2 * most))
    axes.set_xlim(0.3, min(longest, _LONGEST_RUN) + 0.7)
    whole_numbers(axes.xaxis)
    axes.set_xlabel("letters in a run" + f" ({_LONGEST_RUN}: or more)" * (longest > _LONGEST_RUN))
    axes.set_ylabel("runs")
    return None


def _substitutions(picture: Canvas, axes: Axes, counts: Mapping[tuple[str, str], float]) -> None:
    olds, news = (_most_affected(counts, side) for side in (0, 1))
    is_whole = all(old in olds and new in news for old, new in counts)
    axes.set_title("(c) Shares of all substitutions" + ("" if is_whole else ", for the commonest letters"))
    if not counts:
        return _say_none(axes)
    shares = np.array([[counts.get((old, new), np.nan if old == new else 0) for new in news] for old in olds])
    shares = shares / sum(counts.values())
    top = np.nanmax(shares, initial=1e-9)
    image = axes.imshow(shares, "Oranges", vmin=0, vmax=top, aspect="auto")
    short = tuple(shortened(letter, _LONGEST_LETTER) for letter in olds + news)
    lettering, typed = lettering_for(picture, short)
    labels = [lettering.labels[letter] for letter in short]
    axes.set_yticks(range(len(olds)), labels[: len(olds)], **typed)
    axes.set_xticks(range(len(news)), labels[len(olds) :], rotation=90 * (lettering.widest > 2), **typed)
    axes.set(xlabel="in the read", ylabel="in the reference")
    if max(shares.shape) > _NUMBERS_UP_TO:
        picture.colorbar(image, ax=axes, format=PercentFormatter(1))
        return None
    for (row, column), share in np.ndenumerate(shares):
        if not np.isnan(share):
            colour = "white" if share > 0.6 * top else "black"
            axes.text(column, row, f"{share:.1%}", ha="center", va="center", color=colour)
    return None


def _most_affected(counts: Mapping[tuple[str, str], float], side: int) -> list[str]:
    weights: defaultdict[str, float] = defaultdict(float)
    for pair, count in counts.items():
        weights[pair[side]] += count
    return sorted(nlargest(_MOST_LETTERS, weights, key=weights.__getitem__))


def _coverage(axes: Axes, coverage: Mapping[int, int]) -> None:
    axes.set_title("(d) Coverage")
    width = max(coverage) // _MOST_BARS + 1
    covered = {reads: count for reads, count in coverage.items() if reads}
    heights = np.bincount([(reads - 1) // width for reads in covered], list(covered.values()))
    starts = width * np.arange(len(heights)) + 0.5
    axes.bar(starts, heights, width, align="edge", color=BLUE)
    dropouts = coverage.get(0, 0)
    bar = axes.bar(0.5, dropouts, -width, align="edge", color=ORANGE, label=f"no read: {dropouts:,}")
    add_legend(axes, [bar])  # type: ignore[list-item]
    whole_numbers(axes.xaxis)
    whole_numbers(axes.yaxis)
    if dropouts > 5 * heights.max():
        axes.set_yscale("log")
        axes.set_ylim(bottom=0.5)
    axes.set(xlabel="reads of a reference", ylabel="references")


def _say_none(axes: Axes) -> None:
    axes.text(0.5, 0.5, "none", ha="center", transform=axes.transAxes, color=GREY)
    axes.set(xticks=[], yticks=[])
