"""Worked examples that a team can load with one click."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from studies.accounts.models import Team
from studies.assets.models import Asset
from studies.history.writing import StudyEdit, edit_study, edit_team
from studies.problems import NotFound
from studies.study.gates import check_gate
from studies.study.models import STAGES, Study
from studies.study.services import advance, create_study
from studies.worksheet import editing

DATA = Path(__file__).parent / "data"


class Example(NamedTuple):
    slug: str
    name: str
    read: Callable[[], dict[str, Any]]
    """Gives `description`, `asset`, `study` and `rows`."""
    add_records: Callable[[StudyEdit, list[int], dict[str, Any]], None] | None = None
    """Adds what hangs on the rows, given their ids and what was read."""

    @property
    def description(self) -> str:
        return str(self.read()["description"])


def json_file(file: Path) -> Callable[[], dict[str, Any]]:
    return lambda: json.loads(file.read_text("utf-8"))


EXAMPLES = [
    Example("sag-mill", "SAG mill", json_file(DATA / "sag-mill.json")),
    Example("camshaft", "camshaft", json_file(DATA / "camshaft.json")),
]
"""Other apps append theirs."""


@transaction.atomic
def load_example(user: User, team: Team, slug: str) -> Study:
    """A new study, taken as far as its gates allow but left for the team to complete."""
    example = next((example for example in EXAMPLES if example.slug == slug), None)
    if example is None:
        raise NotFound(f"There is no example “{slug}”.")
    content = example.read()
    tag = content["asset"]["tag"]
    with edit_team(user, team, "add assets") as team_edit:
        if not team.assets.filter(tag__iexact=tag).exists():
            team_edit.create(Asset(team=team, **content["asset"]))
    study = create_study(user, team, asset=tag, **content["study"])
    with edit_study(user, study, "add rows") as edit:
        row_ids = editing.create_rows(edit, content["rows"])
        if example.add_records:
            example.add_records(edit, row_ids, content)
        edit.describe(f"Loaded the {example.name} example")
    while study.stage < len(STAGES) and not check_gate(study, most=1).blocker_count:
        advance(user, study)
    return study
