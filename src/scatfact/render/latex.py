"""The paper's table as a LaTeX document for pdflatex."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from itertools import chain, zip_longest

from scatfact.limits import Limits
from scatfact.render.lettering import VISIBLE_SPACE, Lettering, shortened
from scatfact.render.table import Cell, Table
from scatfact.words import Word, WordLike, word_like

# What a landscape page takes, in typewriter characters and in lines.
_PAGE_COLUMNS = 140
_PAGE_LINES = 34
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,longtable}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\setlength{\LTleft}{0pt}
\renewcommand{\arraystretch}{1.15}
\begin{document}
\raggedright"""
_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        """alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
        upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""".split(),  # noqa: SIM905
        strict=True,
    )
)
_COMMANDS = {
    **{c: f"{{{c}}}" for c in "-,<>!?"},  # the braces prevent ligatures
    **{c: f"\\{c}" for c in "#$%&_{} "},
    **{c: f"$\\{name}$" for c, name in _GREEK.items()},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    VISIBLE_SPACE: r"\textvisiblespace{}",
}
_NOT_IN_THE_FONT = "ĦħĲĳĸĿŀŉŦŧſ"


def latex_words(*words: Word) -> list[str]:
    """Words of one type as text for LaTeX, in text or math mode. An empty word gives an empty string."""
    lettering = Lettering(word_like(words[0], chain.from_iterable(words)), _can_set)
    return [_typed(lettering.write(word)) if word else "" for word in words]


def latex_table(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> str:
    """A whole document with the table of `text_table`. Its `tabular` needs no package but T1 `fontenc`."""
    table = Table(w, u, limits, _can_set)
    lines = [
        _PREAMBLE,
        f"$w = {{}}${_typed(table.w)}, $u = {{}}${_typed(table.u)}.",
        "Row $i$, column $j$ is $C(w[1..j], u[1..i])$: the words on its left, each followed by $w[j]$,",
        r"and where $w[j] = u[i]$ (marked $\searrow$) also those of the cell above left.",
        "The last cell is $C(w,u)$.",
    ]
    for band in table.bands(_PAGE_COLUMNS - 6, 7):
        lines += ["", r"\bigskip", *_band(table, band)]
    if table.key:
        lines += ["", r"\bigskip"]
        lines += [
            rf"{_typed(name)} = {_typed(shortened(letter, _PAGE_COLUMNS - 6))}\par"
            for name, letter in table.key.items()
        ]
    return "\n".join([*lines, r"\end{document}"])


def _can_set(character: str) -> bool:
    is_latin = "À" <= character <= "ž" and unicodedata.category(character).startswith("L")
    return character.isascii() or character in _COMMANDS or (is_latin and character not in _NOT_IN_THE_FONT)


def _typed(text: str) -> str:
    return rf"\texttt{{{''.join(_COMMANDS.get(c, c) for c in text)}}}" if text else ""


def _band(table: Table, band: range) -> Iterator[str]:
    body = []
    for i, (letter, row) in enumerate(zip(table.row_letters, table.rows, strict=True)):
        cells = zip_longest(*(_lines(row[j]) for j in band), fillvalue="&")
        for line, words in enumerate(cells):
            heading = "&" if line else f"{i} & {_typed(letter)}"
            body.append(" & ".join([heading, *words]) + r" \\")
    environment = "tabular" if len(body) <= _PAGE_LINES else "longtable"
    yield rf"\begin{{{environment}}}{{rl|*{{{len(band)}}}{{r@{{}}l}}}}"
    yield " & ".join(["& $j$", *(f"& {j}" for j in band)]) + r" \\"
    yield " & ".join(["$i$ &", *(f"& {_typed(table.column_letters[j])}" for j in band)]) + r" \\ \hline"
    if environment == "longtable":
        yield r"\endhead"
    yield from body
    yield rf"\end{{{environment}}}"


def _lines(cell: Cell) -> list[str]:
    """Each line fills two columns: the arrow and the opening brace, then a word."""
    if not cell.words:
        return [r"& $\emptyset$"]
    opening = r"${\scriptstyle\searrow}\{$" if cell.from_diagonal else r"$\{$"
    return (f"{opening} & " + ",\n& ".join(map(_typed, cell.words)) + r"$\}$").split("\n")
