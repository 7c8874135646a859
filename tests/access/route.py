"""How a route tells the shared access test who may use it."""

from collections.abc import Callable
from dataclasses import dataclass, field

PUBLIC, SIGNED_IN, VIEWER, ENGINEER, LEAD, ADMIN = (
    "public",
    "signed in",
    "viewer",
    "engineer",
    "lead",
    "admin",
)


@dataclass
class Route:
    """One method of one named route.

    The callables take `world`: attribute access on it gives any pytest fixture, such as
    `world.study`, `world.rows` or `world.lead`.
    """

    name: str
    method: str
    needs: str
    args: Callable = lambda world: []
    """Makes whatever the address refers to, and returns the address's arguments."""
    body: Callable = lambda world: {}
    """A body (for GET, a query) with which the request succeeds."""
    grow: Callable | None = None
    """For a list: adds more of what it lists. Its number of queries must not change."""
    format: str = "json"
    outsider_gets: set = field(default_factory=lambda: {404})
    query: Callable | None = None
    """For a write whose address needs a query."""

    def __str__(self):
        return f"{self.method} {self.name}"


def study_id(world):
    return [world.study.id]


def row_id(world):
    return [world.study.id, world.rows[0]["id"]]


def more_rows(world):
    from studies.worksheet.services import add_rows

    row = {"failure_mode": "Worn", "severity": 9, "occurrence": 9, "detection": 9}
    for _ in range(3):
        add_rows(world.engineer, world.study, [row, row])
