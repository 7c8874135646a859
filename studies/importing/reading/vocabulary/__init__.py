"""The terms that people use in headings and cells, one data file a language."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path

WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
TOKEN = re.compile(r"[\u3400-\u9fff]+|\d+|[^\W\d_\u3400-\u9fff]+")


@cache
def terms(section: str) -> dict[str, list[str]]:
    """A section's terms by meaning, from all languages together."""
    found: dict[str, list[str]] = defaultdict(list)
    for language in _languages():
        for meaning, listed in language.get(section, {}).items():
            found[meaning] += filter(None, map(str.strip, re.split("[,\n]", listed)))
    return dict(found)


@cache
def _languages() -> list[dict[str, dict[str, str]]]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]


@cache
def word_list(name: str) -> frozenset[str]:
    return frozenset(map(key, terms("words")[name]))


@lru_cache(maxsize=8192)
def words(text: str) -> tuple[str, ...]:
    """The text's words and numbers, in lower case and without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return tuple(TOKEN.findall(WORD_BREAK.sub(" ", plain).casefold()))


def key(text: str) -> str:
    """What is compared: equal for "Failure mode", "failure_mode" and "FailureMode"."""
    return "".join(words(text[:300]))


def is_listed(text: str, name: str) -> bool:
    return len(text) < 60 and key(text) in word_list(name)


def mentions(text: str, name: str) -> bool:
    """Whether any word, or pair of words, of the text is on the list."""
    listed, found = word_list(name), words(text[:300])
    pairs = map("".join, pairwise(found))
    if not listed.isdisjoint(found) or not listed.isdisjoint(pairs):
        return True
    return not text.isascii() and any(is_chinese(t) and t in "".join(found) for t in listed)


def is_chinese(word: str) -> bool:
    return "\u3400" <= word[:1] <= "\u9fff"
