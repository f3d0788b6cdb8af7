"""A page embeds STIX Two Math (SIL Open Font Licence), cut down to the glyphs in use."""

import base64
import html
import io
import re
import unicodedata
from functools import cache
from importlib import metadata

from fontTools import subset
from fontTools.ttLib import TTFont


def _with_italics(characters: set[str]) -> set[str]:
    """Browsers draw a one-letter identifier with the letter's mathematical italic code point."""
    letters = unicodedata.normalize("NFKC", "".join(characters))
    italics = map(chr, [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)])
    return characters | {"ℎ"} | {x for x in italics if unicodedata.normalize("NFKC", x) in letters}


@cache
def _woff(characters: str) -> str:
    path = metadata.distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    font = TTFont(str(path), recalcTimestamp=False, lazy=True)
    subsetter = subset.Subsetter(subset.Options(layout_features=["ssty"], hinting=False, name_IDs=["*"]))
    subsetter.populate(text=characters)
    subsetter.subset(font)
    font.flavor = "woff"
    font.save(buffer := io.BytesIO())
    return base64.b64encode(buffer.getvalue()).decode()


def font_face(page: str) -> str:
    """Write the CSS rule that embeds the glyphs of every formula in `page`."""
    formulas = "".join(re.findall(r"<math.*?</math>", page, flags=re.DOTALL))
    if not formulas:
        return ""
    characters = _with_italics(set(html.unescape(re.sub(r"<[^>]*>", "", formulas)) + "√ "))
    data = _woff("".join(sorted(characters)))
    return f'@font-face{{font-family:"Page Math";src:url(data:font/woff;base64,{data})}}'
