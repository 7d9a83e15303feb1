"""DejaVu Sans, and what stands in for the characters that it lacks."""

import unicodedata
from html import escape
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

REGULAR = "DejaVuSans"
BOLD = "DejaVuSans-Bold"
ITALIC = "Times-Italic"

# Fonts that a PDF reader supplies itself, by the first word of a character's Unicode name.
_READERS_FONTS = {
    "CJK": "STSong-Light",
    "IDEOGRAPHIC": "STSong-Light",
    "FULLWIDTH": "STSong-Light",
    "HIRAGANA": "HeiseiKakuGo-W5",
    "KATAKANA": "HeiseiKakuGo-W5",
    "KATAKANA-HIRAGANA": "HeiseiKakuGo-W5",
    "HANGUL": "HYGothic-Medium",
}


def _register() -> frozenset[int]:
    """Returns the characters that both weights hold."""
    folder = Path(__file__).with_name("typefaces")
    regular, bold = (TTFont(name, folder / f"{name}.ttf") for name in (REGULAR, BOLD))
    for font in (regular, bold, *map(UnicodeCIDFont, sorted(set(_READERS_FONTS.values())))):
        pdfmetrics.registerFont(font)
    pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD)
    shared = set(regular.face.charToGlyph) & set(bold.face.charToGlyph)
    return frozenset(code for code in shared if ord(" ") <= code <= 0xFFFF)


_COVERED = _register()


def is_plain(text: str) -> bool:
    """Whether it can be set on one line in DejaVu Sans alone."""
    return all(ord(character) in _COVERED for character in text)


def markup(text: str) -> str:
    """Any text, as paragraph markup that prints just that text."""
    lines = unicodedata.normalize("NFC", text).expandtabs(1).splitlines()
    return "<br/>".join(
        "".join(_run(font, "".join(run)) for font, run in groupby(line, _font)) for line in lines
    )


def _font(character: str) -> str | None:
    if ord(character) in _COVERED:
        return REGULAR
    script = unicodedata.name(character, "").partition(" ")[0]
    return _READERS_FONTS.get(script) if ord(character) <= 0xFFFF else None


def _run(font: str | None, text: str) -> str:
    if font is None:
        return "\N{REPLACEMENT CHARACTER}" * len(text)
    return escape(text) if font == REGULAR else f'<font name="{font}">{escape(text)}</font>'
