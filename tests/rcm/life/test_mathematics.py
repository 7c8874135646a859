from datetime import date

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.stats import weibull_min

from rcm.life import analysis
from rcm.life.lives import lives_between
from rcm.life.rates import poisson_rate, proposed_rank
from rcm.life.replacement import NoOptimum, cost_rate, optimal_age
from rcm.life.weibull import NoFit, Weibull, fit_weibull, plotting_positions
from scoring.shipped import SHIPPED

NIST = [54, 187, 216, 240, 244, 335, 361, 373, 375, 386], [500] * 10
ABERNETHY = [1500, 2250, 4000, 4300, 7000], [1750, 5000]
CENSORED = [1, 2, 3, 4, 5], [6] * 100
AGES = st.floats(1e-9, 1e15)


@pytest.mark.parametrize(
    ("lives", "shape", "scale"),
    [(NIST, 1.7208, 606.53), (ABERNETHY, 2.2570, 4900.1), (CENSORED, 1.2155, 71.83)],
)
def test_fits_agree_with_the_nist_handbook_abernethy_and_scipy(lives, shape, scale):
    fit = fit_weibull(*lives)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=5e-5)


def test_bounds_follow_the_curvature_of_scipys_likelihood():
    fit, (failures, suspensions), step = fit_weibull(*NIST), NIST, 1e-4

    def likelihood(move):
        shape, scale = np.exp(move) * (fit.shape, fit.scale)
        life = weibull_min(shape, scale=scale)
        return life.logpdf(failures).sum() + life.logsf(suspensions).sum()

    def curvature(a, b):
        corners = likelihood(a + b) - likelihood(a - b) - likelihood(b - a) + likelihood(-a - b)
        return corners / (4 * step**2)

    moves = np.eye(2) * step
    covariance = np.linalg.inv([[-curvature(a, b) for a in moves] for b in moves])
    spread = np.array([-1.644854, 1.644854])
    assert fit.shape_bounds == pytest.approx(
        fit.shape * np.exp(spread * covariance[0, 0] ** 0.5), 1e-4
    )
    assert fit.scale_bounds == pytest.approx(
        fit.scale * np.exp(spread * covariance[1, 1] ** 0.5), 1e-4
    )
    b10 = weibull_min.ppf(0.1, fit.shape, scale=fit.scale)
    gradient = np.array([np.log(fit.scale / b10), 1])
    error = (gradient @ covariance @ gradient) ** 0.5
    assert fit.age_bounds(0.1) == pytest.approx(b10 * np.exp(spread * error), 1e-4)


def test_suspensions_raise_the_ranks_of_later_failures():
    ranks = [share * 7.4 + 0.3 for _, share in plotting_positions(*ABERNETHY)]
    assert ranks == pytest.approx([1, 13 / 6, 10 / 3, 4.5, 6.25])


@pytest.mark.parametrize(
    ("failures", "cause"),
    [([], "Too few"), ([5, 9], "Too few"), ([7, 7, 7], "same age"), ([1e4, 1e4, 10001], "alike")],
)
def test_lives_that_cannot_carry_a_fit_get_none(failures, cause):
    with pytest.raises(NoFit, match=cause):
        fit_weibull(failures, [3])


def test_the_replacement_age_agrees_with_the_worked_example():
    life = Weibull(2.5, 1000)
    age = optimal_age(life, 1, 5)
    assert age == pytest.approx(493.047, abs=5e-4)
    assert cost_rate(life, age, 1, 5) == pytest.approx(0.00346204, abs=5e-9)


@pytest.mark.parametrize(
    ("shape", "failure_cost", "cause"),
    [
        (1, 5, "shape"),
        (0.7, 5, "shape"),
        (3, 1, "no more"),
        (3, 0.5, "no more"),
        (1.01, 2, "slight"),
    ],
)
def test_there_is_no_optimum_without_wear_out_and_a_dearer_failure(shape, failure_cost, cause):
    with pytest.raises(NoOptimum, match=cause):
        optimal_age(Weibull(shape, 1000), 1, failure_cost)


@settings(max_examples=60)
@given(st.lists(AGES, min_size=3, max_size=8), st.lists(AGES, max_size=4), AGES, AGES)
def test_any_fit_is_finite_and_no_age_is_cheaper_than_its_optimum(failures, suspended, cp, cf):
    try:
        found = analysis.of_lives(failures, suspended, 0.999)
    except NoFit:
        assume(False)
    analysis.add_replacement(found, cp, cf)
    costs = [point["cost_rate"] for point in found.cost_curve]
    assert np.isfinite([*costs, *found.scale_bounds, *(p["high"] for p in found.line)]).all()
    assert (found.cost_rate or 0) <= min(costs) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("failures", "low", "high"), [(0, 0, 2.996), (1, 0.0513, 4.744), (10, 5.425, 16.962)]
)
def test_the_rate_interval_agrees_with_chi_squared_tables(failures, low, high):
    assert poisson_rate(failures, 2) == pytest.approx((failures / 2, low / 2, high / 2), abs=3e-4)


@pytest.mark.parametrize(
    ("failures", "years", "rating", "proposed"),
    [
        (40, 10, 3, 8),
        (40, 10, 8, None),
        (1, 2, 4, None),  # Thin evidence does not contradict the rating.
        (500, 100, 8, None),  # Measurably not 4 a year, but no other rank is nearer.
        (0, 6, 9, 5),
        (2, 10, None, 4),
    ],
)
def test_a_rating_is_questioned_only_outside_the_interval(failures, years, rating, proposed):
    rates = SHIPPED["standard-10"].occurrence.rates
    assert proposed_rank(poisson_rate(failures, years), rating, rates) == proposed


def test_lives_start_at_the_first_event_and_planned_work_and_the_end_suspend_them():
    events = {date(2020, 1, day): failed for day, failed in [(5, 1), (8, 1), (15, 0), (20, 1)]}
    assert lives_between(events, date(2020, 1, 31)) == ([3, 5], [7, 11])
    assert lives_between({}, date(2020, 1, 31)) == ([], [])
