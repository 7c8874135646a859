"""Drafting and publishing rating profiles. Each write is one change set of the site."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import Max
from django.utils import timezone

from scoring.models import RatingProfile
from scoring.profile_checks import profile_problems
from studies.accounts.access import one
from studies.history.writing import edit_site
from studies.problems import Conflict, Fault, Invalid
from studies.profiles.selectors import fingerprint


def create_profile(user: User, definition: Any) -> RatingProfile:
    """Start a new profile, as a draft of its version 1."""
    with edit_site(user, "create profile") as edit:
        _check(definition, is_new=True)
        draft = RatingProfile(slug=definition["slug"], version=1, definition=definition)
        edit.describe(f"Drafted the rating profile {draft}")
        return edit.create(draft)


def clone_profile(
    user: User, source: RatingProfile, *, slug: str | None = None, name: str | None = None
) -> RatingProfile:
    """Copy a version: to a new profile if given a slug, else to its own next version."""
    if slug is not None:
        names = {"slug": slug, "name": f"{source.name} ({slug})" if name is None else name}
        return create_profile(user, source.definition | names)
    with edit_site(user, "draft profile version") as edit:
        versions = RatingProfile.objects.filter(slug=source.slug)
        if waiting := versions.filter(published_at=None).first():
            raise Conflict(
                f"{source.name} already has a draft, version {waiting.version}. "
                "Publish or delete that first.",
                draft=waiting.id,
            )
        definition = source.definition | ({} if name is None else {"name": name})
        _check(definition, is_new=False)
        number = versions.aggregate(last=Max("version", default=0))["last"] + 1
        draft = RatingProfile(slug=source.slug, version=number, definition=definition)
        edit.describe(f"Drafted the rating profile {draft}")
        return edit.create(draft)


def update_draft(
    user: User, version_id: int, parts: dict[str, Any], based_on: str | None = None
) -> RatingProfile:
    """Replace whole top-level parts of a draft, such as its `bands`."""
    with edit_site(user, "edit profile") as edit:
        draft = _draft(version_id, based_on)
        if parts.get("slug", draft.slug) != draft.slug:
            raise Invalid.field("slug", "A slug cannot change. Clone the profile under a new one.")
        definition = draft.definition | parts
        _check(definition, is_new=False)
        edit.update(draft, definition=definition)
        edit.describe(f"Edited the rating profile {draft}")
        return draft


def publish(user: User, version_id: int, based_on: str | None = None) -> RatingProfile:
    with edit_site(user, "publish profile") as edit:
        draft = _draft(version_id, based_on)
        edit.describe(f"Published the rating profile {draft}")
        return edit.update(draft, published_at=timezone.now())


def delete_draft(user: User, version_id: int) -> None:
    with edit_site(user, "delete profile draft") as edit:
        draft = _draft(version_id)
        edit.describe(f"Deleted the draft of {draft}")
        edit.delete(draft)


def _draft(version_id: int, based_on: str | None = None) -> RatingProfile:
    """Read under the site's lock, so that nobody publishes or edits it meanwhile."""
    version = one(RatingProfile.objects.all(), id=version_id)
    if not version.is_draft:
        raise Conflict(f"{version} is published, so it never changes. Draft a new version.")
    if based_on is not None and based_on != fingerprint(version):
        raise Conflict("This draft has been changed since you opened it. Open it again to see how.")
    return version


def _check(definition: Any, *, is_new: bool) -> None:
    faults = [Fault(path or None, message) for path, message in profile_problems(definition)]
    if faults := faults or _taken(definition["slug"], definition["name"], is_new=is_new):
        raise Invalid.of(faults)


def _taken(slug: str, name: str, *, is_new: bool) -> list[Fault]:
    faults = []
    if is_new and RatingProfile.objects.filter(slug=slug).exists():
        faults.append(Fault("slug", f"Another profile already has the slug “{slug}”."))
    # People pick profiles by name.
    if RatingProfile.objects.exclude(slug=slug).filter(definition__name__iexact=name).exists():
        faults.append(Fault("name", f"Another profile is already named “{name}”."))
    return faults
