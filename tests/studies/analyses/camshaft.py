from tests.scoring.test_grey import CAMSHAFT

ROWS = [
    {"item": f"Operation {row['operation']}", "failure_mode": row["failure_mode"]}
    | {name: int(row[name]) for name in ("severity", "occurrence", "detection")}
    for row in CAMSHAFT
]
