"""The site's catalogue of techniques: shipping it, and admins' edits."""

import tomllib
from pathlib import Path
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.db.models.functions import Lower

from rcm.techniques.drafts import PLACEHOLDER, PLACEHOLDERS
from rcm.techniques.models import Technique
from studies.accounts.access import one
from studies.history.writing import edit_site
from studies.problems import Conflict, Fault, Invalid

SHIPPED = Path(__file__).with_name("catalogue.toml")


def ship_techniques(using: str, apps: Apps = installed_apps, **_: Any) -> None:
    """Add those that are missing. What an admin has edited, renamed or retired stays so."""
    try:
        model = apps.get_model("rcm", "Technique")
    except LookupError:  # Migrated to a point before the table exists.
        return
    shipped = tomllib.loads(SHIPPED.read_text("utf-8"))
    model.objects.using(using).bulk_create(
        (model(name=name, shipped_as=name, **entry) for name, entry in shipped.items()),
        ignore_conflicts=True,
    )


def all_techniques() -> QuerySet[Technique]:
    return Technique.objects.annotate(sort_name=Lower("name")).order_by("sort_name")


def technique_named(name: str) -> Technique | None:
    return Technique.objects.filter(name__iexact=name).first()


def add_technique(user: User, **values: Any) -> Technique:
    with edit_site(user, "add technique") as edit:
        technique = Technique(**values)
        _check(technique)
        return edit.create(technique)


def change_technique(user: User, technique_id: int, **values: Any) -> Technique:
    with edit_site(user, "edit technique") as edit:
        technique = one(Technique.objects.all(), id=technique_id)
        held = {field.name: getattr(technique, field.name) for field in Technique._meta.fields}
        _check(Technique(**held | values))
        return edit.update(technique, **values)


def delete_technique(user: User, technique_id: int) -> None:
    with edit_site(user, "delete technique") as edit:
        technique = one(Technique.objects.all(), id=technique_id)
        if technique.shipped_as:
            raise Conflict("A shipped technique would come back at the next start. Retire it.")
        edit.delete(technique)


def _check(technique: Technique) -> None:
    faults = []
    if (namesake := technique_named(technique.name)) and namesake.id != technique.id:
        faults.append(Fault("name", f"The catalogue already has “{namesake.name}”."))
    shortest, longest = technique.pf_shortest_days, technique.pf_longest_days
    if (shortest is None) != (longest is None):
        faults.append(Fault("pf_longest_days", "Give both ends of the P-F range, or neither."))
    elif shortest and longest and shortest > longest:
        faults.append(Fault("pf_longest_days", "The longest P-F is shorter than the shortest."))
    if not set(technique.first_choice_for) <= set(technique.mechanisms):
        message = "It can be the first choice only for a mechanism that it sees."
        faults.append(Fault("first_choice_for", message))
    known = ", ".join(f"{{{name}}}" for name in PLACEHOLDERS)
    for field in ("task_name", "acceptable_limits", "conditional_comments"):
        for name in sorted(set(PLACEHOLDER.findall(getattr(technique, field))) - {*PLACEHOLDERS}):
            faults.append(Fault(field, f"Nothing fills in {{{name}}}. Use {known}, or ___."))
    if faults:
        raise Invalid.of(faults)
