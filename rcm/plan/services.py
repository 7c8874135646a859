from rcm.plan.identity import issued_after
from rcm.plan.models import IssuedTaskIds
from rcm.plan.selectors import fresh_plan, issued_ids
from studies.history.writing import StudyEdit
from studies.revisions.content import revision_of


def issue_task_ids(edit: StudyEdit) -> None:
    """Completing a study fixes its tasks' ids."""
    if edit.change_set.action == "complete":
        study = edit.study
        identities = issued_after(fresh_plan(study).tasks, issued_ids([study.id])[study.id])
        revision = revision_of(study, study.revision)
        IssuedTaskIds.objects.create(revision=revision, identities=identities)
