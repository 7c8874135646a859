import pytest

from scoring.models import RatingProfile
from studies.profiles.services import clone_profile, publish, update_draft
from studies.study.models import Study
from tests.support.cast import faults

NEWEST = {"profile": "standard-10"}
FIVE_POINT = {"profile": "standard-5"}


@pytest.fixture
def stricter(site_admin):
    """Version 2: High starts at 90, and monitoring is assumed worthwhile from occurrence 5."""
    draft = clone_profile(site_admin, RatingProfile.objects.get(slug="standard-10"))
    bands, screening = draft.definition["bands"], draft.definition["screening"]
    parts = {
        "bands": [bands[0], bands[1] | {"high": 89}, bands[2] | {"low": 90}, bands[3]],
        "screening": screening | {"cbm_occurrence": 5},
        "action_threshold": 130,
    }
    update_draft(site_admin, draft.id, parts)
    return publish(site_admin, draft.id)


def listed(api, url):
    return api.get(url + "rows/").json()["results"]


def test_the_preview_shows_the_rows_that_would_change_and_changes_none(api, url, rows, stricter):
    before = listed(api, url)
    preview = api.get(url + "profile-move/", NEWEST).json()
    pinion, seal = preview["changes"]
    assert (pinion["row"], pinion["number"], preview["changed_count"]) == (rows[0]["id"], 1, 2)
    assert pinion["before"] == {
        "rpn_category": "MEDIUM",
        "strategy_type": "CONDITION_BASED",
        "rcm_path": "EVIDENT_OPERATIONAL_CBM",
    }
    assert pinion["after"] == {
        "rpn_category": "HIGH",
        "strategy_type": "FIXED_TIME",
        "rcm_path": "EVIDENT_OPERATIONAL_FT",
    }
    assert seal["after"] == {"reaches_action_threshold": False}
    assert preview["differences"] == [
        "The Medium band is 50 to 89, not 50 to 99.",
        "The High band is 90 to 199, not 100 to 199.",
        "The action threshold is 130, not 100.",
        "Monitoring is assumed worthwhile from occurrence 5, not 3.",
    ]
    assert listed(api, url) == before
    assert api.get(url + "profile-move/", NEWEST | {"offset": 1}).json()["changes"] == [seal]


def test_a_move_does_what_its_preview_said_and_can_be_undone(api, url, rows, stricter):
    before = listed(api, url)
    preview = api.get(url + "profile-move/", NEWEST).json()
    moved = api.post(url + "profile-move/", NEWEST | {"change_number": preview["change_number"]})
    assert moved.json()["profile_version"] == 2
    after = listed(api, url)
    assert after[0].items() >= preview["changes"][0]["after"].items()
    assert after[1:] == before[1:]

    api.post(f"{url}changes/{moved.json()['change_number']}/undo/")
    assert api.get(url).json()["profile_version"] == 1
    assert listed(api, url)[0].items() >= preview["changes"][0]["before"].items()


def test_a_move_is_refused_if_the_study_changed_after_its_preview(api, url, rows, stricter):
    seen = api.get(url + "profile-move/", NEWEST).json()["change_number"]
    api.patch(f"{url}rows/{rows[0]['id']}/", {"severity": 2})
    assert api.post(url + "profile-move/", NEWEST | {"change_number": seen}).status_code == 409
    assert api.get(url).json()["profile_version"] == 1


def test_ratings_off_the_new_scale_block_the_move(api, url):
    fits, *off = api.post(
        url + "rows/", [{"severity": 5}, {"severity": 6}, {"revised_detection": 9}]
    ).json()
    preview = api.get(url + "profile-move/", FIVE_POINT).json()
    assert [(blocker["row"], blocker["field"]) for blocker in preview["blockers"]] == [
        (off[0]["id"], "severity"),
        (off[1]["id"], "revised_detection"),
    ]
    assert "Ratings are not converted" in preview["differences"][0]
    refused = api.post(url + "profile-move/", FIVE_POINT)
    assert (refused.status_code, refused.json()["blockers"]) == (409, preview["blockers"])
    assert (api.get(url).json()["profile"], listed(api, url)) == ("standard-10", [fits, *off])


def test_a_criticality_threshold_off_the_new_scales_blocks_the_move(api, url, study):
    api.patch(url, {"criticality_threshold": 40})
    [blocker] = api.get(url + "profile-move/", FIVE_POINT).json()["blockers"]
    assert blocker["field"] in faults(api.post(url + "profile-move/", FIVE_POINT))
    target = RatingProfile.objects.get(slug="standard-5")
    page = api.get(f"/studies/{study.id}/profile/", {"to": target.id}).text
    assert "criticality threshold, 40" in page
    assert "Move the study" not in page


def test_a_completed_study_does_not_move(api, url, study, stricter):
    Study.objects.filter(id=study.id).update(stage=5, status="COMPLETED")
    assert api.post(url + "profile-move/", NEWEST).status_code == 409


def test_an_unknown_profile_is_refused_with_the_ones_there_are(api, url):
    found = faults(api.get(url + "profile-move/", {"profile": "standard-7"}))
    assert "standard-5" in found["profile"]


@pytest.mark.parametrize("page", ["2", "3", "99"])
def test_a_long_preview_comes_in_pages(api, url, study, stricter, page):
    ratings = {"severity": 8, "occurrence": 4, "detection": 3}
    api.post(url + "rows/", [ratings | {"item": f"Gear {n}."} for n in range(101)] + [{}] * 150)
    text = api.get(f"/studies/{study.id}/profile/", {"to": stricter.id, "page": page}).text
    assert "101 of 251 rows would change" in text
    assert ("Gear 100." in text, "Gear 99." in text) == (True, False)


def test_the_preview_says_where_an_override_hides_a_new_decision(api, url, study, rows, stricter):
    override = {"strategy_override": "REDESIGN", "decision_note": "New gear on order"}
    api.patch(f"{url}rows/{rows[0]['id']}/", override)
    text = api.get(f"/studies/{study.id}/profile/", {"to": stricter.id}).text
    assert text.count("override stands") == 1
