from django.contrib.auth.models import User
from django.db import models
from django.db.models.functions import Now

from studies.accounts.models import Team
from studies.assets.models import Asset
from studies.study.models import Study
from studies.worksheet.models import Row


class OrderImport(models.Model):
    """One file or request that added or changed work orders. The history names this, not them."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.TextField()
    added = models.IntegerField()
    changed = models.IntegerField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "work order import"


class WorkOrder(models.Model):
    # No database constraints: their triggers would run for each of 100,000 lines. Whatever adds
    # an order or deletes its asset or import holds the team's lock.
    source = models.ForeignKey(OrderImport, models.CASCADE, related_name="+", db_constraint=False)
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+", db_constraint=False)
    number = models.TextField()
    date = models.DateField()
    description = models.TextField()
    order_type = models.TextField()
    failure_code = models.TextField()
    cost = models.FloatField(null=True)
    planned = models.BooleanField()
    repeated = models.BooleanField()
    """Identical to an earlier line of its file. It is kept, and counts in no figure."""
    updated_at = models.DateTimeField(db_default=Now())

    team_path = "asset__team"


class CountsAs(models.TextChoices):
    FAILURE = "failure", "Failure"
    PLANNED = "planned", "Planned replacement"
    COST = "cost", "Cost only"
    REJECTED = "rejected", "Not this mode"


# The rest is evidence about a study and not its content: it goes on growing once the study is
# completed, and no revision freezes it.


class Link(models.Model):
    """An engineer's verdict on one work order for one row. Suggestions are never stored."""

    row = models.ForeignKey(Row, models.CASCADE, related_name="+", db_index=False)
    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="+")
    counts_as = models.CharField(max_length=10, choices=CountsAs)

    class Meta:
        verbose_name = "work order link"
        constraints = [models.UniqueConstraint(fields=["row", "order"], name="one_link_an_order")]


class ModeCodes(models.Model):
    """The failure codes under which the CMMS books a row's failures."""

    row = models.OneToOneField(Row, models.CASCADE, related_name="+")
    failure_codes = models.JSONField()

    class Meta:
        verbose_name = "failure code list"


class ObservedMachine(models.Model):
    """A machine whose work orders test a study. A date left out follows its orders."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+", db_index=False)
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    start = models.DateField(null=True)
    end = models.DateField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "asset"], name="observed_once")]
