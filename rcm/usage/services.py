from django.contrib.auth.models import User

from rcm.usage.models import StatedUsage
from studies.history.writing import edit_study
from studies.study.models import Study


def state_usage(user: User, study: Study, **figures: float | None) -> None:
    with edit_study(user, study, "state usage") as edit:
        if stated := StatedUsage.objects.filter(study=study).first():
            edit.update(stated, **figures)
        elif any(figures.values()):
            edit.create(StatedUsage(study=study, **figures))
        edit.describe("Stated the machine's yearly usage")
