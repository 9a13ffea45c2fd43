"""Certificates turned into Coq with no check in Python, so that Coq alone has to catch a forgery."""

import json
import subprocess
from fractions import Fraction

import pytest
from support import CERTIFICATES, DATA, encode

from certify.check.block_bound import format as block_format
from certify.check.judge import Judge
from certify.check.reader import load
from certify.check.system import format as system_format
from certify.check.verdict import DEFAULT_LIMITS
from certify.exact import to_fmpq
from certify.formal.build import PACKAGES, missing_programs
from certify.formal.writers import block_bound, system

BLOCKS = DATA / "conformance" / "blocks"
SMALL = BLOCKS / "accept" / "recurrence-just-holds.json"
COUNTEREXAMPLE = CERTIFICATES / "mhr-sharp-upper.json"
PRECISIONS = (56, 448)  # a forgery is tried at every one

needs_coq = pytest.mark.skipif(bool(missing_programs()), reason=f"needs Coq: install {PACKAGES}")


def document(path):
    return json.loads(path.read_bytes())


def guarantee(certificate):
    read = block_format.read(load(encode(certificate), DEFAULT_LIMITS), Judge(DEFAULT_LIMITS))
    return block_bound.development(*read, PRECISIONS)


def refutation(certificate, share):
    read = system_format.read(load(encode(certificate), DEFAULT_LIMITS), Judge(DEFAULT_LIMITS))
    return system.development(read, to_fmpq(Fraction(share)), PRECISIONS)


def coqc(folder, name, text):
    (folder / name).write_text(text, "utf-8")
    return subprocess.run(["coqc", "-Q", ".", "Certify", name], cwd=folder, capture_output=True, text=True)
