"""The cheapest set of techniques that meets every need: weighted set cover, solved exactly.

    minimise    sum over t of cost[t] * x[t],  with x[t] in {0, 1}
    subject to  sum over t in need of x[t] >= 1,  for every need

A need is the set of techniques of which any one will do for a mode.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from math import fsum
from typing import NamedTuple

TIME_LIMIT_SECONDS = 5.0

Need = frozenset[str]


class Cover(NamedTuple):
    techniques: list[str]
    cost: float
    proven_optimal: bool
    """False if time ran out. The set still meets every need, but a cheaper one may exist."""


def cheapest_cover(
    needs: Iterable[Need],
    costs: Mapping[str, float],
    time_limit: float = TIME_LIMIT_SECONDS,
    preferred: Collection[str] = (),
) -> Cover:
    """Among equally cheap sets, the answer does not depend on the order of the input.

    A `preferred` technique takes the place of another wherever that costs nothing.
    """
    distinct = frozenset(needs)
    forced = {name for need in distinct if len(need) == 1 for name in need}
    unmet = frozenset(need for need in distinct if need.isdisjoint(forced))
    candidates = tuple((name, costs[name]) for name in sorted(set[str]().union(*unmet)))
    chosen, proven = _solve(unmet, candidates, time_limit) if unmet else (Need(), True)
    for name in sorted(set(preferred) - forced - chosen):
        swaps = (
            chosen - {old} | {name}
            for old in sorted(chosen.difference(preferred))
            if costs[name] <= costs[old]
        )
        chosen = next((swap for swap in swaps if _meets(swap, unmet)), chosen)
    chosen = _without_spares(chosen, unmet, costs)
    return Cover(sorted(forced | chosen), _cost(forced | chosen, costs), proven)


# Most edits to a study leave its needs as they were.
@lru_cache(maxsize=32)
def _solve(
    needs: frozenset[Need], candidates: tuple[tuple[str, float], ...], time_limit: float
) -> tuple[Need, bool]:
    costs = dict(candidates)
    found, proven = _branch_and_bound(needs, costs, time_limit)
    choices = [] if found is None else [found]
    if not proven:
        choices.append(_greedy(needs, costs))
    lean = (_without_spares(choice, needs, costs) for choice in choices)
    return min(lean, key=lambda choice: _cost(choice, costs)), proven


def _branch_and_bound(
    needs: Collection[Need], costs: Mapping[str, float], time_limit: float
) -> tuple[Need | None, bool]:
    # Imported here: SciPy would add half a second to every start of the server.
    import numpy as np
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_matrix

    column = {name: index for index, name in enumerate(costs)}
    lines = sorted(sorted(column[name] for name in need) for need in needs)
    columns, starts = np.concatenate(lines), np.cumsum([0, *map(len, lines)])
    matrix = csr_matrix((np.ones(len(columns)), columns, starts), (len(lines), len(costs)))
    prices = np.array(list(costs.values()), dtype=float)
    # The solver's tolerance is absolute, so it would take tiny prices for equal.
    dearest = prices.max()
    result = milp(
        prices / dearest * 1000 if 0 < dearest < 1 else prices,
        constraints=LinearConstraint(matrix, lb=1),
        integrality=np.ones(len(costs)),
        bounds=Bounds(0, 1),
        options={"time_limit": time_limit, "mip_rel_gap": 0},
    )
    if result.x is None:
        return None, False
    return Need(name for name in costs if result.x[column[name]] > 0.5), bool(result.success)


def _greedy(needs: Collection[Need], costs: Mapping[str, float]) -> Need:
    """Take whichever technique costs least for each need that it newly meets, and repeat."""
    chosen = set()
    while needs:
        met = Counter(name for need in needs for name in need)
        _, name = min((costs[name] / count, name) for name, count in met.items())
        chosen.add(name)
        needs = [need for need in needs if name not in need]
    return Need(chosen)


def _without_spares(chosen: Need, needs: Collection[Need], costs: Mapping[str, float]) -> Need:
    """Even an optimal set may hold a free technique that no mode needs."""
    for name in sorted(chosen, key=lambda name: (-costs[name], name)):
        if _meets(chosen - {name}, needs):
            chosen -= {name}
    return chosen


def _meets(chosen: Need, needs: Iterable[Need]) -> bool:
    return not any(map(chosen.isdisjoint, needs))


def _cost(chosen: Iterable[str], costs: Mapping[str, float]) -> float:
    return fsum(costs[name] for name in chosen)
