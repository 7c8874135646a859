"""`fmeca score`: read a worksheet and score it, with no database."""

import argparse
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

import orjson

from scoring.assessment import Rules, derive
from scoring.ranks import dense_ranks
from scoring.shipped import DEFAULT_SLUG, SHIPPED
from scoring.summary import summarise, tally
from scoring.terms import BandName, Strategy, StudyKind
from studies import limits
from studies.importing.reading import CellWarning, Reading, Unreadable, read_worksheet
from studies.worksheet.fields import FIELDS, RowValues

TEXT_COLUMNS = {"Item": "item", "Failure mode": "failure_mode", "Cause": "failure_cause"}
WIDEST_TEXT = 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an XLSX, XLSM, XLS, ODS, CSV or TSV file")
    parser.add_argument(
        "--sheet",
        metavar="NAME",
        action="append",
        help="the sheet to read; repeat it for several (default: the likeliest one)",
    )
    parser.add_argument(
        "--profile",
        metavar="SLUG",
        choices=list(SHIPPED),
        help=f"the rating profile: {', '.join(SHIPPED)} (default: {DEFAULT_SLUG})",
    )
    parser.add_argument(
        "--kind",
        choices=[kind.value for kind in StudyKind],
        default=StudyKind.EQUIPMENT.value,
        help="the kind of study (default: %(default)s)",
    )
    parser.add_argument(
        "--map",
        metavar="COLUMN=FIELD",
        action="append",
        type=_pair,
        help="correct a column, named by its heading or letter, as in E=failure_mode",
    )
    parser.add_argument("--header-row", metavar="LINE", type=int, help="the line of the header")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")


def _pair(text: str) -> tuple[str, str]:
    column, _, field = text.rpartition("=")
    if not column:
        raise argparse.ArgumentTypeError("write it as COLUMN=FIELD, such as E=failure_mode")
    return column, field


def run(args: argparse.Namespace) -> int:
    rules = Rules(SHIPPED[args.profile or DEFAULT_SLUG], args.kind)
    try:
        with Path(args.file).open("rb") as file:
            data = file.read(limits.UPLOAD_BYTES + 1)
        reading = read_worksheet(
            data,
            profile=SHIPPED.get(args.profile),
            kind=rules.kind,
            sheets=args.sheet,
            mapping=dict(args.map or ()),
            header_row=args.header_row,
        )
    except (OSError, Unreadable) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        print(f"fmeca: {args.file}: {cause}", file=sys.stderr)
        return 1
    rows = _scored_rows(reading, rules)
    summary = summarise(tally(rows), rules)
    advice = list(_profile_warning(reading, rules, given=bool(args.profile)))
    if args.json:
        listed = [warning._asdict() for warning in reading.warnings]
        notices = [each.message for each in advice]
        result = {"rows": rows, "summary": summary, "warnings": listed, "notices": notices}
        sys.stdout.buffer.write(orjson.dumps(result | {"profile": rules.profile.slug}) + b"\n")
    else:
        warnings = [*advice, *reading.warnings]
        lines = [*_table(rows), "", *_summary(summary, rules), *_warnings(warnings, reading)]
        encoding = sys.stdout.encoding or "utf-8"
        print("\n".join(lines).encode(encoding, "replace").decode(encoding))
    return 0


def _scored_rows(reading: Reading, rules: Rules) -> list[RowValues]:
    blank = {field.name: field.blank for field in FIELDS} | {"extra": {}, "version": 1}
    rows = [
        {"id": number, **blank, **row, **derive(row, rules), **source._asdict()}
        for number, (row, source) in enumerate(zip(reading.rows, reading.sources, strict=True), 1)
    ]
    counted = [row for row in rows if not row["not_applicable"]]
    # A worksheet with no detection has no RPN, and is ranked by criticality.
    measure = rules.profile.rank_by if any(row["rpn"] for row in counted) else "criticality"
    ranks = dense_ranks(None if row["not_applicable"] else row[measure] for row in rows)
    for row, rank in zip(rows, ranks, strict=True):
        row["rank"] = rank
    return rows


def _profile_warning(reading: Reading, rules: Rules, *, given: bool) -> Iterator[CellWarning]:
    used, suggested = rules.profile, SHIPPED[reading.suggested_profile]
    is_shorter = suggested.severity.maximum < used.severity.maximum
    if suggested is used or (given and is_shorter):
        return
    sheet = next(sheet for sheet in reading.sheets if sheet.chosen)
    rated = (c for c in sheet.columns if c.field in ("severity", "occurrence", "detection"))
    letter = next((column.letter for column in rated), "A")
    finding = "Every rating is within 1 to 5" if is_shorter else "Some ratings are above 5"
    yield CellWarning(
        sheet.name,
        f"{letter}{sheet.header_row}",
        f"{finding}, but the scales and bands of {used.slug} were used. If the study is on a "
        f"1 to {suggested.severity.maximum} scale, run again with --profile {suggested.slug}.",
    )


def _table(rows: Sequence[RowValues]) -> Iterator[str]:
    ranked = sorted(rows, key=lambda row: (row["rank"] is None, row["rank"] or 0))
    numbers = {"Rank": "rank", "Line": "line", "S": "severity", "O": "occurrence", "D": "detection"}
    numbers |= {"RPN": "rpn"} if any(row["rpn"] for row in rows) else {"S×O": "criticality"}
    figures = [
        [title, *(str(row[name] or "-") for row in ranked)] for title, name in numbers.items()
    ]
    widths = [max(map(len, column)) for column in figures]
    columns = [
        [cell.rjust(w) for cell in column] for column, w in zip(figures, widths, strict=True)
    ]
    for title, name, terms in (
        ("Band", "rpn_category", BandName),
        ("Strategy", "strategy_type", Strategy),
    ):
        if any(row[name] for row in rows):
            labels = terms.labels()
            columns.append(_fitted([title, *(labels.get(row[name], "") for row in ranked)], 20))
    texts = {title: name for title, name in TEXT_COLUMNS.items() if any(row[name] for row in rows)}
    room = shutil.get_terminal_size((140, 0)).columns - sum(len(c[0]) + 2 for c in columns)
    widest = min(WIDEST_TEXT, max(14, room // max(len(texts), 1) - 2))
    columns += [_fitted([title, *(row[n] for row in ranked)], widest) for title, n in texts.items()]
    return ("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))


def _fitted(cells: list[str], widest: int) -> list[str]:
    cut = [_cut(_printable(cell[: 2 * widest]), widest) for cell in cells]
    width = max(map(_width, cut))
    return [cell + " " * (width - _width(cell)) for cell in cut]


def _cut(text: str, widest: int) -> str:
    if _width(text) <= widest:
        return text
    while _width(text) >= widest:
        text = text[:-1]
    return f"{text}…"


def _width(text: str) -> int:
    """Chinese characters take two places in a terminal."""
    return len(text) if text.isascii() else sum(1 + (east_asian_width(c) in "WF") for c in text)


def _printable(text: str) -> str:
    """On one line, and with no control characters for the terminal to obey."""
    return "".join(filter(str.isprintable, " ".join(text.split())))


def _summary(summary: Mapping[str, Any], rules: Rules) -> Iterator[str]:
    yield f"Profile: {rules.profile.name} ({rules.profile.slug})"
    yield f"Rows: {summary['total_rows']:,}, of which {summary['scored_rows']:,} with an RPN"
    if summary["scored_rows"]:
        yield f"RPN: total {summary['total_rpn']:,}, average {round(summary['average_rpn'], 2):g}"
        yield f"Bands: {_counts(summary['rpn_distribution'], BandName.labels())}"
    if summary["strategy_distribution"]:
        yield f"Strategies: {_counts(summary['strategy_distribution'], Strategy.labels())}"
    yield from (f"- {advice}" for advice in summary["recommendations"])


def _counts(counts: Mapping[str, int], labels: Mapping[str, str]) -> str:
    return ", ".join(f"{labels[name]} {count:,}" for name, count in counts.items())


def _warnings(warnings: Sequence[CellWarning], reading: Reading) -> Iterator[str]:
    if warnings:
        yield f"\nWarnings ({len(warnings):,}):"
    for sheet, cell, message in warnings:
        place = f"{sheet}!{cell}" if len(reading.sheets) > 1 else cell
        yield f"  {_printable(place)}: {_printable(message)}"
