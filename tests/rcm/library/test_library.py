import pytest

from rcm.library.patterns import retagged
from rcm.library.shipped import CANDIDATES, shipped_templates
from studies.study.models import Study
from tests.support.cast import SAG_MILL, faults

MILL = SAG_MILL["asset"]["tag"]


@pytest.fixture
def mill(api, url, rows):
    tags = [MILL, "BRY-SAG-ML-002", "BRY-SAG-ML-003"]
    api.post("/api/v1/assets/", [{"tag": tag, "name": "Mill"} for tag in tags])
    api.patch(url, {"asset": MILL})
    api.patch(f"{url}rows/{rows[0]['id']}/", {"revised_occurrence": 2})


def rows_in(api, study):
    return api.get(f"/api/v1/studies/{study['id']}/rows/").json()["results"]


def test_every_shipped_row_is_complete_unrated_and_marked_as_a_starting_point():
    assert len(shipped_templates()) == 5
    for template in shipped_templates().values():
        assert not template.pattern.is_rated
        for row in template.pattern.rows:
            assert all(row.values())
            assert row["extra"][CANDIDATES]
            assert "starting point" in row["import_note"]


def test_a_study_from_a_template_has_the_assets_tag_on_every_row(api):
    api.post("/api/v1/assets/", {"tag": "P-101", "name": "Feed pump"})
    study = api.post("/api/v1/templates/centrifugal-pump/studies/", {"asset": "p-101"}).json()
    assert study["title"].startswith("Centrifugal pump")
    assert {(row["asset_tag"], row["rpn"]) for row in rows_in(api, study)} == {("P-101", None)}


def test_chosen_items_are_added_as_one_change_that_can_be_undone(api, url, rows):
    body = {"template": "electric-motor", "items": ["Rotor"]}
    assert len(api.post(url + "template-rows/", body).json()["rows"]) == 3
    api.post(f"{url}changes/{api.get(url).json()['change_number']}/undo/")
    study = api.get(url).json()
    assert (study["row_count"], study["extra_columns"]) == (4, [])
    assert "items" in faults(api.post(url + "template-rows/", body | {"items": ["Sail"]}))


def test_copies_name_their_own_asset_and_start_from_the_initial_ratings(api, url, mill):
    copies = api.post(url + "copies/", {"assets": ["BRY-SAG-ML-002", "BRY-SAG-ML-003"]}).json()
    for copy in copies:
        rows = rows_in(api, copy)
        assert [row["rpn"] for row in rows] == SAG_MILL["expected"]["rpn"]
        assert [row["rcm_path"] for row in rows] == SAG_MILL["expected"]["rcm_path"]
        assert rows[2]["task_name"] == f"Replace Shear Pin [{copy['asset']}]"
        assert (copy["stage"], rows[0]["revised_rpn"]) == (1, None)
    assert len(copies) == 2


def test_one_unknown_tag_makes_no_copy(api, url, mill):
    assert "NOPE" in faults(api.post(url + "copies/", {"assets": [MILL, "NOPE"]}))["assets"]
    assert Study.objects.count() == 1


def test_a_templates_ratings_never_cross_to_other_scales(api, url, mill):
    template = api.post(url + "templates/", {"name": "Mill"}).json()
    start = f"/api/v1/templates/{template['id']}/studies/"
    assert "keep_ratings" in faults(api.post(start, {"profile": "standard-5"}))
    assert "keep_ratings" in faults(api.post(start, {"profile": "process-10"}))
    study = api.post(start, {"profile": "standard-5", "keep_ratings": False}).json()
    pin = rows_in(api, study)[2]
    assert (pin["severity"], pin["task_name"]) == (None, "Replace Shear Pin [{tag}]")
    assert "name" in faults(api.post(url + "templates/", {"name": "MILL"}))


@pytest.mark.parametrize(
    ("old", "text", "expected"),
    [
        ("P-1", "Grease P-1 and P-1-M, not P-10 or XP-1", "Grease P-2 and P-2-M, not P-10 or XP-1"),
        ("A", "A leak on [A]", "A leak on [P-2]"),
        ("12", "Every 12 weeks [12]", "Every 12 weeks [P-2]"),
    ],
)
def test_only_the_tag_itself_is_replaced_in_text(old, text, expected):
    assert retagged({"task_name": text}, old, "P-2")["task_name"] == expected


def test_a_copied_row_never_stays_on_the_originals_parts():
    assert retagged({"asset_tag": "P-1-M"}, "P-1", "P-2")["asset_tag"] == "P-2-M"
    row = retagged({"asset_tag": "M-55", "task_name": "Test [M-55]"}, "P-1", "P-2")
    assert (row["asset_tag"], row["task_name"]) == ("P-2", "Test [P-2]")
    assert "M-55" in row["import_note"]


def test_the_journal_example_labels_every_rating_that_is_not_published(api):
    rows = rows_in(api, api.post("/api/v1/examples/journal-bearing-system/").json())
    published = [row["rpn"] for row in rows if "Illustrative" not in row["severity_reason"]]
    assert (len(rows), published) == (41, [4 * 3 * 1, 4 * 4 * 1])


def test_a_copy_does_not_claim_the_originals_evidence_as_its_own():
    row = {"occurrence_reason": "16 failures on P-101"}
    assert retagged(row, "P-101", "P-102")["occurrence_reason"] == "16 failures on P-101"
