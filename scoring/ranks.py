"""Dense ranks: equal values share a rank and the next follows on (1, 2, 3, 3, 4)."""

from collections.abc import Iterable, Mapping


def dense_ranks(values: Iterable[float | None], *, highest_first: bool = True) -> list[int | None]:
    """The rank of each value, in the order given. A missing value has no rank."""
    listed = list(values)
    distinct = sorted({value for value in listed if value is not None}, reverse=highest_first)
    rank_of = {value: rank for rank, value in enumerate(distinct, start=1)}
    return [None if value is None else rank_of[value] for value in listed]


def lowest_of_top(counts: Mapping[int, int], rows: int) -> int:
    """The value that the top `rows` rows all reach, given how many rows have each value."""
    for value in sorted(counts, reverse=True):
        rows -= counts[value]
        if rows <= 0:
            return value
    return 1
