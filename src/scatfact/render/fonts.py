"""Fonts for the user's letters."""

from __future__ import annotations

from collections.abc import Iterable

from matplotlib import font_manager

_TYPEWRITER = "DejaVu Sans Mono"  # comes with matplotlib
# These have a glyph for a character without showing it: a box, or some other symbol.
_MISLEADING = ("Last Resort", "cm", "STIXNonUnicode")


def fonts_for(characters: Iterable[str]) -> tuple[list[str], set[str]]:
    """Installed font families that between them have these characters, and the characters that none has."""
    lacking = set(characters)
    upright = {f.name for f in font_manager.fontManager.ttflist if f.style == "normal" and f.weight == 400}
    families = []
    for name in [_TYPEWRITER, *sorted(upright, key=lambda name: (not name.startswith("DejaVu"), name))]:
        if not lacking:
            break
        if name.startswith(_MISLEADING):
            continue
        font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[name])))
        if found := {c for c in lacking if font.get_char_index(ord(c))}:
            families.append(name)
            lacking -= found
    return families, lacking
