"""Users' letters as text that pdflatex sets as it stands."""

from __future__ import annotations

import unicodedata
from itertools import chain

from scatfact.words import Word, word_like
from scatfact.words.lettering import VISIBLE_SPACE, Lettering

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
    lettering = Lettering(word_like(words[0], chain.from_iterable(words)), can_set)
    return [typewritten(lettering.write(word)) if word else "" for word in words]


def can_set(character: str) -> bool:
    is_latin = "À" <= character <= "ž" and unicodedata.category(character).startswith("L")
    return character.isascii() or character in _COMMANDS or (is_latin and character not in _NOT_IN_THE_FONT)


def typewritten(text: str) -> str:
    return rf"\texttt{{{''.join(_COMMANDS.get(c, c) for c in text)}}}" if text else ""
