"""What a heading may mean, and how surely."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from rapidfuzz import fuzz, process

from studies.importing.reading.vocabulary import is_chinese, key, mentions, word_list, words

EXACT, TIDIED, PART, MISSPELT, CONTAINED = 100, 96, 90, 86, 55
WEAKNESS = 22
SURE = 66
"""From here up the whole heading is a term, if perhaps a weak one. Below, it only holds one."""
OTHER = "other"
"""The meaning of a heading that is known but has no field."""

BRACKETS = re.compile(r"[(\[（【][^()\[\]（）【】]*[)\]）】]")
PARTS = re.compile(
    r"[/\n:：|=]| [-–] |(?<=[\u3400-\u9fff])\s*(?=[A-Za-z])|(?<=[a-z])\s*(?=[\u3400-\u9fff])"
)
LINKS = frozenset({"of", "on", "for", "to", "at", "in", "de", "del", "des", "du", "da", "do", "di"})

Meanings = dict[str, float]


class Headings:
    def __init__(self, terms: Mapping[str, Sequence[str]], essential: Sequence[str]) -> None:
        self.essential = frozenset(essential)
        """The meanings that mark a line as this kind of table's header."""
        self.subject = essential[0]
        self._exact: dict[str, Meanings] = defaultdict(dict)
        self._tidied: dict[str, Meanings] = defaultdict(dict)
        for meaning, listed in terms.items():
            for term in listed:
                penalty = WEAKNESS * term.startswith("?")
                for index, text in (self._exact, key(term)), (self._tidied, "".join(tidy(term))):
                    if text:
                        index[text][meaning] = min(penalty, index[text].get(meaning, penalty))
        self._spellings = [term for term in self._tidied if len(term) > 4 and term.isascii()]
        self.meanings = lru_cache(maxsize=4096)(self._meanings)

    def is_heading(self, text: str) -> bool:
        return len(text) < 100 and (key(text) in self._exact or self._is_term(text))

    def _is_term(self, text: str) -> bool:
        tidied = "".join(tidy(text))
        return len(tidied) > 1 and tidied in self._tidied

    def sureness(self, text: str) -> float:
        return max(self.meanings(text).values(), default=0)

    def _meanings(self, text: str) -> Meanings:
        text = text.strip()[:300]
        if exact := self._exact.get(key(text)):
            return _scored(exact, EXACT)
        found: Meanings = {}
        for meanings in self._whole(text):
            for meaning, score in meanings.items():
                found[meaning] = max(score, found.get(meaning, 0))
        if max(found.values(), default=0) >= SURE:
            return found
        if mentions(BRACKETS.sub(" ", text), "about") and len(words(text)) <= 6:
            return {OTHER: CONTAINED}
        return found or self._contained(text)

    def _whole(self, text: str) -> Iterator[Meanings]:
        if whole := self._term(text, TIDIED):
            yield whole
            return
        bare = BRACKETS.sub(" ", text)
        if unbracketed := self._term(bare, TIDIED - 2):
            yield unbracketed
            return
        yield self._misspelt(bare)
        parts = [part for part in PARTS.split(bare) if part.strip()]
        # A line break may only wrap a heading such as "Action\nowner".
        if len(parts) > 1 and not any(self._only_qualifies(part) for part in parts[1:]):
            for place, part in enumerate(parts[:4]):
                if place == 0 or len(key(part)) > 1:
                    yield self._term(part, PART - 8 - place) or self._misspelt(part, 8)
        for inner in BRACKETS.findall(text):
            if len(key(inner)) > 2:
                # "Risk profile number (RPN)": an abbreviation says what the words mean.
                yield self._term(inner, SURE + 2 if inner.isupper() else SURE - 2)

    @staticmethod
    def _only_qualifies(part: str) -> bool:
        return len(words(part)) == 1 and mentions(part, "about")

    def _term(self, text: str, score: float) -> Meanings:
        letters = [word for word in words(text) if not word.isdigit()]
        symbols = [word for word in letters if len(word) == 1 and not is_chinese(word)]
        kept = tidy(text)
        longer = [word for word in kept if word not in symbols]
        if found := self._exact.get("".join(letters)):
            return _scored(found, score)
        if not longer:  # "S rating", but not "S x O"
            return _scored(self._exact.get(symbols[0], {}), score) if len(symbols) == 1 else {}
        if found := self._tidied.get("".join(kept)):
            return _scored(found, score)
        # "G - Gravité": the symbol beside the word adds nothing.
        return _scored(self._tidied.get("".join(longer), {}), score - 2)

    def _misspelt(self, text: str, discount: float = 0) -> Meanings:
        spelling = "".join(tidy(text))
        if not 4 < len(spelling) < 80 or mentions(text, "about"):
            return {}
        near = process.extractOne(spelling, self._spellings, scorer=fuzz.ratio, score_cutoff=84)
        if not near or near[0][0] != spelling[0]:
            return {}
        return _scored(self._tidied[near[0]], MISSPELT - discount)

    def _contained(self, text: str) -> Meanings:
        """Terms inside a longer heading. The longest counts most, then the head of the phrase."""
        units = [u for word in words(text)[:30] for u in (word if is_chinese(word) else [word])]
        head_first = not LINKS.isdisjoint(units) or len(units) > 6
        found: Meanings = {}
        for start in range(min(len(units), 12)):
            for end in range(start + 1, min(start + 8, len(units)) + 1):
                phrase = "".join(units[start:end])
                if len(phrase) < 3 and phrase.isascii():
                    continue
                is_head = start == 0 if head_first else end == len(units)
                score = CONTAINED + 4 * (end - start) / len(units) + 5 * is_head - start / 10
                for meaning, penalty in self._tidied.get(phrase, {}).items():
                    if not penalty or (len(phrase) > 6 and meaning != "failure_mode"):
                        found[meaning] = max(score - penalty / 3, found.get(meaning, 0))
        return found


def _scored(penalties: Meanings, score: float) -> Meanings:
    return {meaning: score - penalty for meaning, penalty in penalties.items()}


def tidy(text: str) -> list[str]:
    """The words that carry a heading's meaning."""
    noise = word_list("noise")
    kept = []
    for word in words(text):
        if is_chinese(word):
            for filler in filter(is_chinese, noise):
                word = word.replace(filler, "")
        if word and word not in noise and not word.isdigit():
            kept.append(word)
    return kept
