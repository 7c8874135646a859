import pytest

from rcm.techniques.advice import is_measurable
from rcm.techniques.drafts import zones_in_words
from rcm.techniques.mechanisms import suggested_mechanisms
from rcm.techniques.models import Technique
from tests.studies.reports.files import workbook
from tests.support.cast import faults

MONITORED = {"failure_consequence": "EVIDENT_OPERATIONAL", "severity": 7, "occurrence": 5}
TEXTS = ["technique", "task_name", "acceptable_limits", "conditional_comments"]
VIBRATION = {"mechanism": "WEARS", "primary": "Vibration analysis", "accept": TEXTS}


@pytest.fixture
def add(api, url):
    return lambda **values: api.post(f"{url}rows/", MONITORED | values).json()["id"]


@pytest.fixture
def choose(api, url):
    return lambda *rows, **more: api.post(
        f"{url}technique-choices/", VIBRATION | more | {"rows": rows}
    )


def assistance(api, url, row, **trial):
    return api.get(f"{url}rows/{row}/task-assistant/", trial).json()


def drafts(api, url, row, **trial):
    return {each["field"]: each["text"] for each in assistance(api, url, row, **trial)["drafts"]}


@pytest.mark.parametrize(
    ("mode", "cause", "expected"),
    [
        ("Bearing spalled", "Misalignment", ["WEARS", "RUNS_UNTRUE"]),
        ("Strainer BLOCKED", "", ["BLOCKS"]),
        ("Relay does not trip", "", ["STICKS"]),
        ("Short supply", "Untrustworthy software", []),
    ],
)
def test_mechanisms_are_suggested_from_the_mode_before_the_cause(mode, cause, expected):
    found = suggested_mechanisms({"failure_mode": mode, "failure_cause": cause})
    assert [each.mechanism for each in found] == expected


@pytest.mark.parametrize(
    ("size", "mounting", "zones"),
    [
        ("LARGE", "RIGID", (2.3, 4.5, 7.1)),
        ("LARGE", "FLEXIBLE", (3.5, 7.1, 11.0)),
        ("MEDIUM", "RIGID", (1.4, 2.8, 4.5)),
        ("MEDIUM", "FLEXIBLE", (2.3, 4.5, 7.1)),
    ],
)
def test_vibration_limits_follow_size_and_mounting(size, mounting, zones):
    words = zones_in_words(size, mounting)
    for phrase, boundary in zip(("up to", "alert above", "alarm above"), zones, strict=True):
        assert f"{phrase} {boundary} mm/s" in words


def test_no_zones_are_guessed_for_a_small_or_undescribed_machine():
    for described in (("SMALL", "RIGID"), ("LARGE", None), (None, None)):
        assert "___" in zones_in_words(*described)


def test_the_number_of_a_standard_is_not_a_measurable_limit():
    for vague in ("Good condition", "As per ISO 10816-3", "See table 4 for P-101"):
        assert not is_measurable(vague)
    for exact in ("Under 4.5 mm/s (ISO 10816-3)", "ISO 18/16/13", "Zero drips"):
        assert is_measurable(exact)


def test_the_practical_technique_comes_first_and_oil_is_ruled_out_for_grease(api, url, add):
    def offered(row, mechanism):
        found = assistance(api, url, row, mechanism=mechanism)["techniques"]
        return {each["name"]: each for each in found}

    gear, greased = add(item="Gear"), add(item="Greased bearing")
    assert next(iter(offered(gear, "WEARS"))) == "Vibration analysis"
    assert next(iter(offered(gear, "LEAKS"))) == "Visual inspection"
    assert not offered(gear, "WEARS")["Wear debris analysis"]["ruled_out_by"]
    assert list(offered(greased, "WEARS").values())[-1]["ruled_out_by"] == "grease"
    Technique.objects.filter(name="Ultrasound").update(retired=True)
    assert "Ultrasound" not in offered(gear, "WEARS")


def test_a_templates_candidates_come_first_and_a_copy_keeps_the_reasoning(api):
    api.post("/api/v1/assets/", [{"tag": tag, "name": "Pump"} for tag in ("P-1", "P-2")])
    study = api.post("/api/v1/templates/centrifugal-pump/studies/", {"asset": "P-1"}).json()
    url = f"/api/v1/studies/{study['id']}/"
    row = api.get(f"{url}rows/").json()["results"][1]["id"]
    offers = assistance(api, url, row, mechanism="WEARS")["techniques"]
    assert [(each["name"], each["candidate"]) for each in offers[:2]] == [
        ("Performance test", True),
        ("Vibration analysis", False),
    ]
    api.post(f"{url}technique-choices/", VIBRATION | {"rows": [row], "reasoning": "On line"})
    (copy,) = api.post(f"{url}copies/", {"assets": ["P-2"]}).json()
    (kept,) = api.get(f"/api/v1/studies/{copy['id']}/technique-choices/").json()["results"]
    assert kept["reasoning"] == "On line"


def test_drafts_follow_the_strategy(api, url, add):
    seal = add(item="Seal {tag}", asset_tag="P-1")
    look = drafts(api, url, seal, mechanism="LEAKS", primary="visual inspection")
    assert look["task_name"] == "Inspect Seal {tag} for leaks [P-1]"
    assert look["technique"] == "Visual inspection"
    assert "___" in drafts(api, url, seal, primary="Dowsing")["acceptable_limits"]
    belt = add(item="Belt", occurrence=2)
    assert drafts(api, url, belt) == {"task_name": "Replace Belt"}
    assert [each["field"] for each in assistance(api, url, belt)["warnings"]] == ["material"]
    redesign = add(strategy_override="REDESIGN", decision_note="Too risky")
    assert drafts(api, url, redesign, primary="Ultrasound") == {}


def test_only_accepted_drafts_are_written_and_undo_takes_all_back(api, url, add, choose):
    row = add(item="Bearing", failure_mode="Spalls")
    choose(row, accept=["technique"], supplementary=["Ultrasound"], reasoning="=On line")
    stored = api.get(f"{url}rows/{row}/").json()
    assert (stored["technique"], stored["task_name"]) == ("Vibration analysis", "")
    cells = [cell.value for line in workbook(api, url)["Technique choices"] for cell in line]
    assert {"Wears", "Ultrasound", "=On line"} <= set(cells)
    number = api.get(f"{url}changes/").json()["results"][-1]["number"]
    api.post(f"{url}changes/{number}/undo/")
    assert api.get(f"{url}rows/{row}/").json()["technique"] == ""
    assert assistance(api, url, row)["choice"] is None


def test_a_cell_is_overwritten_only_by_quoting_its_text(api, url, add, choose):
    row = add(item="Fan", task_name="My own words")
    for replacing in ({}, {"task_name": "What it said before"}):
        assert choose(row, replacing=replacing).json()[0]["kept"] == ["task_name"]
    choose(row, replacing={"task_name": "My own words"}, wording={"task_name": "Measure the fan"})
    assert api.get(f"{url}rows/{row}/").json()["task_name"] == "Measure the fan"


def test_in_a_selection_each_row_gets_its_own_name_or_a_reason_for_none(api, url, add, choose):
    rows = add(item="Fan"), add(item="Pump"), add(technique="Thermography"), add(not_applicable="x")
    fan, pump, scanned, ignored = choose(*rows).json()
    assert fan["written"]["task_name"] == "Perform vibration analysis on Fan"
    assert pump["written"]["task_name"] == "Perform vibration analysis on Pump"
    assert (scanned["written"], ignored["written"]) == ({}, {})
    assert "Thermography" in scanned["skipped"]
    assert len(api.get(f"{url}technique-choices/").json()["results"]) == 2


def test_a_bad_choice_is_refused_by_name(add, choose):
    row = add()
    assert list(faults(choose(row, 2**63))) == ["rows"]
    assert list(faults(choose(row, supplementary=["vibration analysis"]))) == ["supplementary"]
    assert list(faults(choose(row, accept=[], wording={"task_name": "x"}))) == ["accept"]
    assert list(faults(choose(row, mechanism="MELTS"))) == ["mechanism"]


def test_warnings_show_beside_the_row_and_among_the_checks(api, url, add):
    name = "Replace " + "x" * 64
    add(task_name=name, material="Belt", acceptable_limits="Under 3 mm")
    row = add(task_name=f"{name}x", acceptable_limits="Looks fine")
    codes = ["long_task_name", "unmeasurable_limits", "replacement_without_material"]
    found = api.get(f"{url}rows/{row}/task-warnings/").json()["results"]
    assert [each["code"] for each in found] == codes
    for code in codes:
        findings = api.get(f"{url}checks/", {"check": code}).json()["results"]
        assert [each["row"] for each in findings] == [row]
