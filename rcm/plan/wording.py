from rcm.plan.tasks import Task

NEEDS = {
    "interval": "interval with its unit",
    "usage": "yearly usage",
    "machine_state": "machine state",
    "trade": "trade",
    "task_hours": "duration",
    "material": "material",
}


def missing_in_words(task: Task) -> str:
    return ", ".join(NEEDS[name] for name in task.missing)
