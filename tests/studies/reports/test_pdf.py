import io
import re

import pikepdf
import psutil
import pytest

from studies.jobs.running import Superseded
from studies.reports.pdf import parts
from studies.reports.pdf.workshop import Workshop
from tests.studies.reports.files import exported, pages_of, report
from tests.support.cast import client_for, complete

MARKUP = ['#panic("x")', "$a_1$ *b* _c_", "<d> @e `f` // g", "]) \\ = h", "#(1 + 1)"]
NO_FONT_HAS_THIS = "\U0003fff0"


def test_an_approved_revision_is_reported_as_it_was_frozen(api, url, study, rows, lead):
    api.patch(url, {"title": "Broyeur à boulets", "operating_context": "Łódź, ≤ 75 °C"})
    complete(lead, study)
    client_for(lead).post(f"{url}revisions/1/approve/", {"note": "Checked on site"})
    client_for(lead).post(f"{url}reopen/", {})
    assert api.patch(f"{url}rows/{rows[0]['id']}/", {"item": "Renamed"}).status_code == 200
    job, response = report(api, url, "pdf", revision=1)
    cover, *pages = pages_of(response.content)
    assert job["warnings"] == []
    assert "Broyeur à boulets Revision 1, approved" in cover
    outline = pikepdf.open(io.BytesIO(response.content))
    starts = {
        item.title: pikepdf.Page(item.destination[0]).index for item in outline.open_outline().root
    }
    for title, words in {
        "Scope and approval": [
            "Łódź, ≤ 75 °C",
            "Checked on site",
            study.revisions.get().content_hash,
        ],
        "Summary": ["Average RPN 107.5"],
        "Risk": ["Risk matrix", "Tolerable", "Running share of total RPN", "3. Pin does not shear"],
        "Worksheet": ["Pinion Gear", "8 4 3 32 96 Medium"],
        "Decisions": ["No, assumed, as occurrence 2 is below 3", "Yes, answered by an engineer"],
        "Tasks": ["Velocity ≤ 4.5 mm/s"],
        "Scales": ["10 Hazardous"],
    }.items():
        assert f"{title} {starts[title] + 1}" in cover
        assert [each for each in words if each not in pages[starts[title] - 1]] == []
    assert "Renamed" not in " ".join(pages)


def test_a_report_in_parts_has_every_row_under_a_header_and_one_page_count(api, url, monkeypatch):
    monkeypatch.setattr(parts, "PART_WEIGHT", 200)
    api.post(f"{url}rows/", [{"item": f"Pump{n}", "failure_mode": "Leaks"} for n in range(90)])
    pages = pages_of(exported(api, url, "pdf"))
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))
    worksheet = [page for page in pages if "Pump" in page]
    assert len(worksheet) >= 3
    assert all("No. Item Failure mode" in page for page in worksheet)
    assert re.findall(r"Pump(\d+)", " ".join(worksheet)) == [str(n) for n in range(90)]


def test_awkward_text_is_printed_whole_as_text_or_warned_of(api, url):
    essay, lines = " ".join(f"w{n}" for n in range(5000)), "\n".join(f"v{n}" for n in range(150))
    api.patch(url, {"title": MARKUP[0], "extra_columns": [{"label": MARKUP[1]}]})
    (own,) = api.get(url).json()["extra_columns"]
    rows = [{"item": text} for text in MARKUP]
    rows.append({"failure_effect": essay, "failure_cause": "Ж" * 900, "extra": {own["key"]: lines}})
    api.post(f"{url}rows/", [*rows, {"item": f"Bell\a {NO_FONT_HAS_THIS}"}])
    job, response = report(api, url, "pdf")
    cover, *pages = pages_of(response.content)
    text = " ".join(pages)
    assert [each for each in MARKUP if each not in text] == []
    assert re.findall(r"\bw\d+", text) == essay.split()
    assert re.findall(r"\bv\d+", text) == lines.split()
    assert text.count("Ж") == 900
    (warning,) = job["warnings"]
    assert "U+3FFF0" in warning
    assert "U+3FFF0" in cover
    assert all("Some characters have no font" in page for page in pages)
    assert "U+3FFF0" in api.get(url.removeprefix("/api/v1") + "reports/").text


def test_cancelling_stops_the_typesetter(tmp_path):
    shop, running = Workshop(tmp_path), []
    source = shop.hand_in("part", {"title": "Tasks", "blocks": []})
    before = set(psutil.Process().children())

    def cancelled():
        running.extend(set(psutil.Process().children()) - before)
        raise Superseded

    with pytest.raises(Superseded):
        shop.run_press([source], cancelled)
    assert [process.is_running() for process in running] == [False]
    assert not source.with_suffix(".pdf").exists()
