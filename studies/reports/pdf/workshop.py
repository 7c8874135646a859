"""A scratch folder in which the templates meet their data. Users' text is only ever JSON."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import orjson
from django.conf import settings

from studies.reports import colours
from studies.reports.pdf import press

CHECK_SECONDS = 0.3


class Workshop:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.characters: set[str] = set()
        """Every one that has been handed in."""
        self._count = 0
        templates: Any = settings.TEMPLATES[0]["DIRS"]
        for template in Path(templates[0], "reports").glob("*.typ"):
            shutil.copy(template, folder)
        theme = {
            "font": press.FONT,
            "colours": {"ink": colours.INK, "muted": colours.MUTED, "rule": colours.RULE}
            | {"accent": colours.ACCENT, "shade": colours.SHADE},
            "bands": {band.value: pair for band, pair in colours.BANDS.items()},
        }
        (folder / "theme.json").write_bytes(orjson.dumps(theme))

    def hand_in(self, kind: str, data: dict[str, Any]) -> Path:
        """`kind` is `chart`, or the name of a template."""
        self._count += 1
        source = self.folder / f"{self._count}.{kind}"
        text = orjson.dumps(data, option=orjson.OPT_SERIALIZE_NUMPY)
        self.characters.update(text.decode())
        source.write_bytes(text)
        return source

    def run_press(self, sources: Sequence[Path], checkpoint: Callable[[], None]) -> None:
        """`checkpoint` is called while the press runs, and stops it by raising."""
        command = [sys.executable, "-P", press.__file__, *map(str, sources)]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
            try:
                complaint = _wait(child, checkpoint)
            finally:
                child.kill()
        if child.returncode:
            raise RuntimeError(f"The press ended with {child.returncode}: {complaint[-2000:]}")


def _wait(child: subprocess.Popen[bytes], checkpoint: Callable[[], None]) -> str:
    while True:
        checkpoint()
        try:
            return child.communicate(timeout=CHECK_SECONDS)[1].decode(errors="replace")
        except subprocess.TimeoutExpired:
            continue
