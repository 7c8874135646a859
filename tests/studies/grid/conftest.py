from itertools import count

import pytest

from tests.support.grid import Grid

TEAMS = count(1)


class Workshop:
    """A team of its own on the shared server, with one study."""

    def __init__(self, server, sign_in):
        self.server, self.sign_in = server, sign_in
        self.team = f"workshop-{next(TEAMS)}"
        self.api = server.api(server.adduser(self.name("lead"), self.team, "lead"))

    def name(self, person):
        return f"{person}-{self.team}"

    def start(self, rows=(), **settings):
        self.id = self.api.post("studies/", json={"title": "Lube skid", **settings}).json()["id"]
        self.url = f"studies/{self.id}/"
        if rows:
            self.api.post(self.url + "rows/", json=rows).raise_for_status()

    def join(self, person, role="engineer", query=""):
        self.server.adduser(self.name(person), self.team, role)
        return Grid.open(self.sign_in(self.name(person)), self.id, query)

    def stored(self, *fields):
        """One field as a list, or several as a list of tuples."""
        rows = self.api.get(self.url + "rows/?limit=1000").json()["results"]
        return [tuple(map(row.get, fields)) if fields[1:] else row[fields[0]] for row in rows]

    def change_count(self):
        return self.api.get(self.url).json()["change_number"]


@pytest.fixture
def workshop(server, sign_in):
    return Workshop(server, sign_in)
