"""From the bytes of a file to rows, with no Django and no database.

`spreadsheets` gives sheets of text, `tables` finds headers and matches columns to a `vocabulary`,
and `worksheets` and `register` say what the columns and lines mean.
"""

from studies.importing.reading.outcome import (
    CellWarning,
    ColumnReport,
    NoTable,
    Reading,
    SheetReport,
    Source,
    TableReading,
)
from studies.importing.reading.register import read_asset_register
from studies.importing.reading.spreadsheets.sheet import Unreadable
from studies.importing.reading.worksheets.reader import read_worksheet

__all__ = [
    "CellWarning",
    "ColumnReport",
    "NoTable",
    "Reading",
    "SheetReport",
    "Source",
    "TableReading",
    "Unreadable",
    "read_asset_register",
    "read_worksheet",
]
