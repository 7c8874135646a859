import pytest

from tests.support.cast import client_for


def found(api, query):
    return [hit["row"] for hit in api.get("/api/v1/search/", {"q": query}).json()["results"]]


@pytest.mark.parametrize(
    ("query", "matches"),
    [
        ("VALVULA", True),
        ("leak p-101", True),
        ("电压", True),
        ("低", True),
        ("fitters", True),
        ("leak' & !(:*\\", True),
        ("leak gearbox", False),
        ("压电", False),
        ("", False),
        ("%", False),
    ],
)
def test_a_row_matches_when_it_holds_every_word(api, url, query, matches):
    api.patch(url, {"extra_columns": [{"label": "Owner"}]})
    text = {"item": "Válvula P-101", "failure_mode": "Leaking", "failure_effect": "单体电压过低"}
    row = api.post(url + "rows/", text | {"extra": {"owner": "Fitters"}}).json()
    assert found(api, query) == ([row["id"]] if matches else [])


def test_search_follows_edits_deletions_and_the_archive(api, url, rows, lead, outsider):
    row = f"{url}rows/{rows[1]['id']}/"
    assert found(api, "spill") == [rows[1]["id"]]
    assert found(client_for(outsider), "spill") == []
    api.patch(row, {"failure_effect": "Puddle"})
    assert (found(api, "spill"), found(api, "puddle")) == ([], [rows[1]["id"]])
    api.delete(row)
    assert found(api, "puddle") == []
    client_for(lead).delete(url)
    assert found(api, "pinion") == []
