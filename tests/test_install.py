"""The scripts' installer, run against a stand-in for pip that records its arguments."""

import json
import os
import shutil
import subprocess
import sysconfig
import tomllib
import venv

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support import ROOT

from scripts.install import LIGHT, LOCK

# It "installs" by linking to this environment's packages: the light ones, or all of them.
PIP = """
import json, os, sys, sysconfig
from pathlib import Path
with open(os.environ["PIP_LOG"], "a") as log:
    print(json.dumps(sys.argv[1:]), file=log)
if os.environ.get("PIP_REFUSES", "?") in sys.argv:
    sys.exit("no matching distribution")
for package in Path({site!r}).iterdir():
    link = Path(sysconfig.get_path("purelib")) / package.name
    is_wanted = "--editable" in sys.argv or package.name.removesuffix(".py") in {light!r}
    if is_wanted and package.suffix != ".pth" and not link.exists():
        link.symlink_to(package)
"""


@pytest.fixture
def clone(tmp_path):
    """A checkout whose path has a space. It returns a function that runs scripts/certify there."""
    root, log = tmp_path / "a clone", tmp_path / "pip.log"
    shutil.copytree(ROOT / "scripts", root / "scripts")
    for name in ("certify", "certificates", "pyproject.toml", LOCK):
        (root / name).symlink_to(ROOT / name)
    venv.create(root / ".venv", symlinks=True)
    [site] = (root / ".venv").glob("lib/*/site-packages")
    (site / "pip").mkdir()
    (site / "pip" / "__init__.py").touch()
    (site / "pip" / "__main__.py").write_text(PIP.format(site=sysconfig.get_path("purelib"), light=[*LIGHT]))

    def run(*arguments, **variables):
        log.write_text("")
        environment = {**os.environ, "PIP_LOG": str(log), "PYTHONPATH": "", **variables}
        command = [root / "scripts" / "certify", *arguments]
        outcome = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        return outcome, [json.loads(line) for line in log.read_text().splitlines()]

    return run


@pytest.mark.subprocess
def test_the_larger_packages_are_installed_only_when_a_command_imports_one(clone, tmp_path):
    outcome, [first] = clone("verify", "bundled:regular-15-19")
    assert outcome.returncode == 0
    assert LOCK in first
    assert not any("numpy" in word or word == "--editable" for word in first)
    for light in (
        "prove --capacity 2..4 --jobs 2",
        "sharp --capacity 3 --benchmark fixed-service",
        "show bundled:mhr-c2-sharp-upper",
        "formal missing.json --out proof",
        "price --help",
        "audit --help",
        "rerun --help",
    ):
        outcome, calls = clone(*light.split())
        assert (outcome.returncode, calls) == (2 if "missing" in light else 0, []), light

    # Here the workers are the first to import CVXPY, and only one of them may install it.
    outcome, [rest] = clone("prove", "--capacity", "2..3", "--target", "0.9", "--solver", "clarabel", "-j2")
    assert (outcome.returncode, len(outcome.stderr.splitlines())) == (0, 1)
    assert "--editable" in rest
    assert LOCK in rest


@pytest.mark.subprocess
def test_without_the_locked_versions_the_ranges_are_used_and_that_is_said(clone):
    outcome, [locked, ranges] = clone("--version", PIP_REFUSES=LOCK)
    assert outcome.returncode == 0
    assert (LOCK in locked, LOCK in ranges) == (True, False)
    assert "ranges in pyproject.toml" in outcome.stderr


@pytest.mark.subprocess
def test_a_failed_installation_is_no_verdict_and_is_tried_again(clone):
    assert clone("--version", PIP_REFUSES="install")[0].returncode == 3
    outcome, _ = clone("price", "system.toml", PIP_REFUSES="--editable")
    assert outcome.returncode == 3
    assert "no matching distribution" in outcome.stderr
    assert "Traceback" not in outcome.stderr
    assert clone("verify", "bundled:regular-15-19", PIP_REFUSES="install")[0].returncode == 0


def test_the_lock_holds_every_dependency_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = [line for line in (ROOT / LOCK).read_text("utf-8").splitlines() if not line.startswith("#")]
    locked = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    extras = project["optional-dependencies"]
    for requirement in map(Requirement, [*project["dependencies"], *extras["dask"], *extras["dev"]]):
        if requirement.name != project["name"]:
            assert locked[canonicalize_name(requirement.name)] in requirement.specifier
