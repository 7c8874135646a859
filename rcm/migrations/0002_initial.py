import django.db.models.deletion
import django.db.models.functions.datetime
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import rcm.monitoring.modes


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("rcm", "0001_initial"),
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="IssuedTaskIds",
            fields=[
                (
                    "revision",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="studies.revision",
                    ),
                ),
                ("identities", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="PlanWatch",
            fields=[
                (
                    "study",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="studies.study",
                    ),
                ),
                ("first_edit_at", models.DateTimeField(null=True)),
                ("last_edit_at", models.DateTimeField()),
                ("announced", models.CharField(max_length=64)),
            ],
        ),
        migrations.AddField(
            model_name="exportprofile",
            name="team",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.team"
            ),
        ),
        migrations.AddField(
            model_name="intervalcalculation",
            name="row",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.row"
            ),
        ),
        migrations.AddField(
            model_name="intervalcalculation",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.study"
            ),
        ),
        migrations.CreateModel(
            name="ModeCodes",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("failure_codes", models.JSONField()),
                (
                    "row",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.row",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure code list",
            },
        ),
        migrations.CreateModel(
            name="MonitoringOption",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                ("technique", models.CharField(max_length=200)),
                ("location", models.CharField(max_length=200)),
                ("ability", models.PositiveSmallIntegerField(verbose_name="detection ability")),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.row",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "monitoring option",
            },
        ),
        migrations.CreateModel(
            name="ObservedMachine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateField(null=True)),
                ("end", models.DateField(null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="studies.asset",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OrderImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("added", models.IntegerField()),
                ("changed", models.IntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.team",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "work order import",
            },
        ),
        migrations.CreateModel(
            name="RoundPlacement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                ("cost", models.FloatField(default=1)),
                ("override", models.FloatField(null=True)),
                (
                    "override_unit",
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
                ("override_reason", models.TextField(default="")),
                ("every", models.FloatField(null=True)),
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
                        ],
                        null=True,
                    ),
                ),
                ("needed", models.FloatField(null=True)),
                (
                    "needed_unit",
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
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.row",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "round placement",
            },
        ),
        migrations.CreateModel(
            name="StatedUsage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                ("running_hours_per_year", models.FloatField(null=True)),
                ("cycles_per_year", models.FloatField(null=True)),
                ("tonnes_per_year", models.FloatField(null=True)),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "usage",
            },
        ),
        migrations.CreateModel(
            name="TaskLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                ("task", models.CharField(max_length=40)),
                ("cmms_id", models.CharField(max_length=100, verbose_name="CMMS id")),
                ("loaded", models.JSONField()),
                ("revision", models.PositiveIntegerField()),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "CMMS link",
            },
        ),
        migrations.CreateModel(
            name="TeamTemplate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(default="")),
                ("row_count", models.PositiveIntegerField()),
                ("content", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.team",
                    ),
                ),
            ],
            options={
                "verbose_name": "template",
            },
        ),
        migrations.CreateModel(
            name="Technique",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "family",
                    models.CharField(
                        choices=[
                            ("DYNAMIC", "Dynamic"),
                            ("PARTICLE", "Particle"),
                            ("CHEMICAL", "Chemical"),
                            ("PHYSICAL", "Physical"),
                            ("TEMPERATURE", "Temperature"),
                            ("ELECTRICAL", "Electrical"),
                            ("PROCESS", "Process readings"),
                            ("PRODUCT_QUALITY", "Product quality"),
                            ("HUMAN_SENSES", "Human senses"),
                        ]
                    ),
                ),
                ("mechanisms", models.JSONField(default=list)),
                ("first_choice_for", models.JSONField(default=list)),
                ("evidence", models.TextField()),
                ("pf_shortest_days", models.FloatField(null=True)),
                ("pf_longest_days", models.FloatField(null=True)),
                (
                    "machine_state",
                    models.CharField(
                        choices=[
                            ("ONLINE", "Online"),
                            ("OFFLINE", "Offline"),
                            ("TEST_MODE", "Test mode"),
                        ]
                    ),
                ),
                ("does_not_apply", models.TextField(default="")),
                ("ruled_out_by", models.TextField(default="")),
                ("task_name", models.TextField(default="")),
                ("acceptable_limits", models.TextField(default="")),
                ("conditional_comments", models.TextField(default="")),
                ("retired", models.BooleanField(default=False)),
                ("shipped_as", models.CharField(null=True, unique=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"), name="one_technique_a_name"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="TechniqueChoice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                (
                    "mechanism",
                    models.CharField(
                        choices=[
                            ("WEARS", "Wears"),
                            ("CRACKS", "Cracks"),
                            ("CORRODES", "Corrodes"),
                            ("LEAKS", "Leaks"),
                            ("BLOCKS", "Blocks"),
                            ("OVERHEATS", "Overheats"),
                            ("LOOSENS", "Loosens"),
                            ("SHORTS", "Shorts"),
                            ("DEGRADES", "Degrades or is contaminated"),
                            ("RUNS_UNTRUE", "Runs out of true"),
                            ("STICKS", "Sticks or drifts"),
                        ],
                        null=True,
                    ),
                ),
                ("primary", models.TextField(default="")),
                ("supplementary", models.JSONField(default=list)),
                ("reasoning", models.TextField(default="")),
                (
                    "machine_size",
                    models.CharField(
                        choices=[
                            ("SMALL", "Under 15 kW"),
                            ("MEDIUM", "15 to 300 kW"),
                            ("LARGE", "Over 300 kW"),
                        ],
                        null=True,
                    ),
                ),
                (
                    "mounting",
                    models.CharField(
                        choices=[("RIGID", "Rigid"), ("FLEXIBLE", "Flexible")], null=True
                    ),
                ),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.row",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "technique choice",
            },
        ),
        migrations.CreateModel(
            name="TechniqueDetail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                ("technique", models.CharField(max_length=200)),
                ("price", models.FloatField(null=True)),
                ("watches", models.JSONField(null=True)),
                ("acceptable_limits", models.TextField(default="")),
                (
                    "conditional_comments",
                    models.TextField(default="", verbose_name="if out of limits"),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "technique detail",
            },
        ),
        migrations.CreateModel(
            name="WeakModeDecision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("deleted", models.BooleanField(db_default=False, default=False)),
                (
                    "remedy",
                    models.CharField(choices=rcm.monitoring.modes.Remedy.labels, max_length=20),
                ),
                ("note", models.TextField(default="")),
                ("decided_on", models.DateField()),
                (
                    "decided_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.row",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "weak mode decision",
            },
        ),
        migrations.CreateModel(
            name="Webhook",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("url", models.TextField(verbose_name="address")),
                ("description", models.CharField(default="", max_length=100)),
                ("events", models.JSONField()),
                ("active", models.BooleanField(default=True)),
                ("seed", models.CharField(max_length=64)),
                ("former_seed", models.CharField(default="", max_length=64)),
                ("rotated_at", models.DateTimeField(null=True)),
                ("busy_until", models.DateTimeField(default=django.utils.timezone.now)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.team",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="delivery",
            name="webhook",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="rcm.webhook",
            ),
        ),
        migrations.CreateModel(
            name="WorkOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.TextField()),
                ("date", models.DateField()),
                ("description", models.TextField()),
                ("order_type", models.TextField()),
                ("failure_code", models.TextField()),
                ("cost", models.FloatField(null=True)),
                ("planned", models.BooleanField()),
                ("repeated", models.BooleanField()),
                (
                    "updated_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="studies.asset",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="rcm.orderimport",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "counts_as",
                    models.CharField(
                        choices=[
                            ("failure", "Failure"),
                            ("planned", "Planned replacement"),
                            ("cost", "Cost only"),
                            ("rejected", "Not this mode"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "row",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="studies.row",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="rcm.workorder",
                    ),
                ),
            ],
            options={
                "verbose_name": "work order link",
            },
        ),
        migrations.AddConstraint(
            model_name="intervalcalculation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)),
                fields=("row",),
                name="one_calculation_a_row",
            ),
        ),
        migrations.AddConstraint(
            model_name="monitoringoption",
            constraint=models.CheckConstraint(
                condition=models.Q(("ability__range", (1, 5))), name="ability_on_its_scale"
            ),
        ),
        migrations.AddConstraint(
            model_name="monitoringoption",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)),
                fields=("row", "technique", "location"),
                name="option_listed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="observedmachine",
            constraint=models.UniqueConstraint(fields=("study", "asset"), name="observed_once"),
        ),
        migrations.AddConstraint(
            model_name="roundplacement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)), fields=("row",), name="one_placement_a_row"
            ),
        ),
        migrations.AddConstraint(
            model_name="statedusage",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)), fields=("study",), name="one_usage_a_study"
            ),
        ),
        migrations.AddConstraint(
            model_name="tasklink",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)),
                fields=("study", "task"),
                name="one_link_a_task",
            ),
        ),
        migrations.AddConstraint(
            model_name="teamtemplate",
            constraint=models.UniqueConstraint(
                models.F("team"),
                django.db.models.functions.text.Upper("name"),
                name="template_name_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="techniquechoice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)),
                fields=("row",),
                name="one_technique_choice_a_row",
            ),
        ),
        migrations.AddConstraint(
            model_name="techniquedetail",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)),
                fields=("study", "technique"),
                name="technique_detailed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="weakmodedecision",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted", False)), fields=("row",), name="one_decision_a_mode"
            ),
        ),
        migrations.AddIndex(
            model_name="delivery",
            index=models.Index(
                condition=models.Q(("due_at__isnull", False)),
                fields=["due_at"],
                name="due_deliveries",
            ),
        ),
        migrations.AddConstraint(
            model_name="link",
            constraint=models.UniqueConstraint(fields=("row", "order"), name="one_link_an_order"),
        ),
    ]
