"""XLSX, XLSM, XLSB and XLS, through calamine. Only ever run in the parsing process."""

import datetime
import io
import posixpath
import zipfile
from collections.abc import Mapping, Sequence
from xml.etree import ElementTree

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from .sheet import Sheet, Unreadable, from_columns, number_text, refused
from .sheet_xml import Prepared, prepare

ENCRYPTED = "The file is protected by a password. Remove the password and send it again."


def read_xlsx(data: bytes, archive: zipfile.ZipFile, *, distrust_sizes: bool) -> list[Sheet]:
    prepared: dict[str, Prepared] = {}
    changed: dict[str, bytes] = {}
    for name, part in _sheet_parts(archive).items():
        if sheet := prepare(_unpack(archive, part), distrust_size=distrust_sizes):
            prepared[name], changed[part] = sheet, sheet.xml
    return read_excel(_repack(archive, changed) if changed else data, prepared)


def read_excel(data: bytes, prepared: Mapping[str, Prepared] | None = None) -> list[Sheet]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        raise Unreadable(ENCRYPTED) from None
    sheets = []
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        changes = (prepared or {}).get(about.name)
        if changes and changes.refusal:
            sheet = refused(about.name, changes.refusal)
        else:
            sheet = _sheet(workbook.get_sheet_by_index(index), changes)
        sheet.hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append(sheet)
    return sheets


def _sheet(source: CalamineSheet, prepared: Prepared | None) -> Sheet:
    if source.start is None or source.end is None:
        return Sheet(source.name)
    (top, left), (bottom, right) = source.start, source.end
    lines: Sequence[int] = range(top + 1, bottom + 2)
    positions: Sequence[int] = range(left, right + 1)
    if prepared and prepared.lines:
        lines, positions = prepared.lines[top : bottom + 1], prepared.positions[left : right + 1]
    columns = [_texts(column) for column in zip(*source.to_python(), strict=True)]
    merges = [(a[0] + 1, a[1], b[0] + 1, b[1]) for a, b in source.merged_cell_ranges or ()]
    return from_columns(source.name, columns, lines, positions, merges)


def _texts(column: Sequence[object]) -> list[str]:
    # Converting each distinct value once is quicker, but a set cannot tell True from 1.
    if bool in set(map(type, column)):
        return list(map(_text, column))
    texts = {value: value if type(value) is str else _text(value) for value in set(column)}
    return list(map(texts.__getitem__, column))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return number_text(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where in the archive each sheet is, by its name."""
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    workbook = min((name for name in parts if name.endswith("workbook.xml")), key=len)
    folder = posixpath.dirname(workbook)
    links = _unpack(archive, parts[posixpath.join(folder, "_rels/workbook.xml.rels")])
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(links)}
    found = {}
    for sheet in ElementTree.fromstring(_unpack(archive, parts[workbook])).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join(folder, targets.get(link, ""))).lstrip("/")
        if path.lower() in parts:
            found[sheet.get("name", "")] = parts[path.lower()]
    return found


def _unpack(archive: zipfile.ZipFile, name: str) -> bytes:
    """No more than the size that the archive declares, which has been held to the limit."""
    with archive.open(name) as part:
        return part.read(archive.getinfo(name).file_size)


def _repack(archive: zipfile.ZipFile, changed: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            if name.lower().endswith((".xml", ".rels")) or name in changed:
                copy.writestr(name, changed[name] if name in changed else _unpack(archive, name))
    return packed.getvalue()
