from typing import Self

from django.db import models

from scoring.profile import Profile

# A published version never changes, so one `Profile` serves the whole process, and the caches
# keyed on it stay warm.
_published: dict[int, Profile] = {}


def forget_published_profiles() -> None:
    """For when the database was rebuilt, and an id may now mean another version."""
    _published.clear()


class RatingProfileQuerySet(models.QuerySet["RatingProfile"]):
    def published(self) -> Self:
        return self.filter(published_at__isnull=False)

    def current(self) -> Self:
        """The newest published version of each profile."""
        newer = RatingProfile.objects.published().filter(
            slug=models.OuterRef("slug"), version__gt=models.OuterRef("version")
        )
        return self.published().filter(~models.Exists(newer))


class RatingProfile(models.Model):
    """One version of a profile. A trigger refuses to change or delete a published one."""

    slug = models.SlugField(max_length=50)
    version = models.PositiveIntegerField()
    definition = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)
    published_at = models.DateTimeField(null=True, blank=True)

    objects = RatingProfileQuerySet.as_manager()

    class Meta:
        ordering = ("slug", "-version")
        constraints = (
            models.UniqueConstraint(fields=("slug", "version"), name="profile_version_is_unique"),
            models.UniqueConstraint(
                fields=("slug",),
                condition=models.Q(published_at__isnull=True),
                name="profile_has_one_draft",
            ),
        )

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}"

    @property
    def is_draft(self) -> bool:
        return self.published_at is None

    @property
    def profile(self) -> Profile:
        if self.published_at is None:
            return Profile.from_json(self.definition)
        if self.pk not in _published:
            _published[self.pk] = Profile.from_json(self.definition)
        return _published[self.pk]

    @classmethod
    def published_profile(cls, version_id: int) -> Profile:
        """The profile of a published version. Only a process's first call makes a query."""
        return _published.get(version_id) or cls.objects.published().get(id=version_id).profile

    @property
    def name(self) -> str:
        return str(self.definition["name"]) if self.is_draft else self.profile.name
