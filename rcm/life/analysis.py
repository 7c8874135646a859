"""A fit and what follows from it, as pages and the API give it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rcm.life.replacement import NoOptimum, cost_rate, mean_life, optimal_age
from rcm.life.weibull import CONFIDENCE, Bounds, Fit, Weibull, fit_weibull, plotting_positions

WEAR_OUT, EARLY_LIFE, UNCLEAR = "wear_out", "early_life", "unclear"
PATTERNS = {
    WEAR_OUT: "Wear-out: failure gets likelier with age.",
    EARLY_LIFE: "No wear-out: failure is likeliest soon after a repair.",
    UNCLEAR: "No wear-out shown: the lives are consistent with random failure.",
}
FEW_FAILURES = 10
LINE_SHARES = (0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.632, 0.8, 0.9, 0.99, 0.999)
CURVE_POINTS = 80


@dataclass
class LifeAnalysis:
    shape: float
    scale: float
    mean_life: float
    b10_life: float
    failure_count: int = 0
    suspension_count: int = 0
    confidence: float | None = None
    shape_bounds: Bounds | None = None
    scale_bounds: Bounds | None = None
    pattern: str | None = None
    points: list[dict[str, float]] = field(default_factory=list)
    line: list[dict[str, float]] = field(default_factory=list)
    optimal_age: float | None = None
    no_optimum: str | None = None
    cost_rate: float | None = None
    run_to_failure_cost_rate: float | None = None
    cost_curve: list[dict[str, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def pattern_in_words(self) -> str:
        return PATTERNS[self.pattern] if self.pattern else ""

    @property
    def confidence_percent(self) -> float | None:
        return self.confidence and 100 * self.confidence

    @property
    def saving_percent(self) -> float | None:
        if self.cost_rate and self.run_to_failure_cost_rate:
            return max(0, 100 * (1 - self.cost_rate / self.run_to_failure_cost_rate))
        return None


def pattern_of(fit: Fit) -> str:
    """Only a shape whose bounds leave out 1 is evidence that age matters."""
    low, high = fit.shape_bounds
    return WEAR_OUT if low > 1 else EARLY_LIFE if high < 1 else UNCLEAR


def of_distribution(life: Weibull) -> LifeAnalysis:
    return LifeAnalysis(life.shape, life.scale, mean_life(life), life.age_at(0.1))


def of_lives(
    failures: Sequence[float], suspensions: Sequence[float], confidence: float = CONFIDENCE
) -> LifeAnalysis:
    """Raises `NoFit`."""
    fit = fit_weibull(failures, suspensions, confidence)
    found = of_distribution(fit)
    found.failure_count, found.suspension_count = len(failures), len(suspensions)
    found.shape_bounds, found.scale_bounds = fit.shape_bounds, fit.scale_bounds
    found.confidence, found.pattern = confidence, pattern_of(fit)
    positions = plotting_positions(failures, suspensions)
    found.points = [{"age": age, "share_failed": share} for age, share in positions]
    found.line = [
        {"share_failed": share, "age": fit.age_at(share), **fit.age_bounds(share)._asdict()}
        for share in LINE_SHARES
    ]
    if len(failures) < FEW_FAILURES:
        found.notes.append(
            f"With under {FEW_FAILURES} failures the shape tends to come out too high, "
            "and the bounds too narrow."
        )
    return found


def add_replacement(
    found: LifeAnalysis, planned_cost: float | None, failure_cost: float | None
) -> None:
    if planned_cost is None or failure_cost is None:
        return
    life, costs = Weibull(found.shape, found.scale), (planned_cost, failure_cost)
    found.run_to_failure_cost_rate = failure_cost / found.mean_life
    try:
        found.optimal_age = optimal_age(life, *costs)
        found.cost_rate = cost_rate(life, found.optimal_age, *costs)
    except NoOptimum as reason:
        found.no_optimum = str(reason)
    if found.optimal_age and found.pattern == UNCLEAR:
        found.notes.append(
            "The shape's bounds include 1, so replacing at the optimal age may save nothing."
        )
    longest = 3 * (found.optimal_age or found.mean_life)
    ages = (longest * step / CURVE_POINTS for step in range(4, CURVE_POINTS + 1))
    found.cost_curve = [{"age": age, "cost_rate": cost_rate(life, age, *costs)} for age in ages]
