from hashlib import sha256

import orjson
from django.contrib.auth.models import User
from django.db.models import QuerySet

from scoring.models import RatingProfile


def visible_versions(user: User) -> QuerySet[RatingProfile]:
    """Profiles belong to the site. Everyone sees the published versions; admins see drafts too."""
    versions = RatingProfile.objects.order_by("slug", "-version")
    return versions if user.is_superuser else versions.published()


def fingerprint(version: RatingProfile) -> str:
    """Changes whenever the definition does, so a write can say what it was based on."""
    return sha256(orjson.dumps(version.definition, option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]
