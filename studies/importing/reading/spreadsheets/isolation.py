"""Parse a workbook in a process of its own.

The native parser aborts its process when a file asks for more memory than there is, and no
`except` catches that. `subprocess` is used because a Celery worker may not use `multiprocessing`.
"""

import marshal
import os
import subprocess
import sys
from pathlib import Path

from .sheet import Sheet, Unreadable

MEMORY_BYTES = 2 << 30
SECONDS = 120
SAVE_AGAIN = "Open it in a spreadsheet program and save it again as XLSX."


def read_in_child(data: bytes) -> list[Sheet]:
    # A sheet that lies about its size is only found out when it kills the first attempt.
    answer = _attempt(data) or _attempt(data, "--distrust-sizes")
    if not answer:
        raise Unreadable(
            f"The workbook is damaged, or needs more than the {MEMORY_BYTES >> 30} GB of memory "
            f"allowed for reading it. {SAVE_AGAIN}"
        )
    content = marshal.loads(answer)
    if isinstance(content, str):
        raise Unreadable(content)
    return [Sheet(**fields) for fields in content]


def _attempt(data: bytes, *options: str) -> bytes | None:
    folder = Path(__file__).parent
    paths = [folder.parent, folder.parents[3], *filter(None, sys.path)]
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-m", f"{folder.name}.child", *options],
            input=data,
            capture_output=True,
            timeout=SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))},
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise Unreadable(
            f"Reading the workbook took more than the {SECONDS} seconds allowed. {SAVE_AGAIN}"
        ) from None
    if finished.returncode == 1:
        # The child answers for every fault of the file, so this is a fault of the installation.
        raise RuntimeError(f"The workbook parser failed: {finished.stderr.decode()[-2000:]}")
    return finished.stdout if finished.returncode == 0 else None
