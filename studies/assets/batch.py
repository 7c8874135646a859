"""Checking and writing many assets in a fixed number of queries."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Q
from django.db.models.functions import Upper

from studies import bulk
from studies.accounts.models import Team
from studies.assets import storing
from studies.assets.cleaning import REQUIRED, clean_record
from studies.assets.loops import in_loops
from studies.assets.models import Asset
from studies.assets.selectors import tag_keys
from studies.assets.storing import COLUMNS, Values
from studies.history.writing import Edit
from studies.problems import Fault, Invalid

BLANK = dict.fromkeys(COLUMNS, "") | {"parent_id": None}


class SavedAssets(NamedTuple):
    ids: list[int]
    outcomes: list[str]
    """Like `ids`, one for each record: `created`, `updated` or `unchanged`."""

    @property
    def created(self) -> int:
        return self.outcomes.count("created")

    @property
    def updated(self) -> int:
        return self.outcomes.count("updated")


class Batch:
    """Needs the team's lock, which is what keeps two moves from closing a loop together."""

    def __init__(self, team: Team, records: Sequence[Any]) -> None:
        self.team = team
        self.assets = Asset.objects.filter(team=team)
        self.faults: list[Fault] = []
        self.records = [clean_record(each, i, self.faults) for i, each in enumerate(records)]
        tags = {record.get(field, "") for record in self.records for field in ("tag", "parent")}
        self.keys = tag_keys(tags - {""})
        cmms_ids = {record.get("cmms_id", "") for record in self.records} - {""}
        named = self.assets.annotate(key=Upper("tag")).filter(
            Q(key__in=list(self.keys.values())) | Q(cmms_id__in=cmms_ids) & ~Q(cmms_id="")
        )
        self.stored: dict[str, Values] = {
            found["key"]: dict(found) for found in named.values("key", "id", *COLUMNS)
        }
        self.keys |= {stored["tag"]: key for key, stored in self.stored.items()}
        self.before: dict[int, Values] = {}
        """By id: the stored values of the assets that the records change."""
        self.after: dict[int, Values] = {}
        """By index: each record's asset as it will be."""

    def match_by_tag(self, update_existing: bool) -> None:
        """Pair each record with the asset that has its tag, or with a new id."""
        matches = [self._tagged(record) if update_existing else None for record in self.records]
        for record, stored in zip(self.records, matches, strict=True):
            if stored:
                # A match keeps its spelling: a file in lower case renames nothing.
                record["tag"] = stored["tag"]
        self._plan(matches, ("tag",))

    def match_by_cmms_id(self) -> None:
        """Failing that, by tag with an asset that has no CMMS id yet. A match may be retagged."""
        numbered = {stored["cmms_id"]: stored for stored in self.stored.values()}
        numbered.pop("", None)
        matches = []
        for index, record in enumerate(self.records):
            if record.get("cmms_id") == "":
                self._refuse(index, "cmms_id", "This field may not be blank.")
            tagged = self._tagged(record)
            unnumbered = tagged if tagged and not tagged["cmms_id"] else None
            matches.append(numbered.get(record.get("cmms_id", ""), unnumbered))
        self._plan(matches, ("cmms_id",))

    def match_to(self, asset: Asset) -> None:
        """Pair the only record with `asset`, whose tag it may change."""
        self.keys |= tag_keys([asset.tag])
        self._plan([{name: getattr(asset, name) for name in ("id", *COLUMNS)}], ())

    def save(self, edit: Edit) -> SavedAssets:
        self._check_tags()
        self._check_cmms_ids()
        self._link_parents()
        self._check_loops()
        if self.faults:
            raise Invalid.of(sorted(self.faults, key=lambda fault: fault.index or 0))
        planned = list(self.after.values())
        known = [each for each in planned if each["id"] in self.before]
        new = [each for each in planned if each["id"] not in self.before]
        outcomes = dict.fromkeys(storing.update(edit, known, self.before), "updated")
        outcomes |= dict.fromkeys(storing.create(edit, self.team, new), "created")
        ids = [each["id"] for each in planned]
        return SavedAssets(ids, [outcomes.get(each, "unchanged") for each in ids])

    def _tagged(self, record: dict[str, str]) -> Values | None:
        return self.stored.get(self.keys.get(record.get("tag", ""), ""))

    def _plan(self, matches: Sequence[Values | None], needed: tuple[str, ...]) -> None:
        new_ids = iter(bulk.reserve_ids(Asset, matches.count(None)))
        faulty = {(fault.index, fault.field) for fault in self.faults}
        for index, (record, stored) in enumerate(zip(self.records, matches, strict=True)):
            for field in needed if stored else dict.fromkeys((*needed, "tag", "name")):
                if field not in record and not faulty & {(index, field), (index, None)}:
                    self._refuse(index, field, REQUIRED)
            if stored and stored["id"] in self.before:
                self._refuse(index, needed[0], f"“{stored['tag']}” is given more than once.")
                continue
            if stored:
                self.before[stored["id"]] = stored
            start = stored or BLANK | {"id": next(new_ids)}
            self.after[index] = {name: record.get(name, start[name]) for name in ("id", *COLUMNS)}

    def _refuse(self, index: int, field: str, message: str) -> None:
        self.faults.append(Fault(field, message, index))

    def _untouched(self) -> dict[str, Values]:
        return {key: each for key, each in self.stored.items() if each["id"] not in self.before}

    def _check_tags(self) -> None:
        holders, seen = self._untouched(), set()
        for index, asset in self.after.items():
            key = self.keys.get(asset["tag"], "")
            if holder := holders.get(key):
                message = f"The tag “{holder['tag']}” is already used by {holder['name']}."
                self._refuse(index, "tag", message)
            elif key in seen:
                self._refuse(index, "tag", f"The tag “{asset['tag']}” is given more than once.")
            elif key:
                seen.add(key)

    def _link_parents(self) -> None:
        """By the tags as they will be, so that a request sent again means the same."""
        ids = {key: stored["id"] for key, stored in self._untouched().items()}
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
        looped = set(in_loops(parents))
        for index, asset in self.after.items():
            if asset["id"] in looped and (parent := self.records[index].get("parent")):
                self._refuse(
                    index,
                    "parent",
                    f"“{asset['tag']}” cannot go under “{parent}”: it would be below itself, "
                    "which makes a cycle.",
                )

    def _check_cmms_ids(self) -> None:
        holders = {each["cmms_id"]: each["tag"] for each in self._untouched().values()}
        holders.pop("", None)
        for index, asset in self.after.items():
            cmms_id = asset["cmms_id"]
            if cmms_id in holders:
                message = f"The CMMS id “{cmms_id}” belongs to “{holders[cmms_id]}”."
                self._refuse(index, "cmms_id", message)
            elif cmms_id:
                holders[cmms_id] = asset["tag"]
