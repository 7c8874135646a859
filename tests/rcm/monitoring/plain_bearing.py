"""The worked example, loaded as an outside program would load it."""

import json
from pathlib import Path

REFERENCE = json.loads((Path(__file__).parents[2] / "reference/plain-bearing.json").read_text())
EXPECTED = REFERENCE["expected"]
RANKS = {r["failure_mode"]: r["criticality_rank"] for r in REFERENCE["rows"] if r["options"]}
WRITTEN = ("failure_mode", "severity", "occurrence", "not_applicable")


def load(post, **settings):
    """`post(path, body)` answers with JSON. Returns the study's path, and row ids by mode."""
    study = {"title": "Plain bearing", "criticality_threshold": REFERENCE["criticality_threshold"]}
    path = f"studies/{post('studies/', study | settings)['id']}/"
    rows = [{name: row[name] for name in WRITTEN if name in row} for row in REFERENCE["rows"]]
    ids = {row["failure_mode"]: row["id"] for row in post(path + "rows/", rows)}
    for row in REFERENCE["rows"]:
        post(f"{path}rows/{ids[row['failure_mode']]}/monitoring-options/", row["options"])
    return path, ids
