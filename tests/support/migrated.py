"""An empty, migrated database, made once for a test run and copied by whoever needs one.

The tests of `fmeca serve`, of the wheel and of Compose still migrate from nothing.
"""

import os
import subprocess
import sys
from pathlib import Path

from fmeca_site.embedded import locks


def copy_migrated_database(data_dir: Path) -> None:
    original = Path(os.environ["FMECA_TEST_RUN_DIR"]) / "migrated"
    with locks.held(original.with_suffix(".lock")):
        if not original.exists():
            env = os.environ | {"FMECA_DATA_DIR": str(original)}
            subprocess.run([sys.executable, "-m", "fmeca_site", "migrate"], env=env, check=True)
    data_dir.mkdir(mode=0o700, exist_ok=True)
    # With its owner, who under root is not the one running the tests.
    subprocess.run(["cp", "-Rp", original / "postgres", data_dir], check=True)
