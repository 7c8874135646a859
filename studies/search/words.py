"""Splitting text into searchable words, the same way for rows and for queries."""

import re
import unicodedata
from functools import lru_cache

# Chinese and Japanese have no spaces, so each character and each neighbouring pair is a word.
UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
WORD = re.compile(rf"(?=([{UNSPACED}]{{1,2}}))|([^\W_{UNSPACED}]+)")
ACCENTS = re.compile("[\u0300-\u036f]")
LONGEST = 60


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """Without case or accents."""
    if not text.isascii():
        text = ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return frozenset((pair or word)[:LONGEST] for pair, word in WORD.findall(text.casefold()))
