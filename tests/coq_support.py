"""Hands certificates to Coq with no check in Python, so that Coq alone has to catch a forgery."""

import json
import re
from fractions import Fraction

import pytest
from support import CERTIFICATES, DATA, encode

from certify.check.judge import Judge
from certify.check.reader import load
from certify.check.system import format as system_format
from certify.check.verdict import DEFAULT_LIMITS
from certify.exact import to_fmpq
from certify.formal import assumptions
from certify.formal.build import Build
from certify.formal.coq import PACKAGES, CoqFailed, find_program
from certify.formal.development import theorems_in
from certify.formal.sources import closure, general_proof
from certify.formal.translate import prepare
from certify.formal.writers import system

BLOCKS = DATA / "conformance" / "blocks"
SMALL = BLOCKS / "accept" / "recurrence-just-holds.json"
COUNTEREXAMPLE = CERTIFICATES / "mhr-sharp-upper.json"
PRECISIONS = (53, 56, 448)  # a forgery is tried at every one

needs_coq = pytest.mark.skipif(find_program("coqc") is None, reason=f"needs Coq: install {PACKAGES}")


def document(path):
    return json.loads(path.read_bytes())


def unchecked(certificate, precisions=PRECISIONS):
    """The development for a certificate of any kind, given as a dictionary."""
    return prepare(encode(certificate))(precisions)


def refutation(certificate, share):
    """The development that claims that a system refutes `share`, whatever its ratio."""
    read = system_format.read(load(encode(certificate), DEFAULT_LIMITS), Judge(DEFAULT_LIMITS))
    return system.development(read, to_fmpq(Fraction(share)), PRECISIONS)


class Coq:
    """The real Coq, in one folder. Each file of the general proof is compiled once, when first needed."""

    def __init__(self, folder):
        self.folder, self.general, self.compiled = folder, general_proof(), set()

    def prove(self, development):
        """Build as `certify formal` does. Return the axioms, or raise CoqFailed."""
        return self._run(Build.prove, development.files)

    def builds(self, development):
        """As `prove`, but return True without listing the assumptions, which takes most of the time."""
        result = re.sub(r"(?m)^Print Assumptions .*\n", "", development.files["Result.v"])
        return "result" in self._run(Build.compile, {**development.files, "Result.v": result})["Result.v"]

    def compile(self, text):
        """Compile one file, and return what it printed."""
        return self._run(Build.compile, {"Scratch.v": text})["Scratch.v"]

    def decides(self, accepted, rejected):
        """Require that Part1.v holds in each of `accepted`, and fails at its last Qed in each of `rejected`.

        All go into one file, since loading the libraries costs more than the checks. The kernel runs a
        checker only at Qed, so a forgery that fails for any other reason, such as its syntax, is noticed.
        """
        parts = [development.files["Part1.v"] for development in accepted]
        for development in rejected:
            before, _, after = development.files["Part1.v"].rpartition("Qed.")
            parts.append(f"{before}Fail Qed. Abort.{after}")
        self.compile("".join(f"Module Case{i}.\n{part}End Case{i}.\n" for i, part in enumerate(parts)))

    def check_examples(self, module):
        """Require that every theorem of an examples file rests on standard axioms. Return their names."""
        theorems = theorems_in(self.general[f"{module}.v"])
        together = ", ".join(f"@{module}.{name}" for name in theorems)
        text = f"From Certify Require {module}.\nDefinition all := ({together}).\nPrint Assumptions all.\n"
        axioms = assumptions.listed_in(self.compile(text))
        assert axioms
        assert [axiom for axiom in axioms if not assumptions.is_standard(axiom)] == []
        return theorems

    def _run(self, action, files):
        needed = closure(files, {**self.general, **files})
        library = {name: text for name, text in needed.items() if name not in {*files, *self.compiled}}
        build = Build(self.folder, jobs=2, timeout=900)
        try:
            build.compile(library)
        except CoqFailed as error:  # this must not pass for the rejection of a forgery
            pytest.fail(f"{error}\n{build.log}")
        self.compiled |= set(library)
        try:
            return action(build, {name: text for name, text in needed.items() if name in files})
        except CoqFailed as error:
            error.add_note(re.sub(r"(?m)^\$ .*\n", "", build.log)[-2000:])
            raise
