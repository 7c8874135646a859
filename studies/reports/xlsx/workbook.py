import io
from functools import partial
from tempfile import TemporaryDirectory

from xlsxwriter import Workbook

from studies.reports import identity
from studies.reports.chapters import worksheet as printed_worksheet
from studies.reports.export import Progress, export_columns
from studies.reports.sections import sections
from studies.reports.xlsx.blocks import write_section
from studies.reports.xlsx.book import Book
from studies.reports.xlsx.worksheet import write_worksheet
from studies.revisions.content import StudyContent
from studies.study.models import Study


def write_xlsx(
    study: Study, content: StudyContent, issued: str, progress: Progress
) -> tuple[bytes, list[str]]:
    """The workbook, and warnings about it."""
    file = io.BytesIO()
    with TemporaryDirectory(prefix="fmeca-xlsx-") as scratch:
        workbook = Workbook(file, {"constant_memory": True, "tmpdir": scratch})
        title = "".join(filter(str.isprintable, identity.one_line(content.study["title"])))
        workbook.set_properties({"title": title[:255], "subject": identity.standing(content)})
        book = Book(workbook, content, issued)
        write_worksheet(book, export_columns(study, content), lambda done: progress(0.6 * done))
        others = [section for section in sections() if section is not printed_worksheet.SECTION]
        for done, section in enumerate(others):
            if blocks := section.blocks(content):
                share = 0.6 + 0.3 * done / len(others)
                write_section(book, section.title, blocks, partial(progress, share))
        workbook.close()
    return file.getvalue(), _warnings(book)


def _warnings(book: Book) -> list[str]:
    cut_cells = [
        f"line {n + 1} of sheet {each.name}" for each in book.sheets for n in each.cut_lines
    ]
    if not cut_cells:
        return []
    return [
        f"Text longer than Excel allows was cut short, first on {cut_cells[0]} "
        f"({len(cut_cells):,} in all). The CSV and the PDF have all of it."
    ]
