from django.db import models
from django.db.models.functions import Lower

from rcm.techniques.drafts import Choice, Wording
from rcm.techniques.terms import Family, MachineSize, Mechanism, Mounting
from scoring.terms import MachineState
from studies.worksheet.models import RowRecord

UNITS_OF_WARNING = (("year", 365), ("month", 30), ("week", 7), ("day", 1), ("hour", 1 / 24))


class Technique(models.Model):
    """An entry of the site's catalogue. Studies hold its name, so editing it changes none."""

    name = models.CharField(max_length=200)
    family = models.CharField(choices=Family.labels())
    mechanisms = models.JSONField(default=list)
    first_choice_for = models.JSONField(default=list)
    evidence = models.TextField()
    pf_shortest_days = models.FloatField(null=True)
    pf_longest_days = models.FloatField(null=True)
    machine_state = models.CharField(choices=MachineState.labels())
    does_not_apply = models.TextField(default="")
    ruled_out_by = models.TextField(default="")
    task_name = models.TextField(default="")
    acceptable_limits = models.TextField(default="")
    conditional_comments = models.TextField(default="")
    retired = models.BooleanField(default=False)
    shipped_as = models.CharField(null=True, unique=True)
    """Its name as shipped, so that a renamed entry is not shipped again."""

    class Meta:
        constraints = [models.UniqueConstraint(Lower("name"), name="one_technique_a_name")]

    @property
    def wording(self) -> Wording:
        own = (name for name in Wording._fields[1:] if getattr(self, name))
        return Wording(self.name, **{name: getattr(self, name) for name in own})

    @property
    def mechanism_labels(self) -> list[str]:
        return [Mechanism(name).label for name in self.mechanisms]

    @property
    def pf_range(self) -> str:
        """Such as "1 to 6 months"."""
        if not (self.pf_shortest_days and self.pf_longest_days):
            return "No warning"
        (low, low_unit), (high, unit) = map(
            _in_round_units, (self.pf_shortest_days, self.pf_longest_days)
        )
        start = f"{low:g}" if low_unit == unit else f"{low:g} {low_unit}{'s' * (low != 1)}"
        end = f"{high:g} {unit}{'s' * (high != 1)}"
        return end if (low, low_unit) == (high, unit) else f"{start} to {end}"


def _in_round_units(days: float) -> tuple[float, str]:
    fitting = (unit for unit in UNITS_OF_WARNING if days >= unit[1])
    name, length = next(fitting, UNITS_OF_WARNING[-1])
    return float(f"{days / length:.2g}"), name


class TechniqueChoice(RowRecord):
    """Why a row has the technique it has."""

    mechanism = models.CharField(null=True, choices=Mechanism.labels())
    primary = models.TextField(default="")
    supplementary = models.JSONField(default=list)
    reasoning = models.TextField(default="")
    machine_size = models.CharField(null=True, choices=MachineSize.labels())
    mounting = models.CharField(null=True, choices=Mounting.labels())

    reusable_fields = (*Choice._fields, "supplementary", "reasoning")

    class Meta:
        verbose_name = "technique choice"
        constraints = [
            models.UniqueConstraint(
                fields=["row"], condition=models.Q(deleted=False), name="one_technique_choice_a_row"
            )
        ]
