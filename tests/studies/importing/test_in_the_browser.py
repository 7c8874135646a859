from playwright.sync_api import expect

from tests.studies.importing.reading.files import as_xlsx
from tests.support.browser import accessibility_violations
from tests.support.cast import shared_file

UNKNOWN_HEADINGS = "Thing | What | Alpha | Beta | Gamma\nPump | Leaks | 7 | 3 | 4"


def pick(page, content, name="pump.xlsx"):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.set_input_files("#import-file", file)


def test_a_real_study_is_imported_from_the_home_page_and_shown_ranked(server, sign_in):
    content = shared_file("worksheets/public/mining-vehicle.csv").read_bytes()
    api = server.api(server.adduser("importer", "Mine fleet", "engineer"))
    page = sign_in("importer")
    page.get_by_role("link", name="Import a worksheet").click()
    page.wait_for_load_state()
    pick(page, content, "mining-vehicle.csv")
    expect(page.locator("#import-counts")).to_have_text("330 rows to add")
    expect(page.locator("#warnings")).to_contain_text("K289")
    expect(page.get_by_label("Rating profile")).to_have_value("standard-5")
    assert accessibility_violations(page) == []
    assert api.get("studies/").json()["results"] == []

    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/studies/*/?sort=-rpn")
    (study,) = api.get("studies/").json()["results"]
    rows = api.get(f"studies/{study['id']}/rows/?limit=1000").json()["results"]
    rpns = sorted((row["rpn"] for row in rows), reverse=True)
    assert (len(rpns), sum(rpns)) == (330, 4897)
    sorted_by = page.locator("[role=columnheader][aria-sort=descending]")
    expect(sorted_by).to_have_attribute("aria-label", "RPN")
    column = sorted_by.evaluate("cell => [...cell.parentNode.children].indexOf(cell) + 1")
    shown = page.locator(f"[role=gridcell]:nth-child({column})")
    for place in range(5):
        expect(shown.nth(place)).to_contain_text(str(rpns[place]))


def test_corrected_columns_are_saved_and_used_for_the_next_file(server, sign_in):
    api = server.api(server.adduser("mapper", "Pump shop", "engineer"))
    study = api.post("studies/", json={"title": "Pumps"}).json()["id"]
    page = sign_in("mapper")
    page.goto(f"/studies/{study}/import/")
    pick(page, as_xlsx(UNKNOWN_HEADINGS))
    expect(page.locator("#import-error")).to_contain_text("No worksheet header")
    meanings = {"What": "Failure mode", "Alpha": "Severity", "Beta": "Occurrence"}
    for heading, label in (meanings | {"Gamma": "Detection"}).items():
        page.get_by_label(heading).select_option(label=label)
    expect(page.locator("#sample")).to_contain_text("84")
    page.get_by_role("button", name="Save this mapping").click()
    page.get_by_label("Name").fill("Pump shop form")
    page.get_by_label("Name").press("Enter")
    expect(page.locator("#saved-mapping :checked")).to_have_text("Pump shop form")

    pick(page, as_xlsx(UNKNOWN_HEADINGS.replace("7", "8")))
    expect(page.locator("#sample")).to_contain_text("96")
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/?sort=-rpn")
    assert [row["rpn"] for row in api.get(f"studies/{study}/rows/").json()["results"]] == [96]
