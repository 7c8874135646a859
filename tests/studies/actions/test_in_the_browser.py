from playwright.sync_api import expect

from tests.support.browser import accessibility_violations


def test_an_engineer_shortlists_a_risk_acts_on_it_and_sees_it_fall(server, sign_in):
    api = server.api(server.adduser("risk-engineer", "Risk team", "engineer"))
    study = api.post("examples/camshaft/", json={}).json()["id"]
    page = sign_in("risk-engineer")

    page.goto(f"/studies/{study}/risk/")
    expect(page.locator("#pareto svg")).to_contain_text("Washer left out")
    cell = page.get_by_role("link", name="4 rows at severity 5, occurrence 2")
    expect(cell).to_have_attribute("href", f"/studies/{study}/?severity=5&occurrence=2")
    assert accessibility_violations(page) == []
    page.get_by_role("link", name="RPN 100 or more").click()
    page.get_by_role("button", name="Add action").first.click()
    expect(page.get_by_label("What is to be done")).to_contain_text("Add a sensor")
    page.get_by_label("Owner").fill("risk-engineer")
    page.get_by_role("button", name="Save action").click()
    expect(page.get_by_role("link", name="1 open")).to_be_visible()

    page.get_by_role("link", name="My actions").click()
    page.get_by_role("button", name="Mark done").click()
    page.get_by_label("New detection").select_option("2")
    page.get_by_role("button", name="Save as done").click()
    expect(page.get_by_role("alert")).to_contain_text("Say what was done")
    page.get_by_role("textbox", name="Evidence").fill("Sensor proved on 200 parts")
    page.get_by_role("button", name="Save as done").click()
    expect(page.locator("#actions .band")).to_have_text("Done")

    page.goto(f"/studies/{study}/actions/")
    expect(page.locator("#progress")).to_contain_text("was 1,074 and is now 978")
    expect(page.locator("#progress svg")).to_contain_text("Key left out")
