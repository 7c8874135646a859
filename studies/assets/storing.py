"""Writing assets that a `Batch` has checked."""

from collections.abc import Mapping
from typing import Any

from django.db.models import CharField, Value
from django.db.models.functions import Concat
from django.utils import timezone

from studies import bulk
from studies.accounts.models import Team
from studies.assets.models import Asset
from studies.history.models import Operation
from studies.history.writing import Edit, Entry

COLUMNS = ("tag", "name", "parent_id", "asset_class", "operating_context", "cmms_id")
Values = dict[str, Any]


def update(edit: Edit, assets: list[Values], stored: Mapping[int, Values]) -> set[int]:
    """Gives the ids of those in which something differed."""
    changed: list[Values] = []
    retagged, renumbered, now = [], [], timezone.now()
    for asset in assets:
        old = stored[asset["id"]]
        if names := [name for name in COLUMNS if asset[name] != old[name]]:
            before, after = ({name: side[name] for name in names} for side in (old, asset))
            edit.entries.append(Entry("asset", asset["id"], Operation.UPDATE, before, after))
            changed.append(asset | {"updated_at": now})
        if "tag" in names:
            retagged.append(asset["id"])
        if "cmms_id" in names:
            renumbered.append(asset["id"])
    # Uniqueness is checked row by row, so two assets could not otherwise swap tags or ids.
    unusable_tag = Concat(Value("\t"), "id", output_field=CharField())
    Asset.objects.filter(id__in=retagged).update(tag=unusable_tag)
    Asset.objects.filter(id__in=renumbered).update(cmms_id="")
    # Children name their parent by its tag, so to a reader they have changed too.
    Asset.objects.filter(parent__in=retagged).update(updated_at=now)
    if changed:
        bulk.update_from(Asset, (*COLUMNS, "updated_at"), changed)
    return {asset["id"] for asset in changed}


def create(edit: Edit, team: Team, assets: list[Values]) -> set[int]:
    now = timezone.now()
    lines = ((*asset.values(), team.id, now) for asset in assets)
    bulk.copy_into(Asset, ("id", *COLUMNS, "team_id", "updated_at"), lines)
    for asset in assets:
        after = {name: asset[name] for name in COLUMNS}
        edit.entries.append(Entry("asset", asset["id"], Operation.CREATE, {}, after))
    return {asset["id"] for asset in assets}
