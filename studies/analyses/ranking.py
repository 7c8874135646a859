"""A run's result, as arrays. Rows with the same ratings share one line of figures."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from scoring.confidence import verdict
from scoring.grey import Integers, Settings, distinct_triples, grade_and_rank, places
from scoring.profile import SCALE_NAMES
from scoring.ranks import dense_ranks
from studies.analyses.inputs import why_left_out
from studies.analyses.models import Analysis

Entry = dict[str, Any]
ORDERS = ("worksheet", "rank", "rpn_rank", "moved")


class Entries(Sequence[Entry]):
    """A long list that builds only the entries that are looked at."""

    def __init__(self, indices: Integers, build: Callable[[int], Entry]) -> None:
        self.indices, self.build = indices, build

    def __len__(self) -> int:
        return len(self.indices)

    @overload
    def __getitem__(self, at: int) -> Entry: ...
    @overload
    def __getitem__(self, at: slice) -> list[Entry]: ...
    def __getitem__(self, at: int | slice) -> Entry | list[Entry]:
        if isinstance(at, slice):
            return [self.build(index) for index in self.indices[at].tolist()]
        return self.build(int(self.indices[at]))


@dataclass(frozen=True)
class Ranking:
    row_ids: Integers
    """Every row that was read, study after study, each in worksheet order."""
    study_ids: Integers
    ratings: Integers
    figures: dict[str, NDArray[Any]]
    """By name, one value for each distinct triple of ratings."""

    @classmethod
    def compute(cls, lines: Integers, study_ids: Integers, settings: Settings) -> Self:
        ranking = cls(lines[:, 0], study_ids, lines[:, 1:], {})
        grade, rank = grade_and_rank(ranking.triples, settings)
        rpn = ranking.triples.prod(axis=1)
        rpn_rank = np.array(dense_ranks(rpn.tolist()))
        place, rpn_place = (places(ranks, ranking.row_counts) for ranks in (rank, rpn_rank))
        ranking.figures.update(
            grade=grade, rank=rank, place=place, rpn=rpn, rpn_rank=rpn_rank, rpn_place=rpn_place
        )
        return ranking

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        with np.load(io.BytesIO(analysis.content)) as stored:
            arrays = dict(stored)
        states = analysis.studies
        ids = np.repeat([state["id"] for state in states], [state["rows"] for state in states])
        ratings = arrays.pop("ratings").astype(np.int64)
        return cls(arrays.pop("id_steps").cumsum(), ids, ratings, arrays)

    def packed(self) -> bytes:
        """Ids mostly follow each other, so PostgreSQL compresses their steps to almost nothing."""
        arrays: dict[str, Any] = {
            "id_steps": np.diff(self.row_ids, prepend=0),
            "ratings": self.ratings.astype(np.int8),
            **self.figures,
        }
        file = io.BytesIO()
        np.savez(file, **arrays)
        return file.getvalue()

    @cached_property
    def scored(self) -> NDArray[np.bool_]:
        return np.asarray((self.ratings > 0).all(axis=1))

    @cached_property
    def _grouped(self) -> tuple[Integers, Integers]:
        triples, found = distinct_triples(self.ratings[self.scored])
        triple_of_row = np.full(len(self.row_ids), -1)
        triple_of_row[self.scored] = found
        return triples, triple_of_row

    @property
    def triples(self) -> Integers:
        return self._grouped[0]

    @property
    def triple_of_row(self) -> Integers:
        """-1 for a row that was left out."""
        return self._grouped[1]

    @cached_property
    def row_counts(self) -> Integers:
        return np.bincount(self.triple_of_row[self.scored])

    @property
    def moved(self) -> Integers:
        """For each triple, how many places nearer the top it is by grade than by RPN."""
        return np.asarray(self.figures["rpn_place"] - self.figures["place"])

    @property
    def verdicts(self) -> NDArray[np.str_]:
        chances = self.figures.get("top_chance")
        if chances is None:
            return np.full(len(self.triples), "")
        return np.array([verdict(chance) for chance in chances.tolist()])

    def ranked(self, order: str = "worksheet", only: NDArray[np.bool_] | None = None) -> Entries:
        """The scored rows. `only` says which triples to keep."""
        rows = np.flatnonzero(self.scored)
        if only is not None:
            rows = rows[only[self.triple_of_row[rows]]]
        if order != "worksheet":
            key = -abs(self.moved) if order == "moved" else self.figures[order]
            rows = rows[key[self.triple_of_row[rows]].argsort(kind="stable")]
        return Entries(rows, self.entry)

    def left_out(self) -> Entries:
        return Entries(np.flatnonzero(~self.scored), self.entry)

    def entry(self, index: int) -> Entry:
        entry: Entry = {"row": int(self.row_ids[index]), "study": int(self.study_ids[index])}
        ratings, triple = self.ratings[index].tolist(), self.triple_of_row[index]
        if triple < 0:
            return entry | {"reason": why_left_out(ratings)}
        entry |= zip(SCALE_NAMES, ratings, strict=True)
        entry |= {name: values[triple].item() for name, values in self.figures.items()}
        entry["moved"] = entry["rpn_place"] - entry["place"]
        if "top_chance" in entry:
            entry["verdict"] = verdict(entry["top_chance"])
        return entry
