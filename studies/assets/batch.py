"""Checking and writing many assets in a fixed number of queries."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models.functions import Upper
from django.utils import timezone

from studies import bulk
from studies.accounts.models import Team
from studies.assets.cleaning import REQUIRED, clean_record
from studies.assets.models import Asset
from studies.assets.selectors import tag_keys
from studies.history.models import Operation
from studies.history.writing import Edit, Entry
from studies.problems import Fault, Invalid

COLUMNS = ("tag", "name", "parent_id", "asset_class", "operating_context", "cmms_id")
BLANK = dict.fromkeys(COLUMNS, "") | {"parent_id": None}
Values = dict[str, Any]


class SavedAssets(NamedTuple):
    ids: list[int]
    """One for each record, in order."""
    created: int
    updated: int
    """Existing assets in which something differed."""


class Batch:
    """Needs the team's lock, which is what keeps two moves from closing a loop together."""

    def __init__(self, team: Team, records: Sequence[Any]) -> None:
        self.team = team
        self.assets = Asset.objects.filter(team=team)
        self.faults: list[Fault] = []
        self.records = [clean_record(each, i, self.faults) for i, each in enumerate(records)]
        tags = {record.get(field, "") for record in self.records for field in ("tag", "parent")}
        self.keys = tag_keys(tags - {""})
        named = self.assets.annotate(key=Upper("tag")).filter(key__in=list(self.keys.values()))
        self.stored: dict[str, Values] = {
            found["key"]: dict(found) for found in named.values("key", "id", *COLUMNS)
        }
        self.before: dict[int, Values] = {}
        """By id: the stored values of the assets that the records change."""
        self.after: dict[int, Values] = {}
        """By index: each record's asset as it will be."""

    def match_by_tag(self, update_existing: bool) -> None:
        """Pair each record with the asset that has its tag, or with a new id."""
        seen: set[str] = set()
        unknown = [r for r in self.records if self.keys.get(r.get("tag", "")) not in self.stored]
        new_ids = iter(bulk.reserve_ids(Asset, len(unknown)))
        faulty = {(fault.index, fault.field) for fault in self.faults}
        for index, record in enumerate(self.records):
            key = self.keys.get(record.get("tag", ""), "")
            stored = self.stored.get(key)
            for field in ("tag",) if stored and update_existing else ("tag", "name"):
                if field not in record and not faulty & {(index, field), (index, None)}:
                    self._refuse(index, field, REQUIRED)
            if key in seen:
                self._refuse(index, "tag", f"The tag “{record['tag']}” is given more than once.")
            elif stored and not update_existing:
                self._refuse_taken(index, stored)
            elif key:
                seen.add(key)
                # A match keeps its spelling: a file in lower case renames nothing.
                spelling = {"tag": stored["tag"]} if stored else {}
                self._plan(index, stored or BLANK | {"id": next(new_ids)}, record | spelling)
                if stored:
                    self.before[stored["id"]] = stored

    def match_to(self, asset: Asset) -> None:
        """Pair the only record with `asset`, whose tag it may change."""
        stored = self.before[asset.id] = {name: getattr(asset, name) for name in ("id", *COLUMNS)}
        holder = self.stored.get(self.keys.get(self.records[0].get("tag", ""), ""))
        if holder and holder["id"] != asset.id:
            self._refuse_taken(0, holder)
        self._plan(0, stored, self.records[0])

    def save(self, edit: Edit) -> SavedAssets:
        self._link_parents()
        self._check_loops()
        self._check_cmms_ids()
        if self.faults:
            raise Invalid.of(sorted(self.faults, key=lambda fault: fault.index or 0))
        planned = list(self.after.values())
        updated = self._update(edit, [each for each in planned if each["id"] in self.before])
        created = self._create(edit, [each for each in planned if each["id"] not in self.before])
        return SavedAssets([each["id"] for each in planned], created, updated)

    def _plan(self, index: int, start: Values, record: dict[str, str]) -> None:
        self.after[index] = {name: record.get(name, start[name]) for name in ("id", *COLUMNS)}

    def _refuse(self, index: int, field: str, message: str) -> None:
        self.faults.append(Fault(field, message, index))

    def _refuse_taken(self, index: int, holder: Values) -> None:
        message = f"The tag “{holder['tag']}” is already used by {holder['name']}."
        self._refuse(index, "tag", message)

    def _link_parents(self) -> None:
        ids = {key: stored["id"] for key, stored in self.stored.items()}
        for asset in self.after.values():
            ids.setdefault(self.keys.get(asset["tag"], ""), asset["id"])
        for index, asset in self.after.items():
            parent = self.records[index].get("parent")
            if parent == "":
                asset["parent_id"] = None
            elif parent and self.keys[parent] in ids:
                asset["parent_id"] = ids[self.keys[parent]]
            elif parent:
                self._refuse(index, "parent", f"There is no asset with the tag “{parent}”.")

    def _check_loops(self) -> None:
        parents = {asset["id"]: asset["parent_id"] for asset in self.after.values()}
        # A loop can pass through stored assets only if one of them moves.
        if any(parents[id_] != old["parent_id"] for id_, old in self.before.items()):
            parents = dict(self.assets.values_list("id", "parent_id")) | parents
        looped = set(_in_loops(parents))
        for index, asset in self.after.items():
            if asset["id"] in looped and (parent := self.records[index].get("parent")):
                self._refuse(
                    index,
                    "parent",
                    f"“{asset['tag']}” cannot go under “{parent}”: it would be below itself, "
                    "which makes a cycle.",
                )

    def _check_cmms_ids(self) -> None:
        wanted = [asset["cmms_id"] for asset in self.after.values() if asset["cmms_id"]]
        taken = self.assets.filter(cmms_id__in=wanted).values_list("id", "cmms_id", "tag")
        holders = {cmms_id: tag for id_, cmms_id, tag in taken if id_ not in self.before}
        for index, asset in self.after.items():
            cmms_id = asset["cmms_id"]
            if cmms_id in holders:
                message = f"The CMMS id “{cmms_id}” belongs to “{holders[cmms_id]}”."
                self._refuse(index, "cmms_id", message)
            elif cmms_id:
                holders[cmms_id] = asset["tag"]

    def _update(self, edit: Edit, assets: list[Values]) -> int:
        changed, renumbered, now = [], [], timezone.now()
        for asset in assets:
            old = self.before[asset["id"]]
            if names := [name for name in COLUMNS if asset[name] != old[name]]:
                before, after = ({name: side[name] for name in names} for side in (old, asset))
                edit.entries.append(Entry("asset", asset["id"], Operation.UPDATE, before, after))
                changed.append(asset | {"updated_at": now})
            if "cmms_id" in names:
                renumbered.append(asset["id"])
        # Uniqueness is checked row by row, so two assets could not otherwise swap their ids.
        self.assets.filter(id__in=renumbered).update(cmms_id="")
        if changed:
            bulk.update_from(Asset, (*COLUMNS, "updated_at"), changed)
        return len(changed)

    def _create(self, edit: Edit, assets: list[Values]) -> int:
        now = timezone.now()
        lines = ((*asset.values(), self.team.id, now) for asset in assets)
        bulk.copy_into(Asset, ("id", *COLUMNS, "team_id", "updated_at"), lines)
        for asset in assets:
            after = {name: asset[name] for name in COLUMNS}
            edit.entries.append(Entry("asset", asset["id"], Operation.CREATE, {}, after))
        return len(assets)


def _in_loops(parents: dict[int, int | None]) -> Iterator[int]:
    """The ids that are their own ancestors. Each id is visited once."""
    reached_from: dict[int, int] = {}
    for start in parents:
        trail: list[int] = []
        at: int | None = start
        while at is not None and at not in reached_from:
            reached_from[at] = start
            trail.append(at)
            at = parents.get(at)
        if at is not None and reached_from[at] == start:
            yield from trail[trail.index(at) :]
