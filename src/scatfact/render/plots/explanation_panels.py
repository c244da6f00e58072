"""Three panels over the positions of w: the lattice, the use of each position, and the top complements."""

from __future__ import annotations

import string
import textwrap
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter

from scatfact.occurrences import leftmost_embedding, rightmost_embedding
from scatfact.render.explanation import Explanation
from scatfact.render.plots.canvas import (
    BLUE,
    GREY,
    MOST_SAMPLES,
    ORANGE,
    PALE,
    STYLE,
    WIDTH,
    Canvas,
    add_legend,
    binned,
    whole_numbers,
)
from scatfact.render.plots.fonts import fonts_for, missing_font_note
from scatfact.render.plots.lattice import Lattice
from scatfact.words import Word, encode, integers
from scatfact.words.excerpts import departures, distinct_labels, excerpts
from scatfact.words.lettering import EMPTY_WORD, VISIBLE_SPACE, Lettering, share, shortened
from scatfact.words.numerals import amount, counted

_SHADES = LinearSegmentedColormap.from_list("shares", ["#f1f5f9", "#9cc3e4", "#3f86c2", "#0b2f57"])
_LETTERS_UP_TO = 50  # the length of w past which its letters give way to numbers
_SHAPES_UP_TO = 150  # and past which single edges and bars give way to shading
_LONGEST_LABEL = 24
_FAINTEST = 1e-3


class Picture(Canvas):
    """A figure that keeps its `explanation`."""

    explanation: Explanation


def draw(facts: Explanation, lattice: Lattice) -> Picture:
    with matplotlib.rc_context(STYLE):
        return _Drawing(facts, lattice).picture


class _Drawing:
    def __init__(self, facts: Explanation, lattice: Lattice) -> None:
        self.facts, self.lattice, self.length = facts, lattice, len(facts.w)
        characters = "".join(Lettering(facts.w).labels.values()) + EMPTY_WORD + VISIBLE_SPACE
        families, lacking = fonts_for(characters)
        self.lettering = Lettering(facts.w, lambda character: character not in lacking)
        self.typed: dict[str, Any] = {
            "family": [*families, "monospace"],
            "parse_math": False,
            "usetex": False,
        }
        self.small = self.length <= _LETTERS_UP_TO
        self.letters_fit = self.small and self.length * (self.lettering.widest + 0.6) <= 80
        self.short_labels = distinct_labels(self.lettering.labels, _LONGEST_LABEL)
        # A letter that is too long for its box gets a name, to which the axes are the key.
        self.names: dict[Any, str] = {}
        if self.small and not self.letters_fit:
            self.names = dict(zip(self.short_labels, string.ascii_letters, strict=False))
        self.label_width = min(self.lettering.widest, _LONGEST_LABEL) + 4 * bool(self.names)
        # When u is most of w, counting its letters would give a bare diagonal.
        self.counts_taken = self.small or 2 * len(facts.u) <= self.length

        slanted = self.label_width * 0.05 * bool(self.names)
        lattice_height = min(max(0.3 * len(facts.u) + 0.4, 1.3), 3.6) if self.small else 2.8
        heights = [lattice_height, 0.85, 0.4 * len(facts.most_common) or 0.3]
        notes = [missing_font_note(lacking)] if lacking else []
        apologies = [
            line for sentence in [*facts.apologies(), *notes] for line in textwrap.wrap(sentence, 115)
        ]
        height = sum(heights) + 2.2 + slanted + 0.15 * len(apologies)
        self.picture = Picture(figsize=(WIDTH, height), layout="constrained")
        self.picture.explanation, self.picture.notes = facts, notes
        panels = self.picture.subplots(3, sharex=True, height_ratios=heights)
        self._heading()
        self._lattice(panels[0])
        self._use(panels[1])
        self._complements(panels[2])
        self._positions(panels)
        if apologies:
            self.picture.supxlabel("\n".join(apologies), x=0.01, ha="left", size=7.5)

    def _heading(self) -> None:
        facts = self.facts
        words = [
            f"{name} = {shortened(self.lettering.write(word), 78)}  ({counted(len(word), 'letter')})"
            for name, word in (("w", facts.w), ("u", facts.u))
        ]
        totals = [amount(facts.embeddings, "embedding")]
        if facts.size is not None:
            totals.append(amount(facts.size, "complement"))
        text = "\n".join([*words, ", ".join(totals)])
        self.picture.suptitle(text, x=0.01, ha="left", size=7.5, linespacing=1.4, **self.typed)

    def _lattice(self, axes: Axes) -> None:
        axes.set_title("(a) Lattice of embeddings")
        top = len(self.facts.u) if self.counts_taken else self.length - len(self.facts.u)
        margin = 0.3 if self.small else max(top / 50, 0.5)
        axes.set_ylim(-margin, top + margin)
        legend = self._edges(axes) if self.length <= _SHAPES_UP_TO else self._shading(axes)
        if self.facts.most_common:
            style: dict[str, Any] = {
                "color": ORANGE,
                "lw": 1.1 if self.small else 0.8,
                "label": "embedding #1",
            }
            legend += axes.plot(*self._path(self.facts.most_common[0].embedding), **style)
        add_legend(axes, legend)
        if self.small:
            self._letters_of_u(axes)
        else:
            axes.set_ylabel("letters taken by u" if self.counts_taken else "letters left by u")
            whole_numbers(axes.yaxis)

    def _letters_of_u(self, axes: Axes) -> None:
        u = self.facts.u
        size = min(8, 250 / max(len(u), 1))
        axes.set_yticks(np.arange(len(u)) + 0.5, self._labels(u), size=size, **self.typed)
        axes.set_yticks(range(len(u) + 1), minor=True)
        axes.tick_params(axis="y", which="both", length=0)
        axes.grid(axis="y", which="minor", color=PALE, lw=0.5)
        axes.set(ylabel="letter of u", axisbelow=True)

    def _edges(self, axes: Axes) -> list[Line2D]:
        through, taking = self.lattice.through, self.lattice.taking

        def point(i: int, k: int) -> tuple[float, int]:
            return i + k + 0.5, i if self.counts_taken else k

        edges, shares = [], []
        for i, k in np.argwhere(through).tolist():
            if taking[i, k]:
                edges.append([point(i, k), point(i + 1, k)])
                shares.append(taking[i, k])
            if k + 1 < through.shape[1] and through[i, k + 1]:
                edges.append([point(i, k), point(i, k + 1)])
                shares.append(through[i, k] - taking[i, k])
        thinnest, thickest = (0.35, min(6, 180 / max(self.length, 1))) if self.small else (0.15, 2.8)
        widths = [thinnest + thickest * part for part in shares]
        axes.add_collection(LineCollection(edges, linewidths=widths, colors=BLUE, capstyle="round"))
        return [Line2D([], [], color=BLUE, lw=2.5, label="width: share of embeddings")]

    def _shading(self, axes: Axes) -> list[Line2D]:
        through = self.lattice.through if self.counts_taken else self.lattice.through.T
        rows, columns = through.shape
        y, x = _samples(rows)[:, None], _samples(self.length + 1)[None, :]
        shares = np.where((x >= y) & (x - y < columns), through[y, np.clip(x - y, 0, columns - 1)], 0)
        image = axes.imshow(
            np.ma.masked_less(shares, _FAINTEST),
            cmap=_SHADES,
            norm=LogNorm(_FAINTEST, 1),
            origin="lower",
            extent=(0, self.length + 1, -0.5, rows - 0.5),
            aspect="auto",
            interpolation="nearest",
        )
        scale = axes.inset_axes((1.015, 0, 0.015, 1))
        bar = self.picture.colorbar(image, scale, label="share of embeddings that pass")
        bar.set_ticks([1e-3, 1e-2, 0.1, 1], labels=["0.1%", "1%", "10%", "100%"])
        bar.minorticks_off()
        w, u = map(integers, encode(self.facts.w, self.facts.u)[1])
        for extreme in (leftmost_embedding(w, u), rightmost_embedding(w, u)):
            lines = axes.plot(*self._path(extreme), color=GREY, lw=0.5, label="leftmost, rightmost")
        return lines

    def _path(self, embedding: Sequence[int]) -> tuple[Any, Any]:
        read = np.arange(self.length + 1)
        taken = np.searchsorted(sorted(embedding), read)
        return read + 0.5, taken if self.counts_taken else read - taken

    def _use(self, axes: Axes) -> None:
        axes.set_title("(b) Share of embeddings that use each position")
        if self.length <= _SHAPES_UP_TO:
            _boxes(axes, [(0, part) for part in self.lattice.use], BLUE)
        else:
            means, borders = binned(self.lattice.use)
            axes.stairs(means, borders + 0.5, fill=True, color=BLUE, lw=0)
            if len(means) < self.length:
                axes.set_title(f"means of {borders[1]:,} positions", loc="right", size=8)
        axes.set_ylim(0, 1 if self.length <= _SHAPES_UP_TO else None)
        axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(PercentFormatter(1))

    def _complements(self, axes: Axes) -> None:
        axes.set_title("(c) Most frequent complements")
        frequent = self.facts.most_common
        axes.set_ylim(max(len(frequent), 1) - 0.62, -0.75)
        axes.set_yticks(range(len(frequent)), [f"#{rank + 1}" for rank in range(len(frequent))])
        axes.tick_params(axis="y", length=0)
        axes.spines["left"].set_visible(False)
        above: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "baseline", "size": 7.5}
        counts = [
            f"{amount(each.multiplicity, 'embedding')} ({share(each.multiplicity, self.facts.embeddings)})"
            for each in frequent
        ]
        # The letters of u, or else the colour bar, narrow the panels.
        room = (96 - self.label_width if self.small else 84) - max(map(len, counts), default=0)
        for row, (caption, label) in enumerate(zip(self._captions(room), counts, strict=True)):
            self._strip(axes, row, frequent[row].embedding)
            axes.text(0, row - 0.31, caption, **above, **self.typed)
            axes.text(1, row - 0.31, label, ha="right", **above)
        legend: list[Artist] = [Patch(color=BLUE, label="an embedding"), Patch(color=PALE, label="left")]
        if len(frequent) > 1 and not self.letters_fit:
            legend += self._differences(axes)
        if frequent:
            add_legend(axes, legend)

    def _captions(self, room: int) -> list[str]:
        """The complements, or as much of them as shows where they differ."""
        words = [frequent.word for frequent in self.facts.most_common]
        whole = list(map(self.lettering.write, words))
        if all(shortened(text, room) == text for text in whole):
            return whole
        labels = [[self.short_labels[letter] for letter in word] for word in words]
        gap = self.lettering.separator
        captions = excerpts(labels, gap, room)
        if captions is None and self.names:
            captions = excerpts([[self.names[letter] for letter in word] for word in words], " ", room)
        return captions or departures(labels, gap, room)

    def _differences(self, axes: Axes) -> list[Line2D]:
        """The runners-up of a long word are so like the winner that the eye needs a pointer."""
        first, *others = (set(frequent.embedding) for frequent in self.facts.most_common)
        x, y = np.transpose(
            [(p + 1, row + 0.29) for row, other in enumerate(others, 1) for p in other - first]
        )
        return axes.plot(x, y, "^", ms=3, mew=0, color=ORANGE, clip_on=False, label="not in #1")

    def _strip(self, axes: Axes, row: int, embedding: Sequence[int]) -> None:
        taken = np.zeros(self.length, bool)
        taken[list(embedding)] = True
        if self.length > _SHAPES_UP_TO:
            shades = LinearSegmentedColormap.from_list("taken", [PALE, BLUE])
            extent = (0.5, self.length + 0.5, row + 0.22, row - 0.22)
            means = binned(taken)[0][None, :]
            axes.imshow(means, cmap=shades, vmin=0, vmax=1, extent=extent, aspect="auto")
            rare = np.flatnonzero(taken == self.counts_taken)
            if len(rare) <= _SHAPES_UP_TO:  # a few letters among many would vanish in the means
                colour = BLUE if self.counts_taken else PALE
                axes.vlines(rare + 1, row - 0.22, row + 0.22, colors=colour, lw=0.6)
            return
        colours = [BLUE if is_taken else PALE for is_taken in taken]
        _boxes(axes, [(row - 0.22, row + 0.22)] * self.length, colours)
        if self.small:
            for position, letter in enumerate(self.facts.w):
                label = (self.names or self.short_labels)[letter]
                colour = "white" if taken[position] else "black"
                axes.text(
                    position + 1, row, label, ha="center", va="center_baseline", color=colour, **self.typed
                )

    def _positions(self, panels: Sequence[Axes]) -> None:
        """Numbers under the last panel, and under the lattice the letters of a short w."""
        end = max(self.length, 1)
        margin = min(end / 100, 0.49) if self.small else end / 300
        panels[-1].set(xlim=(0.5 - margin, end + 0.5 + margin), xlabel="position in w")
        whole_numbers(panels[-1].xaxis)
        if self.small:
            slanted = {"rotation": 60, "ha": "right", "rotation_mode": "anchor", "size": 7}
            style = self.typed if self.letters_fit else self.typed | slanted
            letters = panels[0].secondary_xaxis("bottom")
            letters.set_xticks(np.arange(self.length) + 1, self._labels(self.facts.w), **style)
            letters.tick_params(length=2, width=0.6)
            panels[0].tick_params(axis="x", length=0)

    def _labels(self, word: Word) -> list[str]:
        if self.names:
            return [f"{self.short_labels[letter]} = {self.names[letter]}" for letter in word]
        return [self.short_labels[letter] for letter in word]


def _boxes(axes: Axes, spans: Sequence[tuple[float, float]], colours: str | list[str]) -> None:
    """A box over each position. One collection draws many times faster than a bar chart."""
    corners = [
        [(x - 0.43, low), (x + 0.43, low), (x + 0.43, high), (x - 0.43, high)]
        for x, (low, high) in enumerate(spans, 1)
    ]
    axes.add_collection(PolyCollection(corners, facecolors=colours, linewidths=0))


def _samples(count: int) -> Any:
    return np.linspace(0, count - 1, min(count, MOST_SAMPLES)).round().astype(int)
