from django.utils import timezone

from studies.study.services import create_study, set_archived


def since(api, address, time):
    """The ids changed and the ids deleted, read one at a time."""
    pages = [api.get(address, {"updated_since": time.isoformat(), "limit": 1}).json()]
    while pages[-1]["next"]:
        pages.append(api.get(pages[-1]["next"]).json())
    return [
        [each["id"] for page in pages for each in page[part]] for part in ("results", "deleted")
    ]


def test_rows_tell_what_changed_and_what_is_still_deleted(api, url, rows):
    start = timezone.now()
    _, edited, restored, deleted = (f"{url}rows/{row['id']}/" for row in rows)
    api.patch(edited, {"severity": 2})
    for row in (restored, deleted):
        api.delete(row)
        api.post(row + "restore/")
    api.delete(deleted)
    ids = [row["id"] for row in rows]
    assert since(api, url + "rows/", start) == [ids[1:3], ids[3:]]
    assert since(api, url + "rows/", timezone.now()) == [[], []]


def test_an_archived_study_is_told_as_deleted_to_its_team_alone(api, lead, team, study, outsider):
    start = timezone.now()
    back, gone = (create_study(lead, team, title) for title in ("Back", "Gone"))
    for each in (back, gone):
        set_archived(lead, set_archived(lead, each, True), False)
    set_archived(lead, gone, True)
    set_archived(outsider, create_study(outsider, outsider.memberships.get().team, "Theirs"), True)
    assert since(api, "/api/v1/studies/", start) == [[back.id], [gone.id]]
