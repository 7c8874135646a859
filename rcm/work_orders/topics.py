"""Group work orders by the words they share, to show what a study may have missed."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from rcm.work_orders.matching import language, terms

FREQUENT, COSTLY, FEWEST_ORDERS = 15, 10, 3
WORDS_PAIRED, EXAMPLES = 6, 3


class Text(NamedTuple):
    """One description, with all the orders that have it."""

    description: str
    orders: int
    cost: float


class Topic(NamedTuple):
    words: str
    orders: int
    cost: float
    examples: list[str]
    item: str
    failure_mode: str
    """With `item`, a first wording for a new row. Blank where the orders name no symptom."""


def frequent_topics(texts: Sequence[Text]) -> list[Topic]:
    found = islice(_topics(texts, lambda text: text.orders), FREQUENT)
    return [topic for topic in found if topic.orders >= FEWEST_ORDERS]


def costly_topics(texts: Sequence[Text]) -> list[Topic]:
    found = islice(_topics(texts, lambda text: max(text.cost, 0)), COSTLY)
    return sorted((topic for topic in found if topic.cost > 0), key=lambda topic: -topic.cost)


def _topics(texts: Sequence[Text], weight: Callable[[Text], float]) -> Iterator[Topic]:
    """Take the heaviest pair of words, then the heaviest among the texts that are left."""
    holders: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for place, text in enumerate(texts):
        words = sorted(islice(terms(text.description), WORDS_PAIRED))
        for pair in combinations(words, 2 if len(words) > 1 else 1):
            holders[pair].append(place)
    weights, taken = list(map(weight, texts)), set[int]()
    queue = [(-sum(weights[place] for place in places), pair) for pair, places in holders.items()]
    heapq.heapify(queue)
    while queue:
        _, pair = heapq.heappop(queue)
        places = [place for place in holders[pair] if place not in taken]
        if len(places) < len(holders[pair]):
            holders[pair] = places
            heapq.heappush(queue, (-sum(weights[place] for place in places), pair))
        elif places:
            taken.update(places)
            yield _topic(pair, sorted((texts[place] for place in places), key=weight, reverse=True))


def _topic(pair: tuple[str, ...], texts: list[Text]) -> Topic:
    symptoms, orders, uses = language().symptoms, sum(text.orders for text in texts), Counter[str]()
    for text in texts:
        uses.update(dict.fromkeys(terms(text.description), text.orders))
    typical = terms(texts[0].description)
    shared = {stem: word for stem, word in typical.items() if stem in pair or uses[stem] == orders}
    seen = [stem for stem, count in uses.most_common() if stem in symptoms and count >= orders / 3]
    return Topic(
        " ".join(shared.values()),
        orders,
        round(sum(text.cost for text in texts), 2),
        [text.description for text in texts[:EXAMPLES]],
        " ".join(word for stem, word in shared.items() if stem not in symptoms).capitalize(),
        symptoms[seen[0]].replace("start", "does not start").capitalize() if seen else "",
    )


class Unmatched(NamedTuple):
    orders: int
    frequent: list[Topic]
    costly: list[Topic]

    @classmethod
    def of(cls, texts: Sequence[Text]) -> "Unmatched":
        return cls(sum(text.orders for text in texts), frequent_topics(texts), costly_topics(texts))
