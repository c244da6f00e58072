"""Three panels over the positions of w: the lattice, the use of each position, and the top complements."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Sequence
from typing import Any, BinaryIO

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter

from scatfact.occurrences import leftmost_embedding, rightmost_embedding
from scatfact.render.explanation import Explanation
from scatfact.render.fonts import fonts_for
from scatfact.render.lattice import Lattice
from scatfact.render.lettering import EMPTY_WORD, VISIBLE_SPACE, Lettering, share, shortened
from scatfact.words import Word, encode, integers
from scatfact.words.numerals import amount, counted

# Blue and orange stay apart for colour-blind readers, and in grey.
_BLUE, _PALE, _ORANGE, _GREY = "#1f5c99", "#e6eaee", "#e8730c", "#666666"
_SHADES = LinearSegmentedColormap.from_list("shares", ["#f1f5f9", "#9cc3e4", "#3f86c2", "#0b2f57"])
_WIDTH = 7.0  # inches: the text of a page
_DPI = 200
_LETTERS_UP_TO = 50  # the length of w past which its letters give way to numbers
_SHAPES_UP_TO = 150  # and past which single edges and bars give way to shading
_MOST_SAMPLES = 1200  # about the pixels across a panel
_LONGEST_LABEL = 24
_FAINTEST = 1e-3
_STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "text.usetex": False,
    "text.parse_math": False,
}


class Picture(Figure):
    """A figure that keeps its `explanation`, and shows itself in a notebook without pyplot."""

    explanation: Explanation

    def save(self, file: BinaryIO, kind: str) -> None:
        """Write it with its text as text, and without a date, so that equal pictures are equal files."""
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "scatfact", "pdf.fonttype": 42}):
            self.savefig(file, format=kind, dpi=_DPI, metadata=undated.get(kind))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        self.save(file := io.BytesIO(), "png")
        return file.getvalue(), {"width": round(100 * _WIDTH)}


def draw(facts: Explanation, lattice: Lattice) -> Picture:
    with matplotlib.rc_context(_STYLE):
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
        # When u is most of w, counting its letters would give a bare diagonal.
        self.counts_taken = self.small or 2 * len(facts.u) <= self.length

        slanted = min(self.lettering.widest, _LONGEST_LABEL) * 0.05 * (self.small and not self.letters_fit)
        lattice_height = min(max(0.3 * len(facts.u) + 0.4, 1.3), 3.6) if self.small else 2.8
        heights = [lattice_height, 0.85, 0.4 * len(facts.most_common) or 0.3]
        apologies = [line for sentence in facts.apologies() for line in textwrap.wrap(sentence, 115)]
        height = sum(heights) + 2.2 + slanted + 0.15 * len(apologies)
        self.picture = Picture(figsize=(_WIDTH, height), layout="constrained")
        self.picture.explanation = facts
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
                "color": _ORANGE,
                "lw": 1.1 if self.small else 0.8,
                "label": "embedding #1",
            }
            legend += axes.plot(*self._path(self.facts.most_common[0].embedding), **style)
        _legend(axes, legend)
        if self.small:
            self._letters_of_u(axes)
        else:
            axes.set_ylabel("letters taken by u" if self.counts_taken else "letters left by u")
            _whole_numbers(axes.yaxis)

    def _letters_of_u(self, axes: Axes) -> None:
        u = self.facts.u
        size = min(8, 250 / max(len(u), 1))
        axes.set_yticks(np.arange(len(u)) + 0.5, self._labels(u), size=size, **self.typed)
        axes.set_yticks(range(len(u) + 1), minor=True)
        axes.tick_params(axis="y", which="both", length=0)
        axes.grid(axis="y", which="minor", color=_PALE, lw=0.5)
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
        axes.add_collection(LineCollection(edges, linewidths=widths, colors=_BLUE, capstyle="round"))
        return [Line2D([], [], color=_BLUE, lw=2.5, label="width: share of embeddings")]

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
            lines = axes.plot(*self._path(extreme), color=_GREY, lw=0.5, label="leftmost, rightmost")
        return lines

    def _path(self, embedding: Sequence[int]) -> tuple[Any, Any]:
        read = np.arange(self.length + 1)
        taken = np.searchsorted(sorted(embedding), read)
        return read + 0.5, taken if self.counts_taken else read - taken

    def _use(self, axes: Axes) -> None:
        axes.set_title("(b) Share of embeddings that use each position")
        if self.length <= _SHAPES_UP_TO:
            _boxes(axes, [(0, part) for part in self.lattice.use], _BLUE)
        else:
            means, borders = _binned(self.lattice.use)
            axes.stairs(means, borders + 0.5, fill=True, color=_BLUE, lw=0)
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
        room = (
            50 - min(self.lettering.widest, _LONGEST_LABEL) * self.small
        )  # long letters of u narrow the panels
        for row, (word, multiplicity, embedding) in enumerate(frequent):
            self._strip(axes, row, embedding)
            axes.text(0, row - 0.31, shortened(self.lettering.write(word), room), **above, **self.typed)
            label = f"{amount(multiplicity, 'embedding')} ({share(multiplicity, self.facts.embeddings)})"
            axes.text(1, row - 0.31, label, ha="right", **above)
        legend: list[Artist] = [Patch(color=_BLUE, label="an embedding"), Patch(color=_PALE, label="left")]
        if len(frequent) > 1 and not self.small:
            legend += self._differences(axes)
        if frequent:
            _legend(axes, legend)

    def _differences(self, axes: Axes) -> list[Line2D]:
        """The runners-up of a long word are so like the winner that the eye needs a pointer."""
        first, *others = (set(frequent.embedding) for frequent in self.facts.most_common)
        x, y = np.transpose(
            [(p + 1, row + 0.29) for row, other in enumerate(others, 1) for p in other - first]
        )
        return axes.plot(x, y, "^", ms=3, mew=0, color=_ORANGE, clip_on=False, label="not in #1")

    def _strip(self, axes: Axes, row: int, embedding: Sequence[int]) -> None:
        taken = np.zeros(self.length, bool)
        taken[list(embedding)] = True
        if self.length > _SHAPES_UP_TO:
            shades = LinearSegmentedColormap.from_list("taken", [_PALE, _BLUE])
            extent = (0.5, self.length + 0.5, row + 0.22, row - 0.22)
            means = _binned(taken)[0][None, :]
            axes.imshow(means, cmap=shades, vmin=0, vmax=1, extent=extent, aspect="auto")
            rare = np.flatnonzero(taken == self.counts_taken)
            if len(rare) <= _SHAPES_UP_TO:  # a few letters among many would vanish in the means
                colour = _BLUE if self.counts_taken else _PALE
                axes.vlines(rare + 1, row - 0.22, row + 0.22, colors=colour, lw=0.6)
            return
        colours = [_BLUE if is_taken else _PALE for is_taken in taken]
        _boxes(axes, [(row - 0.22, row + 0.22)] * self.length, colours)
        if self.letters_fit:
            for position, label in enumerate(self._labels(self.facts.w)):
                colour = "white" if taken[position] else "black"
                axes.text(
                    position + 1, row, label, ha="center", va="center_baseline", color=colour, **self.typed
                )

    def _positions(self, panels: Sequence[Axes]) -> None:
        """Numbers under the last panel, and under the lattice the letters of a short w."""
        end = max(self.length, 1)
        margin = min(end / 100, 0.49) if self.small else end / 300
        panels[-1].set(xlim=(0.5 - margin, end + 0.5 + margin), xlabel="position in w")
        _whole_numbers(panels[-1].xaxis)
        if self.small:
            slanted = {"rotation": 60, "ha": "right", "rotation_mode": "anchor", "size": 7}
            style = self.typed if self.letters_fit else self.typed | slanted
            letters = panels[0].secondary_xaxis("bottom")
            letters.set_xticks(np.arange(self.length) + 1, self._labels(self.facts.w), **style)
            letters.tick_params(length=2, width=0.6)
            panels[0].tick_params(axis="x", length=0)

    def _labels(self, word: Word) -> list[str]:
        return [shortened(self.lettering.labels[letter], _LONGEST_LABEL) for letter in word]


def _boxes(axes: Axes, spans: Sequence[tuple[float, float]], colours: str | list[str]) -> None:
    """A box over each position. One collection draws many times faster than a bar chart."""
    corners = [
        [(x - 0.43, low), (x + 0.43, low), (x + 0.43, high), (x - 0.43, high)]
        for x, (low, high) in enumerate(spans, 1)
    ]
    axes.add_collection(PolyCollection(corners, facecolors=colours, linewidths=0))


def _legend(axes: Axes, handles: Sequence[Artist]) -> None:
    """On the line of the title, where it hides nothing."""
    spacing = {"borderpad": 0, "borderaxespad": 0.4, "handlelength": 1.3, "columnspacing": 1.2}
    legend = axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, **spacing)
    legend.set_in_layout(False)


def _whole_numbers(axis: Any) -> None:
    axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _samples(count: int) -> Any:
    return np.linspace(0, count - 1, min(count, _MOST_SAMPLES)).round().astype(int)


def _binned(values: Any) -> tuple[Any, Any]:
    """The means of runs of values, few enough to be seen, and the borders of the runs."""
    borders = np.append(np.arange(0, len(values), -(-len(values) // _MOST_SAMPLES)), len(values))
    return np.add.reduceat(values.astype(float), borders[:-1]) / np.diff(borders), borders
