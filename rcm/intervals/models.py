from django.db import models

from rcm.intervals.calculation import Inputs
from rcm.intervals.terms import Fraction, Method
from scoring.terms import IntervalUnit
from studies.worksheet.models import RowRecord

UNITS = IntervalUnit.labels()
LIVE = models.Q(deleted=False)


class IntervalCalculation(RowRecord):
    """The fields of `Inputs`. The result is worked out on reading, so it follows the usage."""

    method = models.CharField(choices=Method.labels())
    unit = models.CharField(choices=UNITS)
    pf_interval = models.FloatField("P-F interval", null=True)
    observations = models.JSONField(default=list)
    fraction = models.CharField(null=True, choices=Fraction.labels())
    time_to_act = models.FloatField(null=True)
    time_to_act_unit = models.CharField(null=True, choices=UNITS)
    device_mtbf = models.FloatField("device MTBF", null=True)
    unavailability_percent = models.FloatField(null=True)
    time_between_demands = models.FloatField(null=True)
    tolerable_time = models.FloatField(null=True)
    interval_unit = models.CharField(null=True, choices=UNITS)
    override = models.FloatField(null=True)
    override_reason = models.TextField(default="")

    reusable_fields = Inputs._fields

    class Meta:
        verbose_name = "interval calculation"
        constraints = [
            models.UniqueConstraint(fields=["row"], condition=LIVE, name="one_calculation_a_row")
        ]


class RoundPlacement(RowRecord):
    """A row's part in its component's sampling rounds. It outlives a renaming of the item."""

    cost = models.FloatField(default=1)
    override = models.FloatField(null=True)
    override_unit = models.CharField(null=True, choices=UNITS)
    override_reason = models.TextField(default="")
    every = models.FloatField(null=True)
    """What its round wrote on the row, once accepted."""
    unit = models.CharField(null=True, choices=UNITS)
    needed = models.FloatField(null=True)
    """What the row needed before that."""
    needed_unit = models.CharField(null=True, choices=UNITS)

    reusable_fields = (
        *("cost", "override", "override_unit", "override_reason"),
        *("every", "unit", "needed", "needed_unit"),
    )

    class Meta:
        verbose_name = "round placement"
        constraints = [
            models.UniqueConstraint(fields=["row"], condition=LIVE, name="one_placement_a_row")
        ]
