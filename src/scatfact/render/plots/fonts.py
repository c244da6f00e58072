"""Fonts for the user's letters."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_TYPEWRITER = "DejaVu Sans Mono"  # comes with matplotlib
# These have a glyph for a character without showing it: a box, or some other symbol.
_MISLEADING = ("Last Resort", "cm", "STIXNonUnicode")


def fonts_for(characters: Collection[str]) -> tuple[list[str], set[str]]:
    """Installed font families that between them have these characters, and the characters that none has."""
    families, lacking = _known_fonts_for(set(characters))
    if lacking and _add_new_fonts():
        return _known_fonts_for(set(characters))
    return families, lacking


def _known_fonts_for(lacking: set[str]) -> tuple[list[str], set[str]]:
    upright = {f.name for f in font_manager.fontManager.ttflist if f.style == "normal" and f.weight == 400}
    families = []
    for name in [_TYPEWRITER, *sorted(upright, key=lambda name: (not name.startswith("DejaVu"), name))]:
        if not lacking:
            break
        if name.startswith(_MISLEADING):
            continue
        font = _font(name)
        if found := {c for c in lacking if font.get_char_index(ord(c))}:
            families.append(name)
            lacking -= found
    return families, lacking


def _add_new_fonts() -> bool:
    """matplotlib lists the system's fonts only once, and so misses one that was installed on our advice."""
    listed = font_manager.fontManager.ttflist
    before = len(listed)
    for path in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in listed}):
        with suppress(OSError, RuntimeError, ValueError):  # such as a font of bitmaps
            font_manager.fontManager.addfont(path)
    return len(listed) > before


def _font(family: str) -> FT2Font:
    return font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[family])))


def is_truetype(family: str) -> bool:
    """Whether its outlines are TrueType's. A CFF font, such as Noto CJK, has a table maxp of version 0.5."""
    table = _font(family).get_sfnt_table("maxp")
    return table is not None and table["version"][0] == 1


def missing_font_note(lacking: Collection[str]) -> str:
    first = f"U+{ord(min(lacking)):04X}"
    letters = (
        f"{len(lacking):,} characters, such as {first}" if len(lacking) > 1 else f"the character {first}"
    )
    return f"No installed font has {letters}, so codes are drawn instead. Install one, such as a Noto font."
