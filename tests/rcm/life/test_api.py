from urllib.parse import urlencode

import pytest

from tests.support.cast import faults

FITS = "/api/v1/life-fits/"
LIVES = {"failures": [1500, 2250, 4000, 4300, 7000], "suspensions": [1750, 5000]}


def test_a_fit_gives_its_bounds_and_says_why_there_is_no_optimum(api):
    fit = api.post(FITS, LIVES | {"planned_cost": 5, "failure_cost": 5}).json()
    assert (fit["shape"], fit["scale"]) == pytest.approx((2.2570, 4900.1), rel=5e-5)
    assert fit["shape_bounds"]["low"] < fit["shape"] < fit["shape_bounds"]["high"]
    assert fit["optimal_age"] is None
    assert "costs no more" in fit["no_optimum"]


def test_a_known_distribution_gives_a_replacement_age(api):
    body = {"shape": 2.5, "scale": 1000, "planned_cost": 1, "failure_cost": 5}
    assert api.post(FITS, body).json()["optimal_age"] == pytest.approx(493.047, abs=5e-4)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"failures": [3, 4]}, "failures"),
        ({"failures": [3, 4, 0]}, "failures"),
        ({"suspensions": ["nan"]}, "suspensions"),
        ({"planned_cost": 1}, "failure_cost"),
        ({"shape": 2, "scale": 5}, "shape"),
    ],
)
def test_unusable_life_data_is_refused_by_field(api, change, field):
    (named,) = faults(api.post(FITS, LIVES | change))
    assert named.startswith(field)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("1500\r\n2250\t4000, 4300;7000", "2.257"),
        ("1,500 2,250 4,000", "is not a number"),
        ("5 0 7", "Number 2: Give a number above 0"),
    ],
)
def test_the_calculator_reads_pasted_ages_but_does_not_guess_at_commas(api, typed, shown):
    form = urlencode({"failures": typed, "suspensions": "1750 5000"})
    page = api.post("/life-fits/", form, content_type="application/x-www-form-urlencoded")
    assert shown in page.text
