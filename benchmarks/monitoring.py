"""The monitoring programme costs little more than its two calls to the solver.

The ratio depends on the data. Here three to eight techniques see each mode. With fewer, the solver
has nothing to do and reading the options dominates; with more, it may reach its time limit.
"""

from functools import partial
from random import Random
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from benchmarks.harness import Bench, checked, seconds

MODES, TECHNIQUES, STUDIES = 500, 60, 3
LOCATIONS = ("Drain", "Oil level")


def _generated(seed: int) -> tuple[list[dict[str, Any]], np.ndarray]:
    """Rows, and abilities by mode, technique and location: 0 where there is no option."""
    random = Random(seed)
    rows = [
        {"failure_mode": f"Mode {number}"}
        | {"severity": random.randint(1, 5), "occurrence": random.randint(1, 5)}
        for number in range(MODES)
    ]
    abilities = np.zeros((MODES, TECHNIQUES, len(LOCATIONS)), dtype=int)
    for table in abilities:
        for technique in random.sample(range(TECHNIQUES), random.randint(3, 8)):
            table[technique] = [random.randint(1, 5) for _ in LOCATIONS]
    return rows, abilities


def _stored(bench: Bench, rows: list[dict[str, Any]], abilities: np.ndarray) -> str:
    from rcm.monitoring.models import MonitoringOption
    from studies.worksheet.selectors import rows_of

    study = bench.new_study(rows, kind="lubricant")
    ids = list(rows_of(study).values_list("id", flat=True))
    MonitoringOption.objects.bulk_create(
        MonitoringOption(
            study=study,
            row_id=ids[mode],
            technique=f"Technique {technique:02}",
            location=LOCATIONS[place],
            ability=int(abilities[mode, technique, place]),
        )
        for mode, technique, place in np.argwhere(abilities)
    )
    return f"studies/{study.id}/monitoring-programme/"


def _bare_solves(rows: list[dict[str, Any]], abilities: np.ndarray) -> tuple[float, list[int]]:
    """The time of the two solver calls alone, and the sizes of the sets that they find."""
    seen = abilities.max(axis=2)
    best = seen.max(axis=1)
    required = [4 if row["severity"] * row["occurrence"] >= 10 else 3 for row in rows]
    ones, sizes, total = np.ones(TECHNIQUES), [], 0.0

    def solve(needs: LinearConstraint) -> None:
        sizes.append(
            round(milp(ones, constraints=needs, integrality=ones, bounds=Bounds(0, 1)).fun)
        )

    for needed in (best, np.minimum(best, required)):
        total += seconds(partial(solve, LinearConstraint(seen >= needed[:, None], lb=1)))
    return total, sizes


def run(bench: Bench) -> None:
    # Each study is asked for once, since a second answer would come from the cache.
    cases = [_generated(seed) for seed in range(STUDIES + 1)]
    warm_up, *urls = [_stored(bench, *case) for case in cases]
    bench.settle()
    checked(bench.api.get(warm_up))
    measured = floor = 0.0
    answers = []

    def fetch(url: str) -> None:
        answers.append(checked(bench.api.get(url)))

    for url, case in zip(urls, cases[1:], strict=True):
        measured += seconds(partial(fetch, url)) / STUDIES
        bare, sizes = _bare_solves(*case)
        floor += bare / STUDIES
        found = answers[-1].json()
        if not found["proven_optimal"]:
            raise RuntimeError("The solver ran out of time, so there is no exact set to time.")
        if [len(found["cheapest_best"]), len(found["cheapest_adequate"])] != sizes:
            raise RuntimeError(f"The sets differ in size from the bare solver's {sizes}.")
    name = f"Monitoring programme of {MODES} modes and {TECHNIQUES} techniques"
    bench.ratio(name, measured, "two bare solver calls", floor, 3)
