"""The journal bearing system as an example: the template, rated so that there is much to see."""

from typing import Any

from rcm.library.shipped import REMEDIES, shipped_templates

KNOWN = {("Journal", "Abrasive wear"): "431", ("Journal", "Adhesive wear"): "441"}
# Severity, occurrence and detection on five-point scales, by item, in the template's order.
ILLUSTRATIVE = {
    "Journal": "322 324 322 223 223 323 514 412 413 312",
    "Bearing": "342 432 333 324 332 223 233 332 422 332 513 423 423 322",
    "Lubricant": "241 421 521 331 313 342 332 333 322 321",
    "Surroundings": "331 322 432 422 332",
}
SCALES = ("severity", "occurrence", "detection")


def journal_bearing_system() -> dict[str, Any]:
    made_up = {item: iter(ratings.split()) for item, ratings in ILLUSTRATIVE.items()}
    rows = []
    for row in shipped_templates()["journal-bearing-system"].pattern.rows:
        known = KNOWN.get((row["item"], row["failure_mode"]))
        ratings = known or next(made_up[row["item"]])
        note = "Published ratings." if known else "Illustrative ratings: not for a real machine."
        rows.append(
            {name: text for name, text in row.items() if name not in ("extra", "import_note")}
            | dict(zip(SCALES, map(int, ratings), strict=True))
            | {"recommended_action": row["extra"].get(REMEDIES, "")}
            | {f"{scale}_reason": note for scale in SCALES}
        )
    return {
        "description": f"{len(rows)} modes of a journal, its bearing, oil and surroundings. "
        "The ratings of all but two are illustrative.",
        "asset": {"tag": "EXAMPLE-JB-01", "name": "Journal bearing", "asset_class": "Bearing"},
        "study": {
            "title": "Journal bearing system (example, illustrative ratings)",
            "profile": "standard-5",
            "operating_context": "An oil-fed journal bearing in continuous duty. Only the "
            "journal's abrasive and adhesive wear carry published ratings.",
        },
        "rows": rows,
    }
