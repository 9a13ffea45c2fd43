"""The audit with a real Coq: `--coq`, and the packet's own command in a copy of the packet."""

import re
import shutil
import subprocess

from certify import audit
from certify.formal.assumptions import is_standard, listed_in


def test_coq_checks_theorem_1_for_the_audit_and_again_in_the_packet(tmp_path):
    result = audit("theorem-1.lower", coq=True, export=tmp_path / "packet", jobs=None)
    assert [proof.coq.status for proof in result.proofs] == ["accepted"]
    copy = shutil.move(tmp_path / "packet", tmp_path / "copy")
    guide = (copy / "HOW-TO-CHECK.txt").read_text()
    assert "Coq ran and accepted it" in " ".join(guide.split())
    command = re.findall(r"^ +(\(cd coq/.*\))$", guide, re.MULTILINE)[0]
    build = subprocess.run(command, shell=True, cwd=copy, capture_output=True, text=True, check=True)
    assert "regular_guarantee (15 / 19) C" in build.stdout
    axioms = listed_in(build.stdout)
    assert axioms
    assert all(map(is_standard, axioms))
