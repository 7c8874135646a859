import pytest
from playwright.sync_api import expect

from tests.scoring.test_grey import CAMSHAFT
from tests.studies.analyses.camshaft import ROWS
from tests.support.browser import accessibility_violations


def test_an_engineer_ranks_the_camshaft_through_a_real_worker(server, sign_in):
    api = server.api(server.adduser("grey-engineer", "Camshaft line", "engineer"))
    study = api.post("studies/", json={"title": "Camshaft", "kind": "process"}).json()["id"]
    rows = api.post(f"studies/{study}/rows/", json=ROWS).json()
    page = sign_in("grey-engineer")
    page.goto(f"/studies/{study}/grey/")
    page.get_by_label("Zeta").fill("2")
    page.get_by_role("button", name="Run analysis").click()
    expect(page.get_by_role("alert")).to_have_text("Zeta must be over 0 and at most 1.")
    page.get_by_label("Zeta").fill("0.5")
    page.get_by_label("Rank confidence").check()
    page.get_by_role("button", name="Run analysis").click()
    expect(page.get_by_text("2 rows are firmly in the top 5")).to_be_visible()
    expect(page.locator("vega-chart[data-drawn]")).to_contain_text("Washer left out (3, 5, 8)")
    page.get_by_role("button", name="0.478788").press("Enter")
    expect(page.get_by_text("Occurrence 5: (0 + 0.5 × 7) / (4 + 0.5 × 7)")).to_be_visible()
    assert accessibility_violations(page) == []

    job = api.get("jobs/", params={"study": study}).json()["results"][0]
    ranked = api.get(job["result_url"]).json()["results"]
    for row, found, expected in zip(rows, ranked, CAMSHAFT, strict=True):
        assert (row["id"], row["rpn"]) == (found["row"], int(expected["rpn"]))
        assert found["rpn_rank"] == int(expected["rpn_rank"])
        assert found["rank"] == int(expected["grey_rank"])
        assert found["grade"] == pytest.approx(float(expected["grey_grade"]), abs=5e-7)

    api.patch(f"studies/{study}/rows/{rows[0]['id']}/", json={"severity": 9})
    page.reload()
    with page.expect_navigation():
        page.get_by_role("button", name="Run again").click()
    expect(page.get_by_text("This run is stale")).to_have_count(0)
    expect(page.locator("#grey-rows tbody tr").first).to_contain_text("Key left out")
