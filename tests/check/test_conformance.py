import re
import subprocess
import sys

import pytest
from support import DATA, ROOT, arb_outcome, both

ACCEPT = sorted((DATA / "conformance").glob("**/accept/*.json"))
REJECT = sorted((DATA / "conformance").glob("**/reject/*.json"))


@pytest.mark.parametrize("path", ACCEPT, ids=lambda path: path.stem)
def test_accepted(path, cli):
    assert cli("verify", path).code == 0
    assert both(path.read_bytes()) == 0


@pytest.mark.parametrize("path", REJECT, ids=lambda path: path.stem)
def test_rejected(path, cli):
    outcome = cli("verify", path)
    assert outcome.code in (1, 2)
    assert "VERIFIED" not in outcome.out
    assert both(path.read_bytes()) == outcome.code


@pytest.mark.subprocess
def test_verdicts_do_not_rest_on_assert():
    command = [sys.executable, "-O", "-m", "certify", "verify", *ACCEPT, *REJECT]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    verified = re.findall(r"^VERIFIED (.*?)(?: \*)?$", done.stdout, re.MULTILINE)
    assert verified == list(map(str, ACCEPT))
    assert done.returncode == 2
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (
            "c3-chord-cell-just-fails",
            "C = 3, line 1, cell 1: W(r) >= x*r fails: it misses by about 1.89e-41",
        ),
        ("c3-monotone-cell-just-fails", "C = 3, line 1, cell 1: W(l) >= x*r fails: it misses by about 9.8"),
        ("c3-compact-line-just-fails", "C = 3, line 1: w_C >= 0 fails: it misses by about 3.6"),
        (
            "c3-dual-constraint-1-just-fails",
            "C = 3, line 1, constraint 1: i*(s_i - b) - a >= psi(s_{i+1}) fails",
        ),
        ("c3-dual-constraint-3-just-fails", "C = 3, line 1, constraint 3: C*(s_C - b) - a >= 0 fails"),
        ("c3-high-range-just-fails", "C = 3, high range: end >= (C^2 - C/x)/(C - 1) fails"),
        ("c3-low-range-just-fails", "C = 3, low range: 1 - B(start) >= x fails"),
        ("c3-tail-just-fails", "C = 295, tail: G(C) >= bound fails"),
        ("capacity-missing", "C = 4: no entry; C = 5 stands in its place"),
        ("key-twice", "repeated key 'bound'"),
        ("float-literal", "claim.bound: expected a number in quotes"),
    ],
)
def test_a_failure_names_its_place(name, message):
    assert arb_outcome((DATA / "conformance" / "reject" / f"{name}.json").read_bytes())[1].startswith(message)


@pytest.mark.parametrize("path", sorted((DATA / "systems").iterdir()), ids=lambda path: path.stem)
def test_stored_system_certificates_still_verify(path, cli):
    assert cli("verify", path).code == 0
