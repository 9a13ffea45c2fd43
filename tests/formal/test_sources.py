"""What can be said of the package's Coq files without Coq."""

import re
from importlib import import_module
from pathlib import Path

from certify.formal.development import PART
from certify.formal.sources import closure, general_proof, required_by

SOURCES = general_proof()


def test_the_general_proof_leaves_nothing_open():
    escapes = re.compile(r"\b(Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b")
    assert "Statement.v" in SOURCES
    assert [name for name, text in SOURCES.items() if escapes.search(text)] == []


def test_the_names_do_not_clash_in_a_flat_folder():
    package = Path(import_module("certify.formal.sources").__file__).parent
    assert len(list(package.rglob("*.v"))) == len(SOURCES)
    assert [name for name in SOURCES if PART.fullmatch(name) or name == "Result.v"] == []


def test_every_file_comes_after_those_that_it_loads():
    order = list(closure(SOURCES, SOURCES))
    assert all(set(required_by(SOURCES[name])) <= set(order[:i]) for i, name in enumerate(order))


def test_each_form_of_require_is_read():
    text = (
        "From Coq Require Import Reals.\nFrom Certify Require Export A\n  B.\nFrom Certify Require Imports."
    )
    assert required_by(text) == ["A.v", "B.v", "Imports.v"]
