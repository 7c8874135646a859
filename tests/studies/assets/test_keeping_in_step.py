from datetime import datetime

import psycopg
import pytest
from django.db import connection
from django.utils import timezone

from studies.assets.models import Asset
from studies.history.models import ChangeSet
from studies.rest import since
from tests.support.cast import client_for, faults

ASSETS = "/api/v1/assets/"
BY_ID = f"{ASSETS}?match=cmms_id"
REGISTER = [
    {"tag": "A", "name": "Duty pump", "cmms_id": "1", "asset_class": "Pump"},
    {"tag": "B", "name": "Standby pump", "cmms_id": "2"},
    {"tag": "SEAL", "name": "Seal", "cmms_id": "3", "parent": "A"},
]


def outcomes(response):
    assert response.status_code == 200, response.content
    return [asset["outcome"] for asset in response.json()]


@pytest.mark.parametrize("address", [ASSETS, BY_ID])
def test_an_upsert_sent_again_changes_nothing(api, address):
    assert outcomes(api.put(address, REGISTER)) == ["created"] * 3
    stored = list(Asset.objects.order_by("id").values()), ChangeSet.objects.count()
    assert outcomes(api.put(address, REGISTER)) == ["unchanged"] * 3
    assert (list(Asset.objects.order_by("id").values()), ChangeSet.objects.count()) == stored


def test_an_upsert_keeps_what_it_leaves_out(api):
    api.put(ASSETS, REGISTER)
    answer = api.put(ASSETS, [{"tag": "a", "name": "Pump 1"}, {"tag": "C", "name": "Sump"}])
    assert outcomes(answer) == ["updated", "created"]
    assert (answer.json()[0]["tag"], answer.json()[0]["asset_class"]) == ("A", "Pump")
    assert Asset.objects.count() == 4


def test_assets_matched_by_cmms_id_can_swap_tags_and_keep_their_children(api):
    api.put(BY_ID, REGISTER)
    swap = [{"cmms_id": "1", "tag": "B"}, {"cmms_id": "2", "tag": "A"}]
    swap.append({"cmms_id": "3", "parent": "B"})
    assert outcomes(api.put(BY_ID, swap)) == ["updated", "updated", "unchanged"]
    assert outcomes(api.put(BY_ID, swap)) == ["unchanged"] * 3
    assert Asset.objects.get(tag="SEAL").parent.name == "Duty pump"


def test_an_asset_with_no_cmms_id_yet_is_found_by_its_tag(api):
    made = api.post(ASSETS, {"tag": "A", "name": "Typed in"}).json()
    [asset] = api.put(BY_ID, REGISTER[:1]).json()
    assert (asset["id"], asset["cmms_id"]) == (made["id"], "1")


@pytest.mark.parametrize(
    ("records", "field", "cause"),
    [
        ([{"tag": "A", "name": "No id"}], "cmms_id", "required"),
        ([{"cmms_id": "", "tag": "N", "name": "Blank id"}], "cmms_id", "blank"),
        ([{"cmms_id": "9", "tag": "A", "name": "Other"}], "tag", "used by Duty pump"),
        ([{"cmms_id": "1", "tag": "B"}], "tag", "used by Standby pump"),
        ([{"cmms_id": "1"}, {"cmms_id": "1"}], "cmms_id", "more than once"),
        ([{"cmms_id": "1", "parent": "SEAL"}], "parent", "cycle"),
        ([{"cmms_id": "9"}], "name", "required"),
    ],
)
def test_an_upsert_that_is_in_doubt_is_refused(api, records, field, cause):
    api.put(BY_ID, REGISTER)
    assert cause in faults(api.put(BY_ID, records))[field]


def read_since(api, time, limit=100):
    pages = [api.get(ASSETS, {"updated_since": time, "limit": limit}).json()]
    while pages[-1]["next"]:
        pages.append(api.get(pages[-1]["next"]).json())
    assert len({page["as_of"] for page in pages}) == 1
    changed = [asset["tag"] for page in pages for asset in page["results"]]
    return changed, [gone["was"]["tag"] for page in pages for gone in page["deleted"]]


@pytest.mark.parametrize("limit", [1, 2, 100])
def test_updated_since_tells_changes_and_deletions_once_each(api, outsider, limit):
    api.put(ASSETS, [*REGISTER, *({"tag": tag, "name": "Scrap"} for tag in "WXYZ")])
    api.delete(f"{ASSETS}W/")
    start = timezone.now().isoformat()
    api.patch(f"{ASSETS}A/", {"tag": "A2"})
    for tag in "XYZ":
        api.delete(f"{ASSETS}{tag}/")
    assert read_since(api, start, limit) == (["A2", "SEAL"], ["X", "Y", "Z"])
    assert read_since(client_for(outsider), start, limit) == ([], [])
    assert read_since(api, timezone.now().isoformat()) == ([], [])


@pytest.mark.parametrize("time", ["", "yesterday", "2025-13-01T00:00Z", "0001-01-01T00:00+23:00"])
def test_a_time_that_cannot_be_read_is_refused(api, time):
    assert "updated_since" in faults(api.get(ASSETS, {"updated_since": time}))


def test_as_of_stays_before_a_write_that_is_not_committed_yet(api, monkeypatch):
    monkeypatch.setattr(since, "CLOCKS_DIFFER_BY", since.timedelta())
    with psycopg.connect(**connection.get_connection_params()) as writer:
        writer.execute("SELECT pg_current_xact_id()")
        stamped = timezone.now()
        as_of = api.get(f"{ASSETS}?updated_since=2020-01-01T00:00:00+02:00").json()["as_of"]
    assert datetime.fromisoformat(as_of) <= stamped
