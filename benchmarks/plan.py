"""The plan's cost grows linearly with the rows."""

from benchmarks.generate import realistic_rows
from benchmarks.harness import Bench, checked, median_seconds

TASKS = ("Perform vibration analysis on", "Inspect", "Take oil sample on")


def _seconds_to_plan(bench: Bench, size: int) -> float:
    rows = realistic_rows(size)
    for number, row in enumerate(rows):
        row |= {"task_name": f"{TASKS[number % 3]} {row['item']}", "trade": "Fitter"}
        row |= {"interval": 1 + number % 12, "interval_unit": "WEEKS", "task_hours": 0.5}
    url = f"studies/{bench.new_study(rows).id}/"
    bench.settle()
    usages = iter(range(1, 100))

    def plan() -> None:
        # An edit each time, or the plan would come from the cache.
        checked(bench.api.patch(url + "usage/", json={"cycles_per_year": next(usages)}))
        checked(bench.api.get(url + "plan/packages/"))

    return median_seconds(plan, 3)


def run(bench: Bench) -> None:
    small, large = (_seconds_to_plan(bench, size) for size in (10_000, 100_000))
    bench.ratio("Plan and packages of 100,000 rows", large, "10,000 rows", small, 13)
