import openpyxl
from playwright.sync_api import expect

from tests.support.browser import accessibility_violations
from tests.support.cast import SAG_MILL


def test_a_workbook_is_made_by_a_worker_downloaded_and_kept(server, sign_in, tmp_path):
    api = server.api(server.adduser("reporter", "Report team", "engineer"))
    study = api.post("studies/", json={"title": "Mill drive"}).json()["id"]
    api.post(f"studies/{study}/rows/", json=SAG_MILL["rows"])
    page = sign_in("reporter")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"/studies/{study}/reports/")

    with page.expect_download() as download:
        page.get_by_role("button", name="Excel workbook").click()
    download.value.save_as(tmp_path / "report.xlsx")
    assert download.value.suggested_filename == "Mill-drive-rev1-draft.xlsx"
    assert openpyxl.load_workbook(tmp_path / "report.xlsx").active["E6"].value == "Pinion Gear"

    api.post(f"studies/{study}/rows/", json={"item": "Motor"})
    page.reload()
    expect(page.get_by_text("The study has changed since.")).to_be_visible()
    assert accessibility_violations(page) == []
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("No reports yet.")).to_be_visible()
