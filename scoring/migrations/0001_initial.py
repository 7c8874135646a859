from django.db import migrations, models

GUARD_PUBLISHED = """
CREATE FUNCTION scoring_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE integrity_constraint_violation
        USING MESSAGE = 'A published rating profile never changes.';
END
$$;
CREATE TRIGGER published_profile_never_changes
    BEFORE UPDATE OR DELETE ON scoring_ratingprofile
    FOR EACH ROW WHEN (OLD.published_at IS NOT NULL)
    EXECUTE FUNCTION scoring_refuse_change();
"""


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="RatingProfile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField()),
                ("version", models.PositiveIntegerField()),
                ("definition", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("published_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ("slug", "-version"),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("slug", "version"), name="profile_version_is_unique"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("published_at__isnull", True)),
                        fields=("slug",),
                        name="profile_has_one_draft",
                    ),
                ],
            },
        ),
        migrations.RunSQL([GUARD_PUBLISHED], "DROP FUNCTION scoring_refuse_change() CASCADE"),
    ]
