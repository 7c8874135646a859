import pytest

from tests.studies.reports.files import exported, pages_of, workbook
from tests.support.cast import faults

MONITORED = {"failure_consequence": "EVIDENT_OPERATIONAL", "severity": 7, "occurrence": 5}
PF = {"method": "PF_ESTIMATE", "unit": "WEEKS", "pf_interval": 16}


@pytest.fixture
def add(api, url):
    def added(technique="Particle count", weeks=None, **values):
        row = MONITORED | {"item": "Bearing", "technique": technique, "interval": weeks}
        return api.post(f"{url}rows/", row | {"interval_unit": "WEEKS"} | values).json()["id"]

    return added


def intervals(api, url):
    return [row["interval"] for row in api.get(f"{url}rows/").json()["results"]]


def kept(api, url, row):
    return api.get(f"{url}rows/{row}/interval/").json()["kept"]


def found_by(api, url, check):
    return [each["row"] for each in api.get(f"{url}checks/?check={check}").json()["results"]]


def test_an_accepted_interval_is_written_and_a_later_edit_shows_as_differing(api, url, add):
    row, other = add(), add()
    assert api.post(f"{url}intervals/preview/", PF).json()["interval"]["text"] == "8 weeks"
    assert intervals(api, url) == [None, None]
    api.post(f"{url}intervals/", PF | {"rows": [row, other]})
    assert intervals(api, url) == [8, 8]
    api.patch(f"{url}rows/{other}/", {"interval": 56, "interval_unit": "DAYS"})
    api.patch(f"{url}rows/{row}/", {"interval": 12})
    assert "12 weeks, which is longer than the calculation's 8" in kept(api, url, row)["standing"]
    assert found_by(api, url, "interval_differs") == [row]
    api.post(f"{url}intervals/", PF | {"rows": [row], "override": 20, "override_reason": "Access"})
    assert found_by(api, url, "interval_differs") == []
    assert found_by(api, url, "interval_too_long") == [row]


def test_a_calculation_follows_the_usage_it_rests_on(api, url, add):
    row = add()
    hours = PF | {"unit": "RUNNING_HOURS", "pf_interval": 4000, "interval_unit": "MONTHS"}
    assert list(faults(api.post(f"{url}intervals/", hours | {"rows": [row]}))) == ["interval_unit"]
    api.patch(f"{url}usage/", {"running_hours_per_year": 4000})
    api.post(f"{url}intervals/", hours | {"rows": [row]})
    assert intervals(api, url) == [6]
    api.patch(f"{url}usage/", {"running_hours_per_year": 8000})
    assert "longer than the calculation's 3 months" in kept(api, url, row)["standing"]
    api.patch(f"{url}usage/", {"running_hours_per_year": None})
    assert kept(api, url, row)["calculation"] is None
    assert api.get(url.removeprefix("/api/v1") + "intervals/").status_code == 200


def test_awkward_figures_are_refused_by_name(api, url):
    for figure in ("8", True, 1e300, -1, 1e-300, [], None):
        refused = api.post(f"{url}intervals/preview/", PF | {"pf_interval": figure})
        assert list(faults(refused)) == ["pf_interval"]
    for moment in ("2025-02-30", "soon", None, -1):
        pairs = [{"potential": moment, "functional": 3}]
        body = {"method": "PF_OBSERVED", "unit": "DAYS", "observations": pairs}
        refused = api.post(f"{url}intervals/preview/", body)
        assert list(faults(refused)) == ["observations.0.potential"]


def test_accepted_rounds_are_written_and_each_row_remembers_its_own_need(api, url, add):
    count, water, varnish = add(weeks=8), add("Water content"), add("Varnish", 52)
    add("In-line viscosity sensor", 1)
    add("Dye penetrant test", 100, machine_state="OFFLINE")
    api.post(f"{url}intervals/", PF | {"pf_interval": 26, "rows": [water]})
    rounds = f"{url}sampling-rounds/"
    (proposed,) = api.get(rounds).json()["results"]
    assert [each["every"]["text"] for each in proposed["rounds"]] == ["8 weeks", "48 weeks"]
    assert (proposed["accepted"], len(proposed["left_out"])) == (False, 2)
    assert api.post(rounds, {"row": count, "accept": True}).json()["accepted"]
    assert intervals(api, url) == [8, 8, 48, 1, 100]
    assert not kept(api, url, water)["differs"]
    api.patch(f"{url}rows/{count}/", {"interval": 26})
    api.post(rounds, {"row": count, "accept": True, "costs": {varnish: 10}})
    assert intervals(api, url) == [13, 13, 52, 1, 100]


def test_a_round_keeps_to_the_shorter_of_a_typed_and_a_calculated_interval(api, url, add):
    row = add()
    api.post(f"{url}intervals/", PF | {"rows": [row]})
    for typed, expected in ((3, 3), (30, 8)):
        api.patch(f"{url}rows/{row}/", {"interval": typed})
        api.post(f"{url}sampling-rounds/", {"row": row, "accept": True})
        assert intervals(api, url) == [expected]


def test_a_round_may_be_overridden_with_a_reason_but_never_lengthened(api, url, add):
    row, _ = add(weeks=8), add("Water content", 9)
    rounds = f"{url}sampling-rounds/"
    plan = {"row": row, "override": 1, "override_unit": "MONTHS", "accept": True}
    assert list(faults(api.post(rounds, plan))) == ["override_reason"]
    plan["override_reason"] = "The monthly route"
    assert "needs 8 weeks" in faults(api.post(rounds, plan | {"override": 2}))["override"]
    assert list(faults(api.post(rounds, plan | {"costs": {"0": 1}}))) == ["costs"]
    api.post(rounds, plan)
    assert intervals(api, url) == [1, 2]


def test_reports_show_the_arithmetic_the_curve_and_the_rounds(api, url, add):
    row, _ = add(failure_mode="Wiping"), add("Varnish", 52)
    api.post(f"{url}intervals/", PF | {"rows": [row], "time_to_act": 2})
    api.post(f"{url}technique-choices/", {"rows": [row], "reasoning": "Warns earliest"})
    sheet = " ".join(str(cell.value) for line in workbook(api, url)["Intervals"] for cell in line)
    pdf = " ".join(pages_of(exported(api, url, "pdf")))
    for text in ("16 weeks ÷ 2 = 8 weeks", "Second round = 6 × 8 weeks"):
        assert text in sheet
        assert text in pdf
    assert "P-F curve of row 1" in pdf
    assert "Warns earliest" in pdf
