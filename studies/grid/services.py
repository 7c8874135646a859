from django.contrib.auth.models import User

from studies.history.models import ChangeSet
from studies.history.undo import undo
from studies.problems import Conflict
from studies.study.models import Study


def undo_once(user: User, study: Study, number: int) -> ChangeSet:
    """An undo that can be sent again when its answer was lost."""
    try:
        return undo(user, study, number)
    except Conflict:
        for earlier in ChangeSet.objects.filter(study=study, user=user, undoes__number=number):
            return earlier
        raise
