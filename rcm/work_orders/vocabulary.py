"""The terms in `vocabulary.toml`."""

import re
import tomllib
from importlib.resources import files

_SECTIONS = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
ISO_CODES: dict[str, str] = _SECTIONS["codes"]


def listed(section: str) -> dict[str, list[str]]:
    """Each entry's terms, which commas and line breaks part."""
    return {
        name: [term for term in map(str.strip, re.split("[,\n]", text)) if term]
        for name, text in _SECTIONS[section].items()
    }
