import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scoring.models import RatingProfile
from scoring.shipped import SHIPPED
from studies.history.models import ChangeSet
from tests.support.cast import client_for, faults

PROFILES = "/api/v1/profiles/"


def address(version):
    return f"{PROFILES}{version['id']}/"


@pytest.fixture
def admin(site_admin):
    return client_for(site_admin)


@pytest.fixture
def standard(admin):
    return admin.get(PROFILES, {"slug": "standard-10"}).json()["results"][0]


@pytest.fixture
def draft(admin, standard):
    return admin.post(address(standard) + "clone/").json()


def test_a_clone_is_a_draft_of_the_next_version(standard, draft):
    assert (draft["slug"], draft["version"], draft["published_at"]) == ("standard-10", 2, None)
    assert draft["scales"] == standard["scales"]


def test_only_admins_see_a_draft_and_no_study_can_use_it(admin, api, draft):
    assert admin.get(PROFILES, {"draft": "true"}).json()["results"] == [draft]
    assert {version["version"] for version in api.get(PROFILES).json()["results"]} == {1}
    assert api.get(address(draft)).status_code == 404
    assert api.get(f"/profiles/{draft['id']}/").status_code == 404
    assert "(draft)" not in api.get("/profiles/").text
    new = {"title": "Pump", "profile": "standard-10", "profile_version": 2}
    assert "profile" in faults(api.post("/api/v1/studies/", new))


def test_new_studies_get_a_new_version_and_older_ones_stay(admin, api, url, draft):
    admin.post(address(draft) + "publish/")
    assert api.post("/api/v1/studies/", {"title": "Pump"}).json()["profile_version"] == 2
    assert api.get(url).json()["profile_version"] == 1


def test_a_published_version_cannot_be_edited_deleted_or_published_again(admin, standard):
    answers = [
        admin.patch(address(standard), {"action_threshold": 80}),
        admin.delete(address(standard)),
        admin.post(address(standard) + "publish/"),
    ]
    assert [answer.status_code for answer in answers] == [409, 409, 409]
    assert admin.get(address(standard)).json() == standard


def test_a_refused_edit_names_every_cause_and_changes_nothing(admin, draft):
    bands = [dict(band) for band in draft["bands"]]
    bands[1]["low"], bands[3]["low"] = 60, 150
    found = faults(admin.patch(address(draft), {"bands": bands, "name": "a\0b"}))
    assert found["bands.1.low"].startswith("Gap")
    assert found["bands.3.low"].startswith("Overlap")
    assert "NUL" in found["name"]
    assert admin.get(address(draft)).json() == draft


@pytest.mark.parametrize("body", [{"colour": "red"}, {"slug": "other"}, {"version": 9}, [1]])
def test_an_edit_is_refused_if_it_is_not_of_the_definition(admin, draft, body):
    assert admin.patch(address(draft), body).status_code == 400


def test_an_admin_cannot_overwrite_or_publish_an_edit_they_have_not_seen(admin, draft):
    stale = {"fingerprint": draft["fingerprint"]}
    assert admin.patch(address(draft), stale | {"action_threshold": 80}).status_code == 200
    assert admin.patch(address(draft), stale | {"action_threshold": 90}).status_code == 409
    assert admin.post(address(draft) + "publish/", stale).status_code == 409


def test_a_profile_has_one_draft_at_a_time(admin, standard, draft):
    refused = admin.post(address(standard) + "clone/")
    assert (refused.status_code, refused.json()["draft"]) == (409, draft["id"])
    assert admin.delete(address(draft)).status_code == 204
    assert admin.post(address(standard) + "clone/").json()["version"] == 2


def test_a_new_profile_needs_a_slug_and_a_name_of_its_own(admin, standard):
    taken = {"slug": "standard-10", "name": "process 10-POINT"}
    assert set(faults(admin.post(address(standard) + "clone/", taken))) == {"slug", "name"}
    definition = SHIPPED["standard-5"].to_json() | {"slug": "north", "name": "North plant"}
    created = admin.post(PROFILES, definition).json()
    assert (created["version"], created["published_at"]) == (1, None)
    assert created.items() >= definition.items()


def test_each_write_leaves_a_change_set_of_the_site(admin, draft):
    admin.patch(address(draft), {"action_threshold": 80})
    admin.post(address(draft) + "publish/")
    drafted, edited, published = ChangeSet.objects.filter(team=None).order_by("number")
    assert drafted.summary == "Drafted the rating profile Standard 10-point, version 2"
    assert published.summary.startswith("Published")
    change = edited.changes.get()
    sides = change.before, change.after
    assert [side["definition"]["action_threshold"] for side in sides] == [100, 80]


def test_a_profiles_words_stay_text_on_its_pages(admin, draft):
    markup = "</script></textarea><b>bold</b>"
    draft["scales"]["severity"][0] |= {"label": markup, "criteria": markup}
    admin.patch(address(draft), {"name": markup, "description": markup, "scales": draft["scales"]})
    pages = [admin.get(f"/profiles/{draft['id']}/").text]
    admin.post(address(draft) + "publish/")
    pages += [admin.get(f"/profiles/{draft['id']}/").text, admin.get("/profiles/").text]
    assert all("&lt;b&gt;bold" in page and "<b>bold" not in page for page in pages)


@pytest.mark.parametrize("listing", [PROFILES, "/profiles/"])
def test_the_list_makes_as_many_queries_however_long_it_is(admin, standard, listing):
    def query_count():
        with CaptureQueriesContext(connection) as queries:
            assert admin.get(listing).status_code == 200
        return len(queries)

    short = query_count()
    for slug in ("north", "south", "east"):
        clone = admin.post(address(standard) + "clone/", {"slug": slug}).json()
        admin.post(address(clone) + "publish/")
    assert RatingProfile.objects.published().count() == 7
    assert query_count() == short
