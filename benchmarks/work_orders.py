"""A CSV of work orders from upload to committed, against a bare parse plus COPY of its cells."""

import csv
import io
import random
from datetime import date, timedelta

from benchmarks.harness import Bench, checked, medians_in_turn, seconds

ORDERS, ASSETS, REPEATS = 100_000, 200, 3
HEADER = ("Order", "Order Type", "Bas. start date", "Equipment", "Description", "Total act.costs")
PARTS = ("hydraulic hose", "bucket tooth", "grease line", "slew motor", "boom cylinder", "engine")
SYMPTOMS = ("leaking", "broken", "cracked", "noisy", "worn", "running hot", "loose")
PLACES = ("L/H", "R/H", "front", "rear", "upper", "lower")


def export(size: int, plant: int) -> bytes:
    """Each plant has assets of its own, so that all its orders are new."""
    choose, file = random.Random(plant), io.StringIO()
    writer = csv.writer(file)
    writer.writerow(HEADER)
    for number in range(size):
        day = date(2010, 1, 1) + timedelta(choose.randrange(4_000))
        words = " ".join(map(choose.choice, (PLACES, PARTS, SYMPTOMS)))
        writer.writerow(
            (
                4_000_000 + number,
                choose.choice(("PM01", "PM01", "PM02")),
                f"{day:%d.%m.%Y}",
                f"EX-{plant}-{choose.randrange(ASSETS)}",
                f"{words}, shift report {choose.randrange(10_000)}",
                f"{choose.lognormvariate(6, 1.5):.2f}",
            )
        )
    return file.getvalue().encode()


def parse_and_copy(content: bytes) -> None:
    from django.db import connection, transaction

    _, *lines = csv.reader(io.StringIO(content.decode()))
    columns = ", ".join(f"c{place} text" for place in range(len(HEADER)))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"DROP TABLE IF EXISTS bare_orders; CREATE TABLE bare_orders ({columns})")
        with cursor.copy("COPY bare_orders FROM STDIN") as copy:
            for line in lines:
                copy.write_row(line)


def timed_import(bench: Bench, content: bytes, added: int) -> float:
    request = {"files": {"file": ("orders.csv", content)}, "data": {"create_assets": "true"}}
    job: dict[str, str] = {}
    taken = seconds(
        lambda: job.update(bench.finish(bench.api.post("work-orders/imports/", **request), 0.05))
    )
    counts = checked(bench.api.get(f"imports/{job['id']}/")).json()["result"]["counts"]
    if counts["added"] != added:
        raise RuntimeError(f"{counts['added']:,} orders were added, not {added:,}.")
    return taken


def beside_the_floor(bench: Bench, files: list[bytes], added: int) -> list[float]:
    """The median times of importing each file once, and of parsing and copying it."""
    to_import, to_parse = iter(files), iter(files)
    return medians_in_turn(
        lambda: timed_import(bench, next(to_import), added),
        lambda: seconds(lambda: parse_and_copy(next(to_parse))),
        repeats=len(files),
    )


def run(bench: Bench) -> None:
    files = [export(ORDERS, plant) for plant in range(REPEATS)]
    timed_import(bench, export(100, REPEATS), 100)
    bench.settle()
    name = f"Import {ORDERS:,} work orders"
    for title, added in ((name, ORDERS), (f"{name} again", 0)):
        taken, floor = beside_the_floor(bench, files, added)
        bench.ratio(title, taken, "a bare parse and COPY", floor, 5)
    bench.settle()
