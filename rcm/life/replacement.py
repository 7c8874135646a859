"""Age replacement: renew a part at a set age, or at failure if that comes first."""

from math import exp, expm1, gamma, log

from rcm.life.weibull import Weibull

# The search runs over the logarithm of the cumulative hazard, (age / scale) ** shape.
EARLIEST, LATEST = -200.0, log(700)


class NoOptimum(Exception):
    """The message says why no replacement age beats running to failure."""


def mean_life(life: Weibull) -> float:
    return life.scale * gamma(1 + 1 / life.shape)


def _mean_service(life: Weibull, hazard: float) -> float:
    """The integral of R from 0 to the age at which the cumulative hazard is that."""
    from scipy.special import gammainc  # Slow to load, and few requests need it.

    return mean_life(life) * float(gammainc(1 / life.shape, hazard))


def cost_rate(life: Weibull, age: float, planned_cost: float, failure_cost: float) -> float:
    """(Cp R(T) + Cf (1 - R(T))) / integral of R from 0 to T."""
    hazard = exp(min(max(life.shape * log(age / life.scale), EARLIEST), LATEST))
    cost = planned_cost * exp(-hazard) - failure_cost * expm1(-hazard)
    return cost / (age if hazard < 1e-12 else _mean_service(life, hazard))


def optimal_age(life: Weibull, planned_cost: float, failure_cost: float) -> float:
    """The cost rate is least where h(T) * integral of R - (1 - R(T)) = Cp / (Cf - Cp)."""
    from scipy.optimize import brentq

    if life.shape <= 1:
        raise NoOptimum(
            "There is no optimal age: with a shape of 1 or less, a new part is no more reliable "
            "than the one it replaces."
        )
    if failure_cost <= planned_cost:
        raise NoOptimum(
            "There is no optimal age: a failure costs no more than a planned replacement."
        )

    def age_at(log_hazard: float) -> float:
        return life.scale * exp(log_hazard / life.shape)

    def slope(log_hazard: float) -> float:
        hazard = exp(log_hazard)
        failure_rate = life.shape * hazard / age_at(log_hazard)
        gain = failure_rate * _mean_service(life, hazard) + expm1(-hazard)
        return gain - planned_cost / (failure_cost - planned_cost)

    if slope(LATEST) <= 0:
        raise NoOptimum(
            "There is no useful optimal age: wear-out is so slight, for these costs, that every "
            "part would fail before reaching it."
        )
    return age_at(brentq(slope, EARLIEST, LATEST, xtol=1e-13))
