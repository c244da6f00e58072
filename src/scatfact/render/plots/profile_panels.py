"""Three panels over the positions of the references: deletions, substitutions and insertions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, TypeAlias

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
    binned,
    whole_numbers,
)
from scatfact.render.plots.fonts import fonts_for, missing_font_note
from scatfact.words import Word
from scatfact.words.lettering import Lettering, shortened

Rows: TypeAlias = Iterator[Sequence[float]]
_TITLES = ("(a) Deleted", "(b) Substituted", "(c) Inserted before the position, or after the last")
_PALE_BLUE, _NO_READ = "#c3d9ee", "#d9d5cf"
_LETTERS_UP_TO = 120  # characters across the axis
_NAMES_UP_TO = 20
_LONGEST_NAME = 24
_MOST_LINES, _MOST_COLUMNS = 60, 300  # of a heat map, so that a cell has several pixels


def draw(title: str, names: Sequence[str], words: Sequence[Word], rows: Rows, by_reference: bool) -> Canvas:
    with matplotlib.rc_context(STYLE):
        picture = Canvas(figsize=(WIDTH, 6.5 if by_reference else 5.0), layout="constrained")
        add_heading(picture, title)
        panels = picture.subplots(3, sharex=True)  # one kind of edit may dwarf the others
        for axes, name in zip(panels, _TITLES, strict=True):
            axes.set_title(name)
        whole_numbers(panels[-1].xaxis)
        panels[-1].set_xlabel("position in the reference")
        if by_reference and len(words) > 1:
            _heat_maps(picture, panels, names, words, rows)
        else:
            _bars(panels, words, rows)
        return picture


def _rates(rows: Any) -> Any:
    """For each of the five sums, its value a read at each position. Where there is no read, 0."""
    table = np.array(list(rows), dtype=float).T
    reads = table[[0, -1, 0, 0, 0]]
    return table[1:-1] / np.where(reads, reads, 1)


def _bars(panels: Any, words: Sequence[Word], rows: Rows) -> None:
    *edits, surely, maybe = _rates(rows)

    def stairs(axes: Axes, values: Any, **style: Any) -> Any:
        means, borders = binned(values)
        return axes.stairs(means, borders + 0.5, **style)

    some = stairs(panels[0], maybe, fill=True, color=_PALE_BLUE, label="maybe")
    shares = [
        stairs(axes, values, fill=True, color=colour, label="share of the best alignments")
        for axes, values, colour in zip(panels, edits, (BLUE, ORANGE, GREY), strict=True)
    ]
    every = stairs(panels[0], surely, fill=True, color="#0a1f33", label="surely")
    add_legend(panels[0], [some, shares[0], every])
    for axes, label, values in zip(panels, ("reads", "reads", "letters a read"), edits, strict=True):
        axes.set_ylim(0, None if values.any() else 0.01)
        axes.set_ylabel(label)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    panels[0].set_xlim(0.5, len(maybe) + 0.5)
    if len(words) == 1:
        _letters(panels[-1], words[0])


def _letters(axes: Axes, word: Word) -> None:
    """The reference's letters under their positions, if they fit."""
    if len(word) * Lettering(word).widest > _LETTERS_UP_TO:
        return
    lettering, typed = lettering_for(axes.figure, word)
    across = len(word) * (lettering.widest + len(lettering.gap))
    labels = [lettering.labels[letter] for letter in word]
    axes.xaxis.remove_overlapping_locs = False
    axes.set_xticks(range(1, len(word) + 1), labels, minor=True, size=min(8, 680 / across), **typed)
    axes.tick_params(axis="x", which="minor", length=0, pad=4)
    axes.tick_params(axis="x", which="major", pad=11)


def lettering_for(picture: Any, word: Word) -> tuple[Lettering, dict[str, Any]]:
    families, lacking = fonts_for("".join(Lettering(word).labels.values()))
    picture.notes = [missing_font_note(lacking)] if lacking else []
    typed = {"family": [*families, "monospace"], "parse_math": False, "usetex": False}
    return Lettering(word, lambda character: character not in lacking), typed


def _heat_maps(
    picture: Canvas, panels: Any, every_name: Sequence[str], words: Sequence[Word], rows: Rows
) -> None:
    """A line for each reference that has reads, or for several of them together."""
    longest = max(map(len, words))
    names, lines = [], []
    for name, word in zip(every_name, words, strict=True):
        own = list(islice(rows, len(word)))
        if any(row[0] for row in own):
            names.append(shortened(name, _LONGEST_NAME))
            lines.append(
                np.pad(np.array(own, dtype=float)[:, [0, -1, 1, 2, 3]], ((0, longest - len(word)), (0, 0)))
            )
    height, width = -(-len(names) // _MOST_LINES), -(-longest // _MOST_COLUMNS)
    sums = np.add.reduceat(np.stack(lines), range(0, len(names), height))
    covered, fixed, *edits = np.add.reduceat(sums, range(0, longest, width), axis=1).transpose(2, 0, 1)
    extent = (0.5, width * covered.shape[1] + 0.5, height * covered.shape[0] + 0.5, 0.5)
    colours = matplotlib.colormaps["Blues"].with_extremes(bad=_NO_READ)
    for axes, counts, reads in zip(panels, edits, (covered, fixed, covered), strict=True):
        rates = counts / np.where(reads, reads, np.nan)
        # Cells with few reads have wild rates, which must not fade all others.
        top = np.quantile(rates[rates > 0], 0.95) if np.any(rates > 0) else 0.01
        image = axes.imshow(
            rates, colours, vmin=0, vmax=top, aspect="auto", extent=extent, interpolation="nearest"
        )
        axes.set(xlim=(0.5, longest + 0.5), ylim=(len(names) + 0.5, 0.5))
        if len(names) <= _NAMES_UP_TO:
            lettering, typed = lettering_for(picture, tuple(names))
            labels = map(lettering.labels.__getitem__, names)
            axes.set_yticks(range(1, len(names) + 1), list(labels), size=min(7, 110 / len(names)), **typed)
        else:
            axes.set_ylabel("references with reads" + f",\n{height:,} in a line" * (height > 1))
            whole_numbers(axes.yaxis)
        picture.colorbar(image, ax=axes, format=PercentFormatter(1), label="edits a read", extend="max")
