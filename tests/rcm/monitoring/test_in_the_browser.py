from playwright.sync_api import expect

from tests.rcm.monitoring.plain_bearing import EXPECTED, RANKS, load
from tests.support.browser import accessibility_violations

PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""
CELLS = "lines => lines.map(line => [...line.cells].map(cell => cell.innerText.trim()))"


def test_an_engineer_reads_the_plain_bearing_programme_and_adds_tests(server, sign_in):
    api = server.api(server.adduser("oil-engineer", "Turbine hall", "engineer"))
    path, rows = load(lambda path, body: api.post(path, json=body).json(), kind="lubricant")
    page = sign_in("oil-engineer")
    page.goto(f"/{path}monitoring/")
    lines = page.locator("#modes tbody tr").evaluate_all(CELLS)[:-1]
    assert {
        "best_score": {line[1]: int(line[6]) for line in lines if line[6]},
        "preferred_location": page.inner_text("#preferred-location"),
        "matrix_disagrees_with_threshold": [line[1] for line in lines if "Matrix" in line[3]],
        "weak": [line[1] for line in lines if "Weak" in line[5]],
        "fewest_techniques_for_best_ability": int(page.inner_text("#best-count")),
        "fewest_techniques_for_required_ability": int(page.inner_text("#adequate-count")),
    } == EXPECTED
    assert {line[1]: int(line[0]) for line in lines if line[6]} == RANKS
    expect(page.locator("vega-chart[data-drawn]")).to_contain_text("Wiping")
    assert accessibility_violations(page) == []

    page.get_by_label("Decision").select_option(label="Use a better instrument")
    with page.expect_navigation():
        page.get_by_role("button", name="Record").click()
    expect(page.locator("#weak-modes")).to_contain_text("oil-engineer")

    page.locator("#modes").get_by_role("link", name="Wiping").click()
    page.get_by_placeholder("+ technique").last.click()
    page.keyboard.type("Pad temperature\n9")
    expect(page.get_by_role("alert")).to_contain_text("Higher is better")
    for key in ("5", "Tab", "4"):
        page.keyboard.press(key)
    expect(page.locator(".ability-table .best")).to_have_text(["50 ★"])
    block = "Test\tOil level\tFilter\nPad temperature\t2\t1\n"
    page.get_by_placeholder("+ technique").last.evaluate(PASTE, block)
    expect(page.locator("label", has=page.get_by_label("Pad temperature at Filter"))).to_have_text(
        "10"
    )
    expect(page.locator("#mode-list")).not_to_contain_text("Weak")
    assert accessibility_violations(page) == []
    stored = api.get(f"{path}rows/{rows['Wiping']}/monitoring-options/").json()["results"]
    typed = {each["location"]: each["ability"] for each in stored[6:]}
    assert typed == {"Drain": 5, "Oil level": 2, "Filter": 1}

    page.get_by_role("link", name="Prices and limits").click()
    page.get_by_label("Acceptable limits of Pad temperature").fill("Under 95 °C")
    page.keyboard.press("Tab")
    expect(page.get_by_text("Saved")).to_be_visible()

    page.goto(f"/{path}?row={rows['Wiping']}&panel=tests")
    page.get_by_role("button", name="Make it the task").click()
    expect(page.get_by_text("The row's task uses Pad temperature.")).to_be_visible()
    assert api.get(f"{path}rows/{rows['Wiping']}/").json()["acceptable_limits"] == "Under 95 °C"
