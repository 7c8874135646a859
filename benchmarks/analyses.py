"""Grey relational analysis and rank confidence."""

import tracemalloc
from typing import Any

import numpy as np

from benchmarks.harness import Bench, checked, median_seconds
from scoring.confidence import Sampling, rank_confidence
from scoring.grey import Integers, Settings, distinct_triples

DRAWS = 1000


def run(bench: Bench) -> None:
    large = bench.study(100_000)
    bench.ratio(
        "Grey job on 100,000 rows, submit to first page",
        median_seconds(lambda: _first_page(bench, large)),
        "SELECT of the ratings and the NumPy formula",
        median_seconds(lambda: _bare_grades(_ratings(large))),
        10,
    )

    ratings = _ratings(bench.study(10_000))
    # Fresh values for each sort would add the cost of drawing them to the floor.
    values = np.random.default_rng(1).random(len(ratings))

    def argsorts() -> None:
        for _ in range(DRAWS):
            values.argsort()

    bench.ratio(
        "1,000 confidence draws on 10,000 rows",
        median_seconds(lambda: _draw(ratings, DRAWS)),
        "1,000 argsorts",
        median_seconds(argsorts),
        3,
    )
    growth = _peak_bytes(ratings, 10 * DRAWS) / _peak_bytes(ratings, DRAWS)
    bench.at_most("Memory of 10,000 draws, against 1,000", 100 * growth, 101, "%")


def _first_page(bench: Bench, study: Any) -> None:
    job = bench.finish(bench.api.post(f"studies/{study.id}/analyses/", json={"method": "grey"}))
    checked(bench.api.get(job["result_url"]))


def _ratings(study: Any) -> Integers:
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT severity, occurrence, detection FROM studies_row WHERE study_id = %s",
            [study.id],
        )
        return np.array(cursor.fetchall())


def _bare_grades(ratings: Integers) -> object:
    deltas = ratings - 1
    return ((deltas.min() + 0.5 * deltas.max()) / (deltas + 0.5 * deltas.max())).mean(axis=1)


def _draw(ratings: Integers, draws: int) -> None:
    triples, triple_of_row = distinct_triples(ratings)
    counts = np.bincount(triple_of_row)
    rank_confidence(triples, counts, (10, 10, 10), Settings.of(), Sampling(draws=draws))


def _peak_bytes(ratings: Integers, draws: int) -> int:
    tracemalloc.start()
    try:
        _draw(ratings, draws)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
