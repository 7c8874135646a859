from urllib.parse import quote

import pytest

from studies.assets import tree
from studies.assets.models import Asset
from tests.support.cast import client_for, faults

ASSETS = "/api/v1/assets/"
PLANT = [
    {"tag": "P-1", "name": "Slurry pump", "parent": "mill", "asset_class": "Pump", "cmms_id": "7"},
    {"tag": "MILL", "name": "SAG mill", "parent": "SITE"},
    {"tag": "SITE", "name": "Concentrator"},
]


@pytest.fixture
def plant(api):
    made = api.post(ASSETS, PLANT)
    assert made.status_code == 201
    return made.json()


def tags(api, **query):
    return [asset["tag"] for asset in api.get(ASSETS, query).json()["results"]]


def test_parents_may_come_in_any_order_and_case(plant):
    assert [asset["parent"] for asset in plant] == ["MILL", "SITE", None]
    assert [asset["has_children"] for asset in plant] == [False, True, True]


def test_the_list_is_filtered(api, plant):
    assert tags(api) == ["MILL", "P-1", "SITE"]
    assert tags(api, top="true") == ["SITE"]
    assert tags(api, parent="site") == ["MILL"]
    assert tags(api, under="MILL") == ["MILL", "P-1"]
    assert tags(api, q="pump slurry") == tags(api, asset_class="pump") == ["P-1"]
    assert tags(api, cmms_id="7") == tags(api, tag="p-1") == ["P-1"]


@pytest.mark.parametrize("parent", ["site", "MILL", "P-1"])
def test_an_asset_cannot_move_below_itself(api, plant, parent):
    assert "cycle" in faults(api.patch(f"{ASSETS}SITE/", {"parent": parent}))["parent"]
    assert Asset.objects.get(tag="SITE").parent is None


def test_a_cycle_among_new_assets_is_refused(api):
    ring = [{"tag": "A", "name": "a", "parent": "B"}, {"tag": "B", "name": "b", "parent": "A"}]
    assert "cycle" in faults(api.post(ASSETS, ring))["parent"]


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"tag": "site", "name": "Taken"}, "tag"),
        ({"tag": "good", "name": "Twice"}, "tag"),
        ({"tag": "X"}, "name"),
        ({"name": "No tag"}, "tag"),
        ({"tag": "X", "name": "a\0b"}, "name"),
        ({"tag": "X" * 101, "name": "Long"}, "tag"),
        ({"tag": ["X"], "name": "List"}, "tag"),
        ({"tag": "X", "name": "Orphan", "parent": "NOWHERE"}, "parent"),
        ({"tag": "X", "name": "Number taken", "cmms_id": "7"}, "cmms_id"),
        ({"tag": "X", "name": "Typo", "parnet": "SITE"}, "parnet"),
        ("X", None),
    ],
)
def test_one_bad_asset_is_named_and_none_is_added(api, plant, bad, field):
    refusal = api.post(ASSETS, [{"tag": "GOOD", "name": "Sound"}, bad]).json()
    assert [(fault["index"], fault["field"]) for fault in refusal["errors"]] == [(1, field)]
    assert Asset.objects.count() == 3


def test_a_tag_with_slashes_has_an_address(api):
    tag = "=A1/P 2?#%ß"
    api.post(ASSETS, {"tag": tag, "name": "Pump"})
    renamed = api.patch(f"{ASSETS}{quote(tag, safe='')}/", {"name": "Fan"}).json()
    assert (renamed["tag"], renamed["name"]) == (tag, "Fan")


def test_only_an_asset_on_which_nothing_hangs_is_deleted(api, plant):
    assert "child assets" in api.delete(f"{ASSETS}MILL/").json()["detail"]
    assert api.delete(f"{ASSETS}P-1/").status_code == 204
    api.post("/api/v1/studies/", {"title": "Mill", "asset": "MILL"})
    assert "has studies" in api.delete(f"{ASSETS}MILL/").json()["detail"]


def test_a_tag_that_two_of_my_teams_have_needs_the_team(api, plant, engineer, outsider):
    other = outsider.memberships.get().team
    assert client_for(outsider).post(ASSETS, {"tag": "SITE", "name": "Smelter"}).status_code == 201
    other.memberships.create(user=engineer, role="viewer")
    assert "name one" in faults(api.get(f"{ASSETS}SITE/"))["team"]
    assert api.get(f"{ASSETS}SITE/", {"team": other.name}).json()["name"] == "Smelter"


def test_the_tree_shows_a_chosen_asset_beyond_the_first_part(api, team, monkeypatch):
    monkeypatch.setattr(tree, "PART", 2)
    api.post(ASSETS, [{"tag": tag, "name": "Pump"} for tag in "ABCD"])
    lines = tree.opened_along(team.id, [Asset.objects.get(tag="D")])
    assert [line.asset.tag if line.asset else "more" for line in lines] == ["A", "B", "more", "D"]
