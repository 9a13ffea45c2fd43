"""Times the installation that the scripts make on their first run in a fresh checkout."""

import os
import shutil
import subprocess
import time
from pathlib import Path

from benchmarks.measure import Cost

NEEDED = ("certify", "certificates", "docs", "scripts", "pyproject.toml", "README.md", "requirements.lock")


def first_run(checkout: Path, packages: str) -> Cost:
    """Install the set `packages` in a copy of this checkout. Return the wall time and the size on disk."""
    checkout.mkdir()
    for name in NEEDED:
        (shutil.copytree if Path(name).is_dir() else shutil.copy)(name, checkout / name)
    command = ["sh", "-c", f". scripts/environment.sh && prepare {packages}", "scripts/certify"]
    environment = {**os.environ, "PYTHONPATH": ""}
    start = time.perf_counter()
    subprocess.run(command, cwd=checkout, env=environment, check=True, stderr=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    size = sum(path.lstat().st_blocks for path in (checkout / ".venv").rglob("*")) * 512
    shutil.rmtree(checkout)
    return Cost(seconds, size / 1e6)
