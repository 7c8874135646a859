"""The CMMS reports which tasks it holds, and under which ids of its own."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from rcm.plan.models import TaskLink
from rcm.plan.scopes import Scope
from rcm.plan.standing import Standing, standings
from rcm.plan.tasks import Task
from rcm.plan.terms import terms_of
from studies.history.writing import edit_study, require_unarchived
from studies.problems import Conflict, Fault, Invalid
from studies.study.models import Study


class Report(NamedTuple):
    task: str
    cmms_id: str | None
    """Blank or None: the CMMS no longer holds the task."""
    fingerprint: str | None = None


@transaction.atomic
def report_links(user: User, scope: Scope, reports: Sequence[Report]) -> None:
    known = {each.task_id: each for each in standings(scope.plan.tasks, scope.links)}
    _check(reports, known)
    study_of = {link.task: link.study_id for link in scope.links}
    held: dict[int, list[tuple[Task, str]]] = defaultdict(list)
    dropped: dict[int, list[str]] = defaultdict(list)
    for report in reports:
        task = known[report.task].task if report.task in known else None
        for part in (task.parts or [task]) if task else []:
            if report.cmms_id:
                held[part.study].append((part, report.cmms_id))
            else:
                dropped[part.study].append(part.id)
        if task is None and not report.cmms_id and report.task in study_of:
            dropped[study_of[report.task]].append(report.task)
    # In order of id, so that two reports on one asset cannot lock each other out.
    for study in Study.objects.filter(id__in=held.keys() | dropped.keys()).order_by("id"):
        _store(user, study, scope.revision, held[study.id], dropped[study.id])


def _check(reports: Sequence[Report], known: dict[str, Standing]) -> None:
    faults, stale, seen = [], [], set()
    for index, report in enumerate(reports):
        standing = known.get(report.task)
        if report.task in seen:
            faults.append(Fault("task", f"{report.task} is reported twice.", index))
        seen.add(report.task)
        if not report.cmms_id:
            continue  # Removing is safe to repeat, though a withdrawn task is by then unknown.
        if standing is None:
            message = f"This plan has no task {report.task}. If it is an earlier revision's, "
            faults.append(Fault("task", message + "add ?revision=N.", index))
        elif standing.task is None and report.cmms_id != standing.cmms_id:
            faults.append(Fault("task", f"{report.task} was withdrawn from the plan.", index))
        elif report.fingerprint not in (None, standing.fingerprint):
            message = f"{report.task} has changed since you read it. Read the plan again."
            stale.append(Fault("fingerprint", message, index))
    if faults:
        raise Invalid.of(faults)
    if stale:
        told = Invalid.of(stale)
        raise Conflict(str(told), **told.members)


def _store(
    user: User, study: Study, revision: int | None, held: list[tuple[Task, str]], dropped: list[str]
) -> None:
    with edit_study(user, study, "link tasks", undoable=False, when_frozen=True) as edit:
        if held:
            require_unarchived(study)
        named = [*dropped, *(task.id for task, _ in held)]
        links = {link.task: link for link in TaskLink.objects.filter(study=study, task__in=named)}
        new = []
        for task, cmms_id in held:
            values = {
                "cmms_id": cmms_id,
                "loaded": terms_of(task),
                "revision": revision or study.revision,
            }
            if task.id in links:
                edit.update(links[task.id], **values)
            else:
                new.append(TaskLink(study=study, task=task.id, **values))
        edit.create_all(new)
        for task_id in dropped:
            if task_id in links:
                edit.delete(links[task_id])
        count = len(edit.entries)
        edit.describe(f"Recorded what the CMMS holds for {count:,} task{'s' * (count != 1)}")
