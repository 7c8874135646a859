"""Tell a file's format by its content, and read it."""

from collections.abc import Callable

from studies import limits

from .delimited import read_delimited
from .encoding import decode
from .isolation import read_in_child
from .sheet import Sheet, Unreadable

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ACCEPTED = "Send an XLSX, XLSM, XLS, ODS, CSV or TSV file."
OTHER_FORMATS = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!\x1a": "a compressed archive",
    b"{\\rtf": "a text document",
}


def read_sheets(data: bytes, is_heading: Callable[[str], bool]) -> list[Sheet]:
    """Every sheet of the file. `is_heading` helps to choose a text's encoding and separator."""
    if len(data) > limits.UPLOAD_BYTES:
        raise Unreadable(f"The file is over the limit of {limits.UPLOAD_BYTES >> 20} MB.")
    if data.startswith((ZIP, COMPOUND_FILE)):
        return read_in_child(data)
    for signature, name in OTHER_FORMATS.items():
        if data.startswith(signature):
            raise Unreadable(f"The file is {name}, not a spreadsheet. {ACCEPTED}")
    text, doubt = decode(data, is_heading)
    if not text.strip():
        raise Unreadable("The file is empty.")
    start = text[:4096].lstrip().lower()
    if start.startswith(("<?xml", "<!doctype", "<html", "<table", "<meta", "<head", "<body")):
        sheets = read_in_child(text.encode())
    else:
        sheets = [read_delimited(text, is_heading)]
    if doubt:
        for sheet in sheets:
            sheet.remarks.append(("A1", doubt))
    return sheets
