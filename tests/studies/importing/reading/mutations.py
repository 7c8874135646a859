"""Seeded damage to a file: to its bytes, to the XML inside it, or to its cells."""

import csv
import io
import random
import re
import zipfile

from tests.studies.importing.reading.files import with_part_changed

NUMBERS = [b"0", b"-1", b"1048577", b"4294967295", b"9" * 30, b"1e999", b"NaN", b""]
TEXTS = [
    *("", "", "", " ", "\0", '"', "0", "11", "-3", "2.5", "1e999", "9" * 5000, "²", "٣", "50%"),
    *("#REF!", "n/a", "ditto", "Total", "Key", "Function: seal", "Example: x", "\n", "(", ":"),
    *("S", "O", "D", "RPN", "Failure mode", "Cause", "Effect", "Item", "Row ID", "New S", "Max"),
    *("Strategy", "RTF", "Interval", "4 weeks", "Consequence", "Safety", "Import note", "失效模式"),
]


def with_bytes_damaged(data: bytes, chance: random.Random) -> bytes:
    damaged = bytearray(data)
    for _ in range(chance.choice([1, 2, 5, 20])):
        start, length = chance.randrange(len(damaged) + 1), chance.choice([1, 1, 2, 4, 40])
        piece = damaged[start : start + length]
        options = [chance.randbytes(len(piece)), b"\xff" * len(piece), b"", piece * 3]
        damaged[start : start + length] = chance.choices(options, [5, 3, 1, 1])[0]
    return bytes(damaged[: chance.randrange(len(data))] if chance.random() < 0.1 else damaged)


def with_xml_damaged(data: bytes, chance: random.Random) -> bytes:
    """The archive stays sound, so that the damage reaches the parsers."""

    def change(xml: bytes) -> bytes:
        for _ in range(chance.randint(1, 4)):
            pattern, options = chance.choice([(rb'\d+(?=["<])', NUMBERS), (rb"<[^<>]*/>", [b""])])
            if found := list(re.finditer(pattern, xml)):
                start, end = chance.choice(found).span()
                xml = xml[:start] + chance.choice(options) + xml[end:]
        return with_bytes_damaged(xml, chance) if chance.random() < 0.2 else xml

    names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    parts = [name for name in names if re.search(r"sheet\d|Strings|workbook|content\.", name)]
    return with_part_changed(data, chance.choice(parts), change)


def with_cells_damaged(lines: list[list[str]], chance: random.Random) -> bytes:
    lines = [list(line) for line in lines]
    for _ in range(chance.choice([1, 3, 10, 40])):
        line = chance.choice(lines)
        place, kind = chance.randrange(len(line) + 1), chance.random()
        if kind < 0.7:
            line[place : place + 1] = [chance.choice(TEXTS)]
        elif kind < 0.8:
            del line[place : place + chance.choice([1, 99])]
        else:
            added = chance.choice([[], list(line), [chance.choice(TEXTS)]])
            lines.insert(chance.randrange(len(lines) + 1), added)
    text = io.StringIO()
    csv.writer(text).writerows(lines)
    return text.getvalue().encode()
