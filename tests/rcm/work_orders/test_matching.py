import pytest

from rcm.work_orders.matching import Matcher, Mode
from rcm.work_orders.topics import Text, Unmatched

ROWS = {
    "tooth": ("Bucket tooth", "Tooth lost or broken", []),
    "start": ("Engine", "Fails to start", ["FTS"]),
    "boom": ("Boom cylinder", "Leaks", []),
    "bucket": ("Bucket cylinder", "Leaks", []),
}


@pytest.mark.parametrize(
    ("text", "code", "best"),
    [
        ("TWO BUCKET TEETH MISSING.", "", ("tooth", True)),
        ("replace tooth", "", ("tooth", False)),
        ("R/H ENG WON'T START SHD24", "", ("start", True)),
        ("L/H BUCKET CYL LEAKING.", "", ("bucket", True)),
        ("boom cylnder leak", "", ("boom", True)),
        ("see operator", "fts", ("start", True)),
        ("REPAIR BUCKET CRACKS", "", None),
        ("Engine overheating", "", None),
        ("Replace engine air filters", "", None),
    ],
)
def test_an_order_is_suggested_for_the_row_whose_part_and_symptom_it_names(text, code, best):
    modes = {
        name: Mode.of({"item": item, "failure_mode": mode, "failure_cause": ""}, codes)
        for name, (item, mode, codes) in ROWS.items()
    }
    found = [(rows[0], match.strong) for match, rows in Matcher(modes).matches(text, code)]
    assert next(iter(found), None) == best


def test_unmatched_work_is_grouped_by_shared_words_and_counted_once():
    texts = [
        Text("Broken grease line", 4, 100),
        Text("GREASE LINES BROKEN ON BOOM", 3, 50),
        Text("Replace grease line", 1, 10),
        Text("Replace slew ring", 1, 90_000),
    ]
    found = Unmatched.of(texts)
    (grease,) = found.frequent
    assert (grease.item, grease.failure_mode, grease.orders) == ("Grease line", "Breaks", 8)
    assert [(topic.words, topic.cost) for topic in found.costly] == [
        ("slew ring", 90_000),
        ("grease line", 160),
    ]
