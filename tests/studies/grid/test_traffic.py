"""What an open worksheet asks of the server, in Chromium."""

from playwright.sync_api import expect

ROWS = [{"item": "Oil pump"}, {"item": "Oil cooler"}, {"item": "Fan"}]
ANNOUNCEMENTS = """() => {
    window.announced = 0;
    document.addEventListener("study:changed", () => window.announced++);
}"""


def requests_of(page, ending):
    made = []
    page.on("request", lambda sent: sent.url.split("?")[0].endswith(ending) and made.append(sent))
    return made


def test_steady_typing_is_announced_in_batches_and_a_comment_at_once(workshop):
    workshop.start(ROWS)
    [first, *_] = workshop.stored("id")
    ana = workshop.join("ana")
    page, comments = ana.page, ana.page.locator("#panel-tab-comments")
    page.evaluate(ANNOUNCEMENTS)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.clock.run_for(100)

    def save(value):
        with page.expect_response("**/edits/"):
            page.keyboard.type(f"{value}\n")
        # Frames are drawn by the clock, which stands still.
        while page.locator("#save-state").inner_text() != "All changes saved":
            page.clock.run_for(20)
        page.keyboard.press("ArrowUp")
        page.clock.run_for(20)

    counts = requests_of(page, "/counts/")
    for value in range(8):
        save(value)
    assert page.evaluate("announced") == 3
    page.clock.run_for(5_000)
    assert page.evaluate("announced") == 4
    assert not counts

    page.clock.resume()
    workshop.api.post(f"{workshop.url}rows/{first}/comments/", json={"text": "Worn?"})
    expect(comments).to_have_text("Comments 1")
    ana.press("ArrowDown")
    expect(comments).to_have_text("Comments")
    assert len(counts) == 1


def test_comments_between_edits_do_not_put_off_the_next_announcement(workshop):
    workshop.start(ROWS)
    [first, *_] = workshop.stored("id")
    ana = workshop.join("ana")
    page = ana.page
    page.evaluate(ANNOUNCEMENTS)
    page.clock.install()
    for count in range(1, 7):
        ana.fill(1, item=f"Pump {count}")
        workshop.api.post(f"{workshop.url}rows/{first}/comments/", json={"text": "Worn?"})
        ana.go(1, "item")
        expect(page.locator("#panel-tab-comments")).to_have_text(f"Comments {count}")

    before = page.evaluate("announced")
    ana.fill(1, item="Pump")
    page.clock.run_for(5_000)
    assert page.evaluate("announced") == before + 1


def test_news_comes_while_the_cursors_place_is_refused_and_the_place_is_told_after(workshop):
    workshop.start(ROWS)
    [first, *_] = workshop.stored("id")
    ana = workshop.join("ana")
    ana.page.route("**/presence/*", lambda route: route.fulfill(status=403))
    with ana.page.expect_response("**/presence/*"):
        ana.go(2, "failure_mode")
    workshop.api.patch(f"{workshop.url}rows/{first}/", json={"item": "Gear pump"})
    expect(ana.cell(1, "item")).to_have_text("Gear pump")

    with ana.page.expect_response(lambda answer: "/presence/" in answer.url and answer.ok):
        ana.page.unroute_all()
    [present] = workshop.api.get(workshop.url + "live/").json()["present"]
    assert present["field"] == "failure_mode"


def test_a_complete_list_of_suggestions_is_narrowed_without_asking_again(workshop):
    workshop.start(ROWS)
    ana = workshop.join("ana")
    options = ana.page.locator("#sheet-options [role=option]")
    ana.go(4, "item")
    ana.type("Oi")
    expect(options).to_have_text(["Oil cooler", "Oil pump"])

    asked = requests_of(ana.page, "/suggestions/")
    ana.type("l p")
    expect(options).to_have_text(["Oil pump"])
    ana.page.wait_for_timeout(400)  # The pause after which it would ask.
    assert not asked
    ana.press("Backspace")
    expect(options).to_have_text(["Oil cooler", "Oil pump"])
    ana.press("Alt+ArrowDown", "Enter")
    ana.saved()
    assert workshop.stored("item")[-1] == "Oil cooler"
