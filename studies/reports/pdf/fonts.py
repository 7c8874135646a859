"""Finding the characters that no font of this server can print."""

import unicodedata
from collections.abc import Iterable
from functools import cache

from fontTools import unicodedata as scripts
from fontTools.ttLib import TTFont, TTLibError

from studies.reports.pdf.press import FONT, available_fonts

EXAMPLES = 4


def unprintable(characters: Iterable[str]) -> set[str]:
    wanted = {ord(each) for each in characters if _needs_glyph(each)}
    fonts = sorted(available_fonts().fonts(), key=lambda font: font.family != FONT)
    for font in fonts:
        if wanted and font.path:
            wanted -= _coverage(font.path, font.index)
    return set(map(chr, wanted))


def font_warnings(characters: Iterable[str]) -> list[str]:
    """In plain ASCII, so that the warning itself can be printed."""
    missing = sorted(unprintable(characters))
    if not missing:
        return []
    names = {scripts.script_name(scripts.script(each)) for each in missing}
    kinds = sorted({"symbols" if name in ("Common", "Unknown") else name for name in names})
    examples = ", ".join(f"U+{ord(each):04X}" for each in missing[:EXAMPLES])
    return [
        f"The server has no font for some characters ({', '.join(kinds[:EXAMPLES])}; such as "
        f"{examples}), so they print as boxes. The XLSX and the CSV have the full text. An admin "
        "can install a font that has them, such as Noto Sans CJK for Chinese, Japanese and Korean."
    ]


def _needs_glyph(character: str) -> bool:
    is_selector = "VARIATION SELECTOR" in unicodedata.name(character, "")
    is_invisible = unicodedata.category(character) in ("Cc", "Cf", "Zl", "Zp")
    return not (character.isascii() or is_selector or is_invisible)


@cache
def _coverage(path: str, index: int) -> frozenset[int]:
    try:
        with TTFont(path, fontNumber=index & 0xFFFF, lazy=True) as font:
            return frozenset(font.getBestCmap() or ())
    except (OSError, TTLibError):
        return frozenset()
