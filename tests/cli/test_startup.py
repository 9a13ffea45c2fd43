"""Start-up is most of a quick command's time, so these commands load only what they use."""

import subprocess
import sys

import pytest
from support import ROOT

HEAVY = {"numpy", "scipy", "cvxpy", "matplotlib", "distributed", "tqdm", "importlib.metadata"}
OTHER_COMMANDS = {"certify.audit", "certify.pricing", "certify.formal"}
SEARCH = {"certify.search", "certify.jobs", "mpmath", "multiprocessing"}
SCRIPT = """
import sys
from certify.cli import run
code = run(sys.argv[1:])
print(*sys.modules, file=sys.stderr)
sys.exit(code)
"""


@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("command", "unused"),
    [
        ("--version", SEARCH | {"flint"}),
        ("verify bundled:mhr-9755-blocks", SEARCH | {"certify.check.lower_bound", "certify.check.system"}),
        ("verify bundled:c2-mhr-9906 bundled:mhr-sharp-upper", SEARCH),
        ("show bundled:c2-mhr-9906-blocks", SEARCH),
        ("prove --rule blocks --jobs 1", set()),  # its root finder is mpmath's
    ],
)
def test_a_quick_command_loads_nothing_slow(command, unused):
    outcome = subprocess.run(
        [sys.executable, "-c", SCRIPT, *command.split()], cwd=ROOT, capture_output=True, text=True, check=True
    )
    loaded = set(outcome.stderr.split())
    assert "certify.cli" in loaded
    assert loaded & (HEAVY | OTHER_COMMANDS | unused) == set()
