import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from scoring.models import RatingProfile
from scoring.shipped import SHIPPED

pytestmark = pytest.mark.django_db


def add_version(version, **more):
    definition = SHIPPED["standard-5"].to_json()
    return RatingProfile.objects.create(
        slug="standard-5", version=version, definition=definition, **more
    )


def test_a_new_database_has_version_1_of_the_shipped_profiles():
    stored = {
        (row.slug, row.version): row.profile.to_json() for row in RatingProfile.objects.published()
    }
    assert stored == {(slug, 1): profile.to_json() for slug, profile in SHIPPED.items()}


def test_the_database_refuses_to_change_a_published_version():
    published = RatingProfile.objects.filter(slug="standard-10")
    for change in ({"definition": {}}, {"published_at": None}):
        with pytest.raises(IntegrityError, match="never changes"), transaction.atomic():
            published.update(**change)
    with pytest.raises(IntegrityError, match="never changes"):
        published.delete()


def test_the_current_version_is_the_newest_published_one():
    second = add_version(2, published_at=timezone.now())
    add_version(3)
    assert RatingProfile.objects.current().get(slug="standard-5") == second


def test_every_read_of_a_published_version_shares_one_profile():
    first, second = (RatingProfile.objects.get(slug="standard-10") for _ in range(2))
    assert first.profile is second.profile
