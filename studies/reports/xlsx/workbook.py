import io
from tempfile import TemporaryDirectory

from xlsxwriter import Workbook

from studies.reports import colours, identity
from studies.reports.export import Progress, export_columns
from studies.reports.xlsx.book import Book
from studies.reports.xlsx.worksheet import write_worksheet
from studies.revisions.content import StudyContent
from studies.study.models import Study

STANDARD_FONT = {"font_name": "Calibri", "font_size": 10, "font_color": colours.INK}


def write_xlsx(
    study: Study, content: StudyContent, issued: str, progress: Progress
) -> tuple[bytes, list[str]]:
    """The workbook, and warnings about it."""
    file = io.BytesIO()
    with TemporaryDirectory(prefix="fmeca-xlsx-") as scratch:
        options = {"constant_memory": True, "tmpdir": scratch}
        workbook = Workbook(file, options | {"default_format_properties": STANDARD_FONT})
        title = "".join(filter(str.isprintable, identity.one_line(content.study["title"])))
        workbook.set_properties({"title": title[:255], "subject": identity.standing(content)})
        book = Book(workbook, content, issued)
        write_worksheet(book, export_columns(study, content), progress)
        workbook.close()
    return file.getvalue(), []
