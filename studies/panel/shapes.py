from rest_framework import serializers

from studies.rest.serializers import Shape

LEADS_TO = "The `name` of the next question, or else the consequence."


class ConsequenceQuestionShape(Shape):
    name = serializers.CharField()
    text = serializers.CharField()
    hint = serializers.CharField()
    yes = serializers.CharField(help_text=LEADS_TO)
    no = serializers.CharField(help_text=LEADS_TO)


class FeasibilityQuestionShape(Shape):
    field = serializers.CharField(help_text="The row field that answers it.")
    text = serializers.CharField()
    hint = serializers.CharField()
    answer = serializers.CharField(help_text="The answer in force, in words.")
    assumed = serializers.BooleanField()
    basis = serializers.CharField()


class DecisionStepShape(Shape):
    question = serializers.CharField()
    answer = serializers.CharField()
    conclusion = serializers.CharField()
    field = serializers.CharField(allow_null=True)
    assumed = serializers.BooleanField()
    basis = serializers.CharField()


class MissingAnswerShape(Shape):
    field = serializers.CharField()
    message = serializers.CharField()


class TreeForkShape(Shape):
    field = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    reached = serializers.BooleanField()
    holds = serializers.BooleanField(allow_null=True, help_text="Null if not reached or not known.")
    assumed = serializers.BooleanField()


class TreeLineShape(Shape):
    strategy = serializers.CharField()
    forks = TreeForkShape(many=True, help_text="All must hold. Any no leads to the next line.")
    chosen = serializers.BooleanField()


class ConversationShape(Shape):
    strategy = serializers.CharField(source="decision.strategy", allow_null=True)
    tree_strategy = serializers.CharField(
        source="decision.tree_strategy", allow_null=True, help_text="Before any override."
    )
    overridden = serializers.BooleanField(source="decision.overridden")
    steps = DecisionStepShape(source="decision.steps", many=True)
    missing = MissingAnswerShape(source="decision.missing", many=True)
    next = serializers.CharField(
        allow_null=True, help_text="The first field on the path that no engineer has answered."
    )
    consequence_questions = ConsequenceQuestionShape(many=True, help_text="Start with the first.")
    questions = FeasibilityQuestionShape(many=True)
    tree = TreeLineShape(many=True)
