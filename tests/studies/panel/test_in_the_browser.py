from playwright.sync_api import expect

from tests.support.browser import accessibility_violations
from tests.support.grid import Grid

VALVES = [{"item": f"Valve {n}", "failure_mode": "Sticks shut"} for n in (1, 2, 3)]
REPLIES = {
    "crew notice": "No",
    "hurt someone": "Yes",
    "condition monitoring": "No",
    "fixed interval": "Yes",
    "with age": "E: random",
    "periodic test": "Yes",
}


def open_valves(server, sign_in, username, tab):
    api = server.api(server.adduser(username, username, "engineer"))
    study = api.post("studies/", json={"title": "Relief valves"}).json()["id"]
    rows = api.post(f"studies/{study}/rows/", json=VALVES).json()
    grid = Grid.open(sign_in(username), study, f"row={rows[0]['id']}&panel={tab}")

    def stored(field):
        return [row[field] for row in api.get(f"studies/{study}/rows/").json()["results"]]

    return grid, grid.page.locator("#row-panel"), stored


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def test_an_engineer_talks_a_decision_through_and_applies_it_to_a_selection(server, sign_in):
    grid, panel, stored = open_valves(server, sign_in, "panel-decider", "decision")
    card = panel.get_by_role("group", name="Question")
    for question, reply in REPLIES.items():
        expect(card).to_contain_text(question)
        press(card, reply)
    expect(card).to_contain_text("Every question on the path is answered")
    expect(panel.locator(".tree-box.chosen")).to_contain_text("finding")
    expect(grid.input).to_be_focused()

    grid.press("Shift+ArrowDown")
    press(panel, "Apply to the 2 selected rows")
    grid.saved()
    assert stored("rcm_path") == ["HIDDEN_FFI", "HIDDEN_FFI", None]

    panel.get_by_label("Override the strategy").select_option("RUN_TO_FAILURE")
    reason = panel.get_by_label("Reason, or a note")
    reason.fill("It is cheap")
    reason.press("Enter")
    expect(panel).to_contain_text("never runs to failure")
    expect(reason).to_have_value("It is cheap")
    panel.get_by_label("Override the strategy").select_option("REDESIGN")
    press(panel, "Save the decision")
    expect(panel).to_contain_text("Overridden; the rules give failure finding.")
    assert stored("decision_note") == ["It is cheap", "", ""]
    assert accessibility_violations(grid.page) == []


def test_an_engineer_rates_comments_attaches_and_undoes_beside_a_row(server, sign_in):
    grid, panel, stored = open_valves(server, sign_in, "panel-rater", "ratings")
    panel.get_by_role("radiogroup", name="Severity", exact=True).locator("[value='8']").click()
    expect(grid.input).to_be_focused()
    grid.saved()
    assert stored("severity") == [8, None, None]

    panel.get_by_role("tab", name="History").click()
    press(panel.get_by_role("article").filter(has_text="Row changed"), "Undo")
    expect(panel).to_contain_text("Undone")
    assert stored("severity") == [None, None, None]

    panel.get_by_role("tab", name="Files").click()
    drawing = {"name": "valve.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    panel.locator("input[type=file]").set_input_files(drawing)
    expect(panel.get_by_role("link", name="valve.pdf")).to_be_visible()

    panel.get_by_role("tab", name="Comments").click()
    comment = panel.get_by_label("Comment", exact=True)
    comment.fill("Seen <b>twice</b>")
    comment.press("Escape")
    grid.press("ArrowDown")
    expect(comment).to_have_value("")
    grid.press("ArrowUp")
    comment.press("Enter")
    expect(panel.get_by_role("tab", name="Comments 1")).to_be_visible()
    press(panel.get_by_role("article").filter(has_text="Seen <b>twice</b>"), "Resolve")
    expect(panel).to_contain_text("Resolved by panel-rater")
