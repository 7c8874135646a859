from typing import Any

from rest_framework import serializers

from rcm.techniques.drafts import DRAFTED
from rcm.techniques.terms import Family, MachineSize, Mechanism, Mounting
from scoring.terms import MachineState, Term
from studies import limits
from studies.rest.serializers import Number, Shape, Text

NAME_LENGTH = 200
PROSE_LENGTH = 2000


def _terms(terms: type[Term], **options: Any) -> serializers.ChoiceField:
    return serializers.ChoiceField(list(terms.labels().items()), **options)


class Mechanisms(serializers.ListField):
    child = _terms(Mechanism)

    def to_internal_value(self, data: Any) -> list[str]:
        return list(dict.fromkeys(super().to_internal_value(data)))


def _days() -> Number:
    return Number(required=False, allow_null=True, min_value=0.01, max_value=36_500)


class TechniqueShape(Shape):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=NAME_LENGTH)
    family = _terms(Family)
    mechanisms = Mechanisms(
        allow_empty=False, error_messages={"empty": "Choose at least one mechanism."}
    )
    first_choice_for = Mechanisms(required=False, help_text="Listed first for these mechanisms.")
    evidence = serializers.CharField(max_length=PROSE_LENGTH)
    pf_shortest_days = _days()
    pf_longest_days = _days()
    pf_range = serializers.CharField(read_only=True)
    machine_state = _terms(MachineState)
    does_not_apply = Text(max_length=PROSE_LENGTH)
    ruled_out_by = Text(
        max_length=PROSE_LENGTH,
        help_text="Words, with commas between, that mark it as unsuited to a row that has them.",
    )
    task_name = Text(max_length=PROSE_LENGTH, help_text="May hold {item}, {tag} and {evidence}.")
    acceptable_limits = Text(max_length=PROSE_LENGTH, help_text="May also hold {zones}.")
    conditional_comments = Text(max_length=PROSE_LENGTH)
    retired = serializers.BooleanField(required=False)


class TrialChoice(Shape):
    mechanism = _terms(Mechanism, required=False, allow_blank=True)
    primary = Text(max_length=NAME_LENGTH)
    machine_size = _terms(MachineSize, required=False, allow_blank=True)
    mounting = _terms(Mounting, required=False, allow_blank=True)


class ChoiceFields(Shape):
    mechanism = _terms(Mechanism, allow_null=True, default=None)
    primary = Text(max_length=NAME_LENGTH, default="", help_text="From the catalogue, or any text.")
    supplementary = serializers.ListField(
        child=serializers.CharField(max_length=NAME_LENGTH), max_length=50, default=list
    )
    reasoning = Text(default="")
    machine_size = _terms(MachineSize, allow_null=True, default=None)
    mounting = _terms(Mounting, allow_null=True, default=None)


class TechniqueChoiceShape(ChoiceFields):
    row = serializers.IntegerField(source="row_id")


class TaskWording(Shape):
    task_name = Text(allow_blank=False)
    acceptable_limits = Text(allow_blank=False)
    conditional_comments = Text(allow_blank=False)


class ReplacedCells(Shape):
    technique = Text()
    task_name = Text()
    acceptable_limits = Text()
    conditional_comments = Text()
    machine_state = Text()


class NewTechniqueChoice(ChoiceFields):
    rows = serializers.ListField(
        child=serializers.IntegerField(), allow_empty=False, max_length=limits.PAGE_ROWS
    )
    accept = serializers.ListField(
        child=serializers.ChoiceField(DRAFTED), default=list, help_text="The drafts to write."
    )
    wording = TaskWording(default=dict, help_text="Your own words, in place of a draft's.")
    replacing = ReplacedCells(
        default=dict, help_text="A cell with text is overwritten only if that text is given here."
    )


class ChoiceOutcome(Shape):
    row = serializers.IntegerField()
    written = serializers.DictField(child=serializers.CharField())
    kept = serializers.ListField(
        child=serializers.CharField(), help_text="Accepted fields that hold other text."
    )
    skipped = serializers.CharField(help_text="Why the row was left as it is, if it was.")


class TaskWarning(Shape):
    code = serializers.CharField()
    field = serializers.CharField()
    message = serializers.CharField()


class SuggestedMechanism(Shape):
    mechanism = _terms(Mechanism)
    word = serializers.CharField()


class OfferedTechnique(Shape):
    name = serializers.CharField()
    technique = TechniqueShape(allow_null=True, help_text="Null if it is not in the catalogue.")
    candidate = serializers.BooleanField(help_text="Named in the row's “Candidate techniques”.")
    first_choice = serializers.BooleanField()
    longest_warning = serializers.BooleanField()
    ruled_out_by = serializers.CharField(help_text="A word of the row's that speaks against it.")


class TaskDraft(Shape):
    field = serializers.ChoiceField(DRAFTED)
    text = serializers.CharField()
    current = serializers.CharField(help_text="What the cell holds now.")


class TaskAssistance(Shape):
    no_task = serializers.CharField(help_text="Why the row needs no task, if it needs none.")
    choice = TechniqueChoiceShape(allow_null=True)
    suggested_mechanisms = SuggestedMechanism(many=True)
    techniques = OfferedTechnique(many=True)
    uses_zones = serializers.BooleanField(help_text="Size and mounting set the drafted limits.")
    drafts = TaskDraft(many=True)
    warnings = TaskWarning(many=True, help_text="On the task as it is drafted.")
    labels = serializers.DictField(child=serializers.DictField(child=serializers.CharField()))
