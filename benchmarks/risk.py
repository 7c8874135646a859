"""The risk page and the summary at 100,000 rows, against one bare GROUP BY over those rows."""

from functools import partial

import requests

from benchmarks.harness import Bench, checked, medians_in_turn, seconds

ROWS = 100_000
FLOOR = (
    "SELECT severity, occurrence, count(*), sum(rpn) FROM studies_row"
    " WHERE study_id = %s AND NOT deleted GROUP BY severity, occurrence"
)


def run(bench: Bench) -> None:
    from django.db import connection

    study, browser = bench.study(ROWS), bench.signed_in()

    def floor() -> None:
        with connection.cursor() as cursor:
            cursor.execute(FLOOR, [study.id])
            cursor.fetchall()

    def fetch(client: requests.Session, address: str) -> None:
        if checked(client.get(address, allow_redirects=False)).is_redirect:
            raise RuntimeError(f"Not signed in for {address}")

    page = f"/studies/{study.id}/"
    for name, client, address in [
        ("Summary, API", bench.api, f"studies/{study.id}/summary/"),
        ("Summary page", browser, page + "summary/"),
        ("Risk, API", bench.api, f"studies/{study.id}/risk/"),
        ("Risk page", browser, page + "risk/"),
        ("Risk page, current ratings", browser, page + "risk/?ratings=current"),
        ("Risk page, shortlist", browser, page + "risk/?view=shortlist&by=pareto"),
        ("Risk page, by item", browser, page + "risk/?view=groups"),
        ("Risk page, rankings compared", browser, page + "risk/?view=rankings"),
    ]:
        timer = partial(seconds, partial(fetch, client, address))
        taken, bare = medians_in_turn(timer, partial(seconds, floor))
        bench.ratio(f"{name}, {ROWS:,} rows", taken, "one GROUP BY", bare, 3)
