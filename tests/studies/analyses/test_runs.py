import io

import pytest
from python_calamine import CalamineWorkbook

from studies.analyses.models import Analysis
from studies.analyses.report import blocks
from studies.analyses.selectors import analysis_of_content, latest_grey_ranks
from studies.jobs.running import Run, Superseded
from studies.reports.sections import Table
from studies.revisions.content import content_of
from studies.revisions.services import reopen
from studies.risk.report import priorities
from tests.studies.analyses.camshaft import ROWS
from tests.support.cast import complete, faults, finish

GREY = {"method": "grey"}


@pytest.fixture
def ids(api, url):
    return [row["id"] for row in api.post(f"{url}rows/", ROWS).json()]


@pytest.fixture
def analyse(api, url):
    def run(address=f"{url}analyses/", **settings):
        job = finish(api, api.post(address, GREY | settings))
        assert job["state"] == "succeeded", job
        return f"/api/v1/analyses/{job['id']}/"

    return run


def results(api, address):
    return api.get(address).json()["results"]


def test_the_result_pages_in_worksheet_order_or_by_rank(api, url, ids):
    job = finish(api, api.post(f"{url}analyses/", GREY))
    first = api.get(f"{job['result_url']}?limit=10").json()
    rest = api.get(first["next"]).json()
    assert [row["row"] for row in first["results"] + rest["results"]] == ids
    assert rest["next"] is None
    assert results(api, f"{job['result_url']}?order=rank")[0] == {
        "row": ids[5],
        "grade": pytest.approx(0.478788, abs=5e-7),
        "rank": 1,
        "rpn_rank": 2,
    }
    assert "order" in faults(api.get(f"{job['result_url']}?order=colour"))


def test_a_run_keeps_its_settings_and_shows_each_rows_arithmetic(api, ids, analyse):
    run = analyse(zeta=1, weights={"severity": 2, "occurrence": 1, "detection": 1})
    kept = api.get(run).json()
    assert kept["weights"] == {"severity": 0.5, "occurrence": 0.25, "detection": 0.25}
    assert (kept["zeta"], kept["ratings"], kept["dmin"], kept["dmax"]) == (1, "initial", 0, 7)
    row = api.get(f"{run}rows/{ids[0]}/").json()
    assert [step["coefficient"] for step in row["factors"]] == [7 / 14, 7 / 8, 7 / 14]
    assert row["grade"] == sum(step["contribution"] for step in row["factors"])


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        *(({"zeta": zeta}, "zeta") for zeta in (0, 1.5, "nan", True, None)),
        ({"weights": {"severity": -1, "occurrence": 1, "detection": 1}}, "weights.severity"),
        ({"weights": {"severity": 0, "occurrence": 0, "detection": 0}}, "weights"),
        ({"weights": {"severity": 1, "occurrence": 1}}, "weights.detection"),
        ({"confidence": {"draws": 10**9}}, "confidence.draws"),
        ({"method": "fuzzy"}, "method"),
    ],
)
def test_bad_settings_are_refused_by_name(api, url, settings, field):
    assert list(faults(api.post(f"{url}analyses/", GREY | settings))) == [field]


def test_extreme_settings_still_rank(api, ids, analyse, study):
    weights = {"severity": 1.7e308, "occurrence": 1.7e308, "detection": 5e-324}
    run = analyse(zeta=5e-324, weights=weights, confidence={"draws": 100})
    assert all(0 <= row["grade"] <= 1 for row in results(api, f"{run}rows/"))
    assert api.get(f"/studies/{study.id}/grey/").status_code == 200


def test_a_study_with_no_scored_row_is_refused(api, url):
    api.post(f"{url}rows/", [{"severity": 4}, ROWS[0] | {"not_applicable": "Not fitted"}])
    refused = api.post(f"{url}analyses/", GREY)
    assert refused.status_code == 400
    assert "no scored rows" in refused.json()["detail"]


def test_a_job_fails_clearly_if_the_scored_rows_go_before_it_runs(api, url):
    row = api.post(f"{url}rows/", ROWS[0]).json()
    started = api.post(f"{url}analyses/", GREY)
    api.delete(f"{url}rows/{row['id']}/")
    assert "no scored rows" in finish(api, started)["error"]


def test_rows_that_are_left_out_are_listed_and_move_no_grade(api, url, ids, analyse):
    before = results(api, f"{analyse()}rows/")
    others = [{}, {"severity": 10}, ROWS[0] | {"severity": 10, "not_applicable": "Not fitted"}]
    api.post(f"{url}rows/", [{"item": "Cam"} | row for row in others])
    run = analyse()
    assert results(api, f"{run}rows/") == before
    assert [row["reason"] for row in results(api, f"{run}left-out/")] == [
        "Not rated",
        "No occurrence or detection rating",
        "Not applicable",
    ]


def test_a_run_is_stale_only_while_an_edit_that_matters_stands(api, url, study, ids, analyse):
    run, row = analyse(), f"{url}rows/{ids[0]}/"
    before = results(api, f"{run}rows/")
    for edit, stale in [
        ({"failure_mode": "Key missing", "revised_severity": 2}, False),
        ({"severity": 9}, True),
        ({"severity": 8}, False),
        ({"not_applicable": "No key"}, True),
        ({"not_applicable": ""}, False),
    ]:
        assert api.patch(row, edit).status_code == 200
        assert api.get(run).json()["stale"] is stale, edit
    api.delete(row)
    assert results(api, f"{url}analyses/")[0]["stale"]
    assert results(api, f"{run}rows/") == before
    assert b"Key missing (deleted since)" in api.get(f"/studies/{study.id}/grey/").content


def test_current_ratings_are_the_revised_ones_where_given(api, url, study, ids, analyse):
    assert latest_grey_ranks(study, "initial") is None
    api.patch(f"{url}rows/{ids[5]}/", {"revised_occurrence": 1, "revised_detection": 1})
    analyse()
    row = api.get(f"{analyse(ratings='current')}rows/{ids[5]}/").json()
    assert (row["rpn"], row["rpn_rank"], row["rank"]) == (3, 13, 14)
    study.refresh_from_db()
    assert latest_grey_ranks(study, "current").by_ratings[3, 1, 1] == 14
    assert (3, 1, 1) not in latest_grey_ranks(study, "initial").by_ratings
    assert "Grey rank" in str(priorities(content_of(study)))
    assert analysis_of_content(content_of(study)).ratings == "current"


def test_a_runs_ranks_are_read_once_and_a_newer_run_replaces_them(
    study, ids, analyse, django_assert_num_queries
):
    analyse()
    study.refresh_from_db()
    first = latest_grey_ranks(study, "initial").by_ratings
    with django_assert_num_queries(1):
        assert latest_grey_ranks(study, "initial").by_ratings == first
    analyse(weights={"severity": 8, "occurrence": 1, "detection": 1})
    newer = latest_grey_ranks(study, "initial").by_ratings
    assert newer.keys() == first.keys()
    assert newer != first


def test_confidence_is_repeatable_and_told_in_words(api, study, ids, analyse):
    first, second = (results(api, f"{analyse(confidence={'top': 5})}rows/") for _ in range(2))
    assert first == second
    assert [first[risk - 1]["verdict"] for risk in (6, 15, 5)] == ["firm", "toss-up", "unlikely"]
    page = api.get(f"/studies/{study.id}/grey/?show=firm").content.decode()
    assert "2 rows are firmly in the top 5" in page
    assert "Gear left out" not in page


def test_a_run_cancelled_among_its_draws_leaves_nothing(api, url, ids, monkeypatch):
    reported = []

    def progress(run, fraction, **part):
        reported.append(fraction)
        if fraction >= 0.5:
            raise Superseded

    monkeypatch.setattr(Run, "progress", progress)
    finish(api, api.post(f"{url}analyses/", GREY | {"confidence": {}}))
    assert reported[-1] == 0.5
    assert not Analysis.objects.exists()


def test_studies_under_an_asset_are_ranked_together_by_profile(api, ids, analyse):
    def add_study(asset, rows, **settings):
        made = api.post("/api/v1/studies/", {"title": asset, "asset": asset} | settings).json()
        api.post(f"/api/v1/studies/{made['id']}/rows/", rows)
        return made["id"]

    for tag, parent in [("LINE", None), ("PRESS", "LINE"), ("OTHER", None)]:
        api.post("/api/v1/assets/", {"tag": tag, "name": tag, "parent": parent})
    address, asked = "/api/v1/analyses/", GREY | {"asset": "LINE"}
    assert "no study" in faults(api.post(address, asked))["asset"]
    line, press = add_study("LINE", ROWS[:5]), add_study("PRESS", ROWS[5:])
    add_study("OTHER", [ROWS[0] | {"severity": 10}])
    add_study("PRESS", [ROWS[3]], profile="standard-5")
    assert "standard-5 version 1" in faults(api.post(address, asked))["profile"]

    run = analyse(address, asset="LINE", profile="standard-10")
    together, alone = results(api, f"{run}rows/"), results(api, f"{analyse()}rows/")
    assert [row["grade"] for row in together] == [row["grade"] for row in alone]
    assert [row["study"] for row in together] == [line] * 5 + [press] * 12
    assert not api.get(run).json()["stale"]
    add_study("PRESS", ROWS[:1])
    assert api.get(run).json()["stale"]


def test_a_run_does_not_keep_its_asset_from_being_deleted(api, url, ids, analyse):
    api.post("/api/v1/assets/", {"tag": "LINE", "name": "Line"})
    api.patch(url, {"asset": "LINE"})
    run = analyse("/api/v1/analyses/", asset="LINE")
    api.patch(url, {"asset": None})
    assert api.delete("/api/v1/assets/LINE/").status_code == 204
    assert api.get(run).status_code == 404


def test_a_report_shows_only_a_run_computed_on_its_own_ratings(
    api, url, study, rows, engineer, lead, analyse
):
    def reported(revision=None):
        tables = [b for b in blocks(content_of(study, revision)) if isinstance(b, Table)]
        return tables and tables[0].rows

    analyse()
    complete(engineer, study)
    frozen = reported()
    assert len(frozen) == len(rows)
    reopen(lead, study)
    analyse(zeta=0.9)
    assert reported() not in ([], frozen)
    api.patch(f"{url}rows/{rows[0]['id']}/", {"detection": 10})
    assert reported() == []
    analyse()
    assert reported(revision=1) == frozen


def test_the_xlsx_has_a_sheet_of_grades_and_confidence(api, url, ids, analyse):
    analyse(confidence={"top": 5})
    job = finish(api, api.post(f"{url}reports/", {"format": "xlsx"}))
    book = CalamineWorkbook.from_filelike(io.BytesIO(api.get(job["result_url"]).content))
    lines = book.get_sheet_by_name("Grey analysis").to_python()
    washer = next(line for line in lines if "Washer left out" in line)
    assert washer[4:12] == pytest.approx([3, 5, 8, 120, 2, 0.478788, 1, 1], abs=5e-7)
    assert "firm" in washer
