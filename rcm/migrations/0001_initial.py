import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="AllowedNetwork",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("network", models.CharField(max_length=50, unique=True)),
                ("note", models.CharField(default="", max_length=100)),
            ],
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("message_id", models.CharField(max_length=40)),
                ("event", models.CharField(max_length=40)),
                ("body", models.TextField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting"),
                            ("delivered", "Delivered"),
                            ("failed", "Given up"),
                        ],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("due_at", models.DateTimeField(default=django.utils.timezone.now, null=True)),
                ("failures", models.PositiveSmallIntegerField(default=0)),
                ("attempts", models.JSONField(default=list)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "webhook delivery",
            },
        ),
        migrations.CreateModel(
            name="ExportProfile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("settings", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="IntervalCalculation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("PF_ESTIMATE", "P-F estimate"),
                            ("PF_OBSERVED", "P-F from observed failures"),
                            ("UNAVAILABILITY", "Failure finding, by unavailability"),
                            ("MULTIPLE_FAILURE", "Failure finding, by tolerable risk"),
                        ]
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("DAYS", "Days"),
                            ("WEEKS", "Weeks"),
                            ("MONTHS", "Months"),
                            ("YEARS", "Years"),
                            ("RUNNING_HOURS", "Running hours"),
                            ("CYCLES", "Cycles"),
                            ("TONNES", "Tonnes"),
                        ]
                    ),
                ),
                ("pf_interval", models.FloatField(null=True, verbose_name="P-F interval")),
                ("observations", models.JSONField(default=list)),
                (
                    "fraction",
                    models.CharField(
                        choices=[("HALF", "Half the P-F"), ("THIRD", "A third of the P-F")],
                        null=True,
                    ),
                ),
                ("time_to_act", models.FloatField(null=True)),
                (
                    "time_to_act_unit",
                    models.CharField(
                        choices=[
                            ("DAYS", "Days"),
                            ("WEEKS", "Weeks"),
                            ("MONTHS", "Months"),
                            ("YEARS", "Years"),
                            ("RUNNING_HOURS", "Running hours"),
                            ("CYCLES", "Cycles"),
                            ("TONNES", "Tonnes"),
                        ],
                        null=True,
                    ),
                ),
                ("device_mtbf", models.FloatField(null=True, verbose_name="device MTBF")),
                ("unavailability_percent", models.FloatField(null=True)),
                ("time_between_demands", models.FloatField(null=True)),
                ("tolerable_time", models.FloatField(null=True)),
                (
                    "interval_unit",
                    models.CharField(
                        choices=[
                            ("DAYS", "Days"),
                            ("WEEKS", "Weeks"),
                            ("MONTHS", "Months"),
                            ("YEARS", "Years"),
                            ("RUNNING_HOURS", "Running hours"),
                            ("CYCLES", "Cycles"),
                            ("TONNES", "Tonnes"),
                        ],
                        null=True,
                    ),
                ),
                ("override", models.FloatField(null=True)),
                ("override_reason", models.TextField(default="")),
            ],
            options={
                "verbose_name": "interval calculation",
            },
        ),
    ]
