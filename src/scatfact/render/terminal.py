"""An explanation as text. Colour only repeats what the characters say."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import accumulate

from rich.cells import cell_len
from rich.text import Text

from scatfact.render.facts import Facts
from scatfact.words.lettering import Lettering, padded, runs, share, shortened
from scatfact.words.numerals import counted, digits, rounded

MARGIN = 13
WIDEST_ACROSS = 12  # longer letters get a line each
NARROWEST = 40
_MARKED = "bold cyan"


def describe(facts: Facts, *, width: int = 100, down: bool = False, most: int | None = None) -> Text:
    """The totals, the most frequent complements, and the first `most` letters of w, across or `down`."""
    return Text("\n").join([opening(facts, width=width), remainder(facts, width=width, down=down, most=most)])


def opening(facts: Facts, *, width: int) -> Text:
    """The first rows, which need nothing costly: the words and the number of embeddings."""
    width, lettering = max(width, NARROWEST), Lettering(facts.w)
    rows = [
        _row(name, _remarked(lettering.write(word), counted(len(word), "letter"), width))
        for name, word in (("w", facts.w), ("u", facts.u))
    ]
    return Text("\n").join([*rows, _row("embeddings", _total(facts.embeddings, width))])


def remainder(
    facts: Facts, *, width: int, down: bool, most: int | None, rest: str = "a pipe gets them all"
) -> Text:
    """All that follows the opening rows. `rest` says how to see the letters after the first `most`."""
    width = max(width, NARROWEST)
    lettering = Lettering(facts.w)
    shown = len(facts.w[:most])
    sections: list[Iterator[Text]] = [_totals(facts, lettering, width), _ranking(facts, lettering, width)]
    if shown and facts.embeddings:
        layout = _down if down or lettering.widest > WIDEST_ACROSS else _across
        sections.append(layout(facts, lettering, shown, width))
    if shown < len(facts.w):
        sections.append(_prose(f"These are the first {shown:,} letters of w; {rest}.", width))
    sections += [_prose(sentence, width) for sentence in facts.apologies()]
    paragraphs = [Text("\n").join(section) for section in sections]
    return Text("\n\n").join(filter(None, paragraphs))


def _prose(sentence: str, width: int, style: str = "") -> Iterator[Text]:
    return (Text(line, style) for line in textwrap.wrap(sentence, width, break_on_hyphens=False))


def _row(name: str, content: Text | str) -> Text:
    row = Text.assemble((name.ljust(MARGIN), "bold"), content)
    row.rstrip()
    return row


def _remarked(text: str, remark: str, width: int) -> str:
    return f"{shortened(text, max(width - MARGIN - len(remark) - 4, 12))}  ({remark})"


def _total(number: int, width: int) -> str:
    exact = number < 10**15 or len(digits(number)) > width - MARGIN
    return rounded(number) if exact else digits(number)


def _totals(facts: Facts, lettering: Lettering, width: int) -> Iterator[Text]:
    yield _row("complements", "not computed" if facts.size is None else _total(facts.size, width))
    # Only the two ends of a long row are shown.
    ends = facts.arches if len(facts.arches) <= 2 * width else facts.arches[:width] + facts.arches[-width:]
    factors = "".join(f"({lettering.write(arch)})" for arch in ends)
    factors += lettering.gap + lettering.write(facts.rest) if facts.rest else ""
    arches = f"{len(facts.arches):,} arch{'es' * (len(facts.arches) != 1)}"
    remark = f"{arches}, rest of {len(facts.rest):,}"
    yield _row("arches", _remarked(factors, remark, width) if factors else "none")


def _ranking(facts: Facts, lettering: Lettering, width: int) -> Iterator[Text]:
    if not facts.most_common:
        return
    rows = [("multiplicity", "share")]
    rows += [(rounded(n), share(n, facts.embeddings)) for _, n, _ in facts.most_common]
    first, second = (max(map(len, column)) for column in zip(*rows, strict=True))
    heading, *numbers = (f"{number:>{first}}  {part:>{second}}  " for number, part in rows)
    yield _row("rank", Text(heading + "complement", "bold"))
    room = max(width - MARGIN - len(heading), 12)
    for rank, (start, frequent) in enumerate(zip(numbers, facts.most_common, strict=True), 1):
        yield _row(f"#{rank}", start + shortened(lettering.write(frequent.word), room))


def _across(facts: Facts, lettering: Lettering, shown: int, width: int) -> Iterator[Text]:
    labels = [lettering.labels[letter] for letter in facts.w[:shown]]
    widths, gap = list(map(cell_len, labels)), lettering.gap
    blank = _blank(lettering)
    rows = {"w": labels, "arches": _arch_cells(facts, widths)}
    if facts.position_counts:
        rows["use"] = [_tenths(used, facts.embeddings) for used in facts.position_counts[:shown]]
    for rank, frequent in enumerate(facts.most_common, 1):
        taken = set(frequent.embedding)
        rows[f"#{rank}"] = [blank * widths[p] if p in taken else labels[p] for p in range(shown)]
    room = (width - MARGIN) // 10 * 10
    for block in runs((cells + len(gap) for cells in widths), room):
        yield _row("position", Text(_ruler(block, widths, gap), "dim"))
        for name, cells in rows.items():
            text = Text(gap.join(padded(cells[p], widths[p]) for p in block))
            if name.startswith("#"):
                text.highlight_regex(f"[^{blank}]+", _MARKED)
            yield _row(name, text)
        yield Text()
    if facts.position_counts:
        legend = "use: the share of embeddings at each position, in tenths; * is all and . is none"
        yield from _prose(legend, width, "dim")
    if facts.most_common:
        legend = f"#n: w with {blank} marking one embedding of u; the letters left spell complement n"
        yield from _prose(legend, width, "dim")


def _blank(lettering: Lettering) -> str:
    """A character that cannot be taken for a letter. The last, a no-break space, is never a label."""
    return next(c for c in "_~░\xa0" if all(label.strip(c) for label in lettering.labels.values()))


def _ruler(block: range, widths: Sequence[int], gap: str) -> str:
    """Numbers that start above their letters: the first, and every tenth or, for tokens, all that fit."""
    ruler, column = "", 0
    for position in block:
        if not ruler or (column > len(ruler) and (gap or position % 10 == 0)):
            ruler = ruler.ljust(column) + str(position + 1)
        column += widths[position] + len(gap)
    return ruler


def _arch_cells(facts: Facts, widths: Sequence[int]) -> list[str]:
    """Each arch as (---) under its letters, or as | if it has one column."""
    cells: list[str] = []
    for arch in facts.arches:
        spans = widths[len(cells) : len(cells) + len(arch)]
        end = ")" if len(spans) == len(arch) else "-"
        line = "|" if sum(spans) == 1 else f"({'-' * (sum(spans) - 2)}{end}"
        cells += [line[stop - span : stop] for span, stop in zip(spans, accumulate(spans), strict=True)]
    return cells + [""] * (len(widths) - len(cells))


def _tenths(part: int, whole: int) -> str:
    return "*" if part == whole else str(10 * part // whole) if part else "."


def _down(facts: Facts, lettering: Lettering, shown: int, width: int) -> Iterator[Text]:
    arches = [str(number) for number, arch in enumerate(facts.arches, 1) for _ in arch]
    columns = {
        "position": [str(position + 1) for position in range(shown)],
        "arch": arches + ["rest"] * len(facts.rest),
    }
    if facts.position_counts:
        columns["use"] = [share(used, facts.embeddings) for used in facts.position_counts[:shown]]
    for rank, frequent in enumerate(facts.most_common, 1):
        taken = set(frequent.embedding)
        columns[f"#{rank}"] = ["u" if position in taken else "." for position in range(shown)]
    widths = {name: max(map(len, [name, *cells])) for name, cells in columns.items()}
    yield Text("  ".join([*(name.rjust(widths[name]) for name in columns), "w"]), "bold")
    for position, letter in enumerate(facts.w[:shown]):
        line = Text("".join(f"{cells[position]:>{widths[name]}}  " for name, cells in columns.items()))
        line.highlight_regex("u", _MARKED)
        yield line.append(lettering.labels[letter])
    yield Text()
    if facts.position_counts:
        yield from _prose("use: the share of embeddings at each position", width, "dim")
    if facts.most_common:
        yield from _prose("#n: one embedding of u; the letters at the dots spell complement n", width, "dim")
