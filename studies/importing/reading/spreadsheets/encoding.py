"""Turn bytes into text: by what the file marks, else by its headings, else by its letters."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress

from .sheet import Unreadable

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
CODE_PAGES = {**WESTERN, "gb18030": "GB 18030", "cp950": "Big5"}
OTHER_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp949", "cp874"]
SAMPLE_BYTES = 1 << 16
ADVICE = "If letters look wrong, save the file as CSV UTF-8 or XLSX."

CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
WESTERN_LETTERS = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ")
WESTERN_SIGNS = set("°±²³µ·×÷€£§©®™–—‘’“”…•«»¿¡ºª½¼¾\xa0")


def decode(data: bytes, is_heading: Callable[[str], bool]) -> tuple[str, str]:
    """The text, and a warning where its encoding is a guess."""
    text, doubt = _decode(data, is_heading)
    sample = text[:SAMPLE_BYTES].rstrip("\0")
    if len(CONTROL.findall(sample)) > max(4, len(sample) // 50):
        raise Unreadable(
            "The file is neither text nor a spreadsheet, or it is damaged. "
            "Send an XLSX, XLSM, XLS, ODS, CSV or TSV file."
        )
    return text.lstrip("\ufeff").rstrip("\0\x1a"), doubt


def _decode(data: bytes, is_heading: Callable[[str], bool]) -> tuple[str, str]:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide), ""
        except UnicodeDecodeError:
            return data.decode(wide, "replace"), "Some characters are damaged and show as “�”."
    try:
        return data.decode(), ""
    except UnicodeDecodeError:
        pass
    if mended := _mostly_utf8(data):
        return mended, f"The file mixes UTF-8 with another encoding. {ADVICE}"
    return _legacy(data, is_heading)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(4, len(sample) // 20) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mostly_utf8(data: bytes) -> str | None:
    text = data.decode("utf-8", "surrogateescape")
    bad = len(data) - len(text.encode("utf-8", "ignore"))
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    if good < 2 * bad and not data.startswith(codecs.BOM_UTF8):
        return None
    return text.translate({0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(256)})


def _legacy(data: bytes, is_heading: Callable[[str], bool]) -> tuple[str, str]:
    sample = _foreign_lines(data)
    texts = {page: sample.decode(page, "replace") for page in CODE_PAGES}
    headings = {page: _known_headings(text, is_heading) for page, text in texts.items()}
    page = max(headings, key=headings.__getitem__)
    if headings[page]:
        return data.decode(page, "replace"), ""
    page = max(WESTERN, key=lambda western: _western_share(texts[western]))
    if _western_share(texts[page]) < 0.8:
        page = _statistical_guess(sample) or page
    doubt = f"The file does not say its encoding and was read as {CODE_PAGES.get(page, page)}."
    return data.decode(page, "replace"), f"{doubt} {ADVICE}"


def _foreign_lines(data: bytes) -> bytes:
    """A sample of the lines that are not plain ASCII."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 200) if first else 0
    lines = data[start : start + 16 * SAMPLE_BYTES].splitlines()
    return b"\n".join(line for line in lines if not line.isascii())[:SAMPLE_BYTES]


def _known_headings(text: str, is_heading: Callable[[str], bool]) -> int:
    cells = {cell for cell in re.split(r'[,;\t|\n"]', text[:4096]) if not cell.isascii()}
    return sum(is_heading(cell) for cell in cells if _has_foreign_letter(cell))


def _has_foreign_letter(text: str) -> bool:
    return any(not c.isascii() and unicodedata.category(c) in ("Ll", "Lu", "Lo") for c in text)


def _western_share(text: str) -> float:
    """How much of what is not ASCII is what Western European text would hold there."""
    likely = total = 0
    for match in re.finditer(r"[^\x00-\x7f]+", text):
        run, before = match.group(), text[match.start() - 1 : match.start()]
        total += len(run)
        if len(run) <= 3 and not (before.islower() and run[0].isupper()):
            inside_word = before.isalpha() and text[match.end() : match.end() + 1].isalpha()
            signs = set("’–—\xa0") if inside_word else WESTERN_SIGNS
            likely += sum(c.lower() in WESTERN_LETTERS or c in signs for c in run)
    return likely / max(total, 1)


def _statistical_guess(sample: bytes) -> str | None:
    with suppress(UnicodeDecodeError):
        sample.decode("gb2312")  # statistics on a few words take Chinese for Korean or Japanese
        return "gb18030"
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(sample, cp_isolation=[*CODE_PAGES, *OTHER_PAGES]).best()
    return best.encoding if best else None
