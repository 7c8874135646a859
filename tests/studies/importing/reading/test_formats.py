import pytest

from studies.importing.reading import read_worksheet
from tests.studies.importing.reading.files import (
    as_csv,
    as_xlsx,
    column,
    ratings,
    warned,
    with_cell,
)

FRENCH = (
    "Mode de défaillance | Cause | G | F | D\nVanne bloquée | Tartre, rouille; âge | 4,0 | 3 | 2"
)
ENGLISH = "Failure mode | Cause | S | O | D\n{} | Wear | 4 | 3 | 2"


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1252",
        "mac_roman",
        "cp850",
    ],
)
def test_encodings_and_separators_are_told_by_content(encoding, separator):
    reading = read_worksheet(as_csv(FRENCH, separator, encoding))
    assert column(reading, "failure_cause") == ["Tartre, rouille; âge"]
    assert (ratings(reading), reading.warnings) == ([(4, 3, 2)], [])


@pytest.mark.parametrize(
    ("encoding", "table"),
    [("gbk", "失效模式 | 严重度\n电池进水 | 7"), ("big5", "失效模式 | 嚴重度\n電池進水 | 7")],
)
def test_chinese_code_pages_are_told_by_their_headings(encoding, table):
    (row,) = read_worksheet(as_csv(table, encoding=encoding)).rows
    assert row["failure_mode"] in table.split()


@pytest.mark.parametrize(
    ("encoding", "mode"),
    [
        ("cp1252", "Runs over 90 °C"),
        ("gbk", "电池进水"),
        ("cp1251", "Подшипник насоса перегревается и заклинивает при работе"),
    ],
)
def test_a_code_page_that_no_heading_confirms_is_named_as_a_guess(encoding, mode):
    reading = read_worksheet(as_csv(ENGLISH.format(mode), encoding=encoding))
    assert column(reading, "failure_mode") == [mode]
    assert "does not say its encoding" in warned(reading)["A1"]


@pytest.mark.parametrize(
    "text",
    [
        'sep=;\r\nFailure mode;S\r\n"Leaks, drips";11\r\n',
        'Failure mode,S\r"Leaks, drips",11\r\x1a',
        'Failure mode, S\n"Leaks, drips" , "11"\n',
    ],
)
def test_hand_made_text_is_read_and_its_cells_named_as_a_spreadsheet_would(text):
    reading = read_worksheet(text.encode())
    assert column(reading, "failure_mode") == ["Leaks, drips"]
    assert list(warned(reading)) == ["B2"]


def test_an_unclosed_quotation_mark_swallows_no_lines():
    reading = read_worksheet(b'Failure mode,S\n"Leaks,2\nStops,3\n"Jams, sticks",4\n')
    assert column(reading, "severity") == [2, 3, 4]
    assert "quotation mark" in warned(reading)["A2"]


HTML = """<html><body><table><tr><th>Failure mode<th>Cause<th>S
<tr><td rowspan=2>Leaks &amp; drips<td>Wear<td rowspan=2>7<tr><td>Grit</table></body></html>"""
XML_2003 = """<?xml version="1.0"?>
<Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="FMEA"><Table>
<Row><Cell><Data>Failure mode</Data></Cell><Cell><Data>Cause</Data></Cell>
<Cell><Data>S</Data></Cell></Row>
<Row><Cell ss:MergeDown="1"><Data>Leaks &amp; drips</Data></Cell>
<Cell><Data>Wear</Data></Cell><Cell><Data>7</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data>Grit</Data></Cell></Row></Table></Worksheet></Workbook>"""


@pytest.mark.parametrize("text", [HTML, XML_2003])
def test_markup_that_systems_export_as_xls_is_read(text):
    assert read_worksheet(text.encode()).rows == [
        {"failure_mode": "Leaks & drips", "failure_cause": cause, "severity": 7}
        for cause in ("Wear", "Grit")
    ]


def test_cells_keep_their_names_when_a_stray_one_is_far_away():
    data = as_xlsx("\n|\n| | Failure mode | S\n| | Leaks | 11\n| | x")
    data = with_cell(data, "C4", '<c r="XFD1048576" t="inlineStr"><is><t>x</t></is></c>')
    reading = read_worksheet(data)
    assert column(reading, "failure_mode") == ["Leaks"]
    assert list(warned(reading)) == ["D3"]
