"""Installs packages into the checkout's virtual environment, at the versions in requirements.lock.

The shell scripts run this with the environment's own Python and the name of a set of packages:

    light    what checking a certificate needs, and proving without a conic solver
    full     every dependency of the package
    dev, …   those, and one of the extras in pyproject.toml
"""

import os
import sys

# Every run of scripts/certify imports this module, so its functions import what only an installation needs.
ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))  # noqa: PTH100, PTH120
LOCK = "requirements.lock"
# The light set, as module: distribution. A test holds that the quick commands import nothing else.
LIGHT = {
    "click": "click",
    "flint": "python-flint",
    "mpmath": "mpmath",
    "threadpoolctl": "threadpoolctl",
    "tqdm": "tqdm",
}


class InstallError(Exception):
    """pip could not install the packages. Its own message has been printed."""


def install(name: str, announcement: str) -> None:
    """Install the named set, unless that has been done since pyproject.toml or the lock last changed."""
    import fcntl
    import sysconfig
    from pathlib import Path

    root, venv = Path(ROOT), Path(sys.prefix)
    # environment.sh compares a stamp with these same bytes.
    state = (root / "pyproject.toml").read_bytes() + (root / LOCK).read_bytes()
    stamp = venv / f"installed-{name}"
    with (venv / "installing").open("w") as turn:
        fcntl.flock(turn, fcntl.LOCK_EX)  # several workers may come to need the same packages at once
        if stamp.is_file() and stamp.read_bytes() == state:
            return
        print(f"certify: {announcement}", file=sys.stderr, flush=True)
        if name == "light":
            _pip_install([one for one in _requirements("full") if _name_of(one) in LIGHT.values()])
            # Quicker than an editable install, which would fetch a build tool first.
            (Path(sysconfig.get_path("purelib")) / "certify-checkout.pth").write_text(f"{root}\n", "utf-8")
        else:
            _pip_install(["--editable", "." if name == "full" else f".[{name}]"])
            for included in ("light", "full"):
                (venv / f"installed-{included}").write_bytes(state)
        stamp.write_bytes(state)


def set_that_provides(module: str) -> str:
    """Return "dask" for a module that only that extra brings, and otherwise "full"."""
    return "dask" if module in map(_name_of, _requirements("dask")) else "full"


def _requirements(name: str) -> list[str]:
    import tomllib
    from pathlib import Path

    project = tomllib.loads((Path(ROOT) / "pyproject.toml").read_text("utf-8"))["project"]
    return list(project["dependencies"] if name == "full" else project["optional-dependencies"][name])


def _name_of(requirement: str) -> str:
    import re

    return re.split(r"[^\w.-]", requirement)[0]


def _pip_install(wanted: list[str]) -> None:
    """Take the locked versions if each has a wheel for this Python, and otherwise any within the ranges."""
    import subprocess

    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *wanted]
    locked = ["--constraint", LOCK, "--only-binary", ":all:"]
    if subprocess.run([*pip, *locked], cwd=ROOT, capture_output=True).returncode == 0:
        return
    attempt = subprocess.run([*pip, "--prefer-binary"], cwd=ROOT, capture_output=True, text=True)
    if attempt.returncode != 0:
        print(attempt.stderr, end="", file=sys.stderr)
        raise InstallError("the installation failed; the message above is pip's")
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    print(
        f"certify: pip could not install the locked versions on Python {python}, "
        "so it used the ranges in pyproject.toml",
        file=sys.stderr,
    )


if __name__ == "__main__":
    try:
        install(sys.argv[1], f"installing the {sys.argv[1]} set of packages into {sys.prefix}")
    except InstallError as error:
        print(f"certify: {error}", file=sys.stderr)
        sys.exit(3)
