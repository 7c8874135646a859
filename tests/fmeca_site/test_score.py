import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from fmeca_site.cli import main
from tests.studies.importing.reading.files import FORMS, PUBLIC

EXPECTED = json.loads((FORMS.parent / "expected.json").read_text(encoding="utf-8"))


def sample(name: str) -> Path:
    folder, file = name.split("/")
    path = (FORMS if folder == "forms" else PUBLIC) / file
    if folder == "public" and not path.exists():
        pytest.skip("The public worksheets are not ours to ship, and ../shared is absent.")
    return path


@pytest.fixture
def score(capsys):
    def run(path: Path, *options: str) -> dict:
        assert main(["score", str(path), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("name", [name for name in EXPECTED if len(EXPECTED[name]) > 1])
def test_each_sample_gives_its_known_answers(score, name):
    result = score(sample(name))
    for what, expected in EXPECTED[name].items():
        if what == "warned_cells":
            assert {warning["cell"] for warning in result["warnings"]} >= set(expected)
        elif what == "scored_rows":
            assert result["summary"]["scored_rows"] == expected
        elif what == "rpn_sum":
            assert sum(row["rpn"] or 0 for row in result["rows"]) == expected
        elif what != "note":
            assert [row[what] for row in result["rows"]] == expected


def test_no_ragged_line_gives_a_rating_in_silence(score):
    path = sample("public/machinery-ragged.csv")
    header, *records = csv.reader(path.read_text(encoding="utf-8").splitlines())
    ragged = {line for line, fields in enumerate(records, 2) if len(fields) not in (0, len(header))}
    result = score(path)
    assert ragged >= {21, 63}
    assert ragged <= {int(warning["cell"][1:]) for warning in result["warnings"]}
    assert {row["rpn"] for row in result["rows"] if row["line"] in ragged} == {None}


def test_a_mislabelled_column_can_be_mapped(score):
    result = score(sample("public/assembly-semicolon.csv"), "--map", "FailureEffect=failure_mode")
    assert result["rows"][0]["failure_mode"] == "Components misaligned"
    assert result["summary"]["total_rpn"] == 594


def test_ratings_within_five_suggest_the_short_profile(score):
    path = FORMS / "template-first-french.xlsx"
    assert "--profile standard-5" in score(path)["notices"][0]
    result = score(path, "--profile", "standard-5")
    assert [row["rpn_category"] for row in result["rows"]] == ["MEDIUM", "LOW", "MEDIUM"]
    assert result["warnings"] == []


def test_the_table_ranks_the_worst_first_and_lists_the_warnings(capsys):
    assert main(["score", str(FORMS / "odd-ratings.xlsx")]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[1].endswith("Belt torn")
    assert lines[2].endswith("Guard loose")
    assert any(line.startswith("  B3: ") and "is a date" in line for line in lines)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.xlsx"], "No such file"),
        ([str(FORMS / "spanish-cp1252.csv"), "--sheet", "Pumps"], "no sheet named “Pumps”"),
    ],
)
def test_a_refusal_names_its_cause_and_fails(capsys, arguments, cause):
    assert main(["score", *arguments]) == 1
    assert cause in capsys.readouterr().err


def test_scoring_loads_no_django_and_leaves_no_data_folder(tmp_path):
    finished = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "fmeca_site", "score", FORMS / "tab-text.xls"],
        env=os.environ | {"FMECA_DATA_DIR": str(tmp_path / "data")},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "Bearing seized" in finished.stdout
    assert " django" not in finished.stderr
    assert list(tmp_path.iterdir()) == []
