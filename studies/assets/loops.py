from collections.abc import Iterator


def in_loops(parents: dict[int, int | None]) -> Iterator[int]:
    """The ids that are their own ancestors. Each id is visited once."""
    reached_from: dict[int, int] = {}
    for start in parents:
        trail: list[int] = []
        at: int | None = start
        while at is not None and at not in reached_from:
            reached_from[at] = start
            trail.append(at)
            at = parents.get(at)
        if at is not None and reached_from[at] == start:
            yield from trail[trail.index(at) :]
