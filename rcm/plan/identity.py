"""Task ids that last from one revision to the next.

A CMMS knows a task by its id, so the id must survive a new name, a new interval, and modes that
join or leave the task. It must also never pass to a task that has nothing to do with it.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import count
from typing import NamedTuple

from rcm.plan.tasks import Key, Task


class Identity(NamedTuple):
    id: str
    key: Key
    rows: Sequence[int]


Marks = Callable[[Key, Sequence[int]], Iterable[Hashable]]

# The surest evidence first: the same name on the same rows, the same name, the same rows.
EVIDENCE: tuple[Marks, ...] = (
    lambda key, rows: ((key, row) for row in rows),
    lambda key, rows: (key,),
    lambda key, rows: rows,
)


def give_ids(tasks: Sequence[Task], issued: Sequence[Identity]) -> None:
    """`issued` holds every id that an earlier revision gave out, the latest first."""
    unclaimed = {identity.id: identity for identity in issued}
    for marks in EVIDENCE:
        if unclaimed:
            _claim([task for task in tasks if not task.id], unclaimed, marks)
    taken = {identity.id for identity in issued}
    for task in tasks:
        if not task.id:
            first = f"T{min(_rows(task))}"
            candidates = (first if n == 1 else f"{first}-{n}" for n in count(1))
            task.id = next(each for each in candidates if each not in taken)


def issued_after(tasks: Sequence[Task], issued: Sequence[Identity]) -> list[Identity]:
    """The ids of these tasks, then those of withdrawn tasks, which may yet come back."""
    current = {task.id: Identity(task.id, task.key, _rows(task)) for task in tasks}
    return [*current.values(), *(each for each in issued if each.id not in current)]


def _rows(task: Task) -> list[int]:
    return [mode.row for mode in task.modes]


def _claim(tasks: Sequence[Task], unclaimed: dict[str, Identity], marks: Marks) -> None:
    ids_by_mark = defaultdict(list)
    for identity in unclaimed.values():
        for mark in marks(identity.key, identity.rows):
            ids_by_mark[mark].append(identity.id)
    for task in tasks:
        # In order of id, so that moving rows about changes nothing.
        found = (ids_by_mark.get(mark, ()) for mark in marks(task.key, sorted(_rows(task))))
        task.id = next((each for ids in found for each in ids if each in unclaimed), "")
        unclaimed.pop(task.id, None)
