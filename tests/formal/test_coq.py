"""One real build. slow_builds.py has the others."""

import re

from coq_support import BLOCKS, COUNTEREXAMPLE, SMALL, coqc, document, guarantee, needs_coq, refutation
from support import RHO, TINY, changed

from certify.formal.assumptions import LOGIC
from certify.formal.folder import general_proof

JUST = ("cell-left-end", "cell-right-end", "high-range", "low-range", "recurrence", "tail")
BROKEN = (
    "claim-runs-past-the-blocks",
    "claim-starts-before-the-blocks",
    "endless-block-with-lines",
    "line-missing",
    "line-too-weak-for-the-last-capacity",
    "negative-revenue",
    "no-blocks",
    "no-lines",
    "service-too-low-at-the-first-capacity",
    "steps-past-empty",
    "too-few-steps",
)


def accepted_and_rejected():
    counterexample = document(COUNTEREXAMPLE)
    accepted = [
        *(guarantee(document(BLOCKS / "accept" / f"{name}-just-holds.json")) for name in JUST),
        guarantee(document(BLOCKS / "accept" / "tail-exact-tie.json")),
        refutation(counterexample, RHO[22] + TINY),
    ]
    rejected = [
        *(guarantee(document(BLOCKS / "reject" / f"{name}-just-fails.json")) for name in JUST),
        *(guarantee(document(BLOCKS / "reject" / f"{name}.json")) for name in BROKEN),
        refutation(counterexample, RHO[22] - TINY),
        refutation(changed(counterexample, ("resources", 0, "capacity"), 23), "0.98"),
        refutation(changed(counterexample, ("dynamic", "rates", 0), "225"), "0.99"),  # a negative price
    ]
    return accepted, rejected


@needs_coq
def test_coq_proves_a_certificate_and_rejects_forgeries(cli, tmp_path):
    folder = tmp_path / "a proof"
    outcome = cli("formal", SMALL, "--out", folder, "--json")
    assert outcome.code == 0, outcome
    assert outcome.json["theorem"] in (folder / "Result.v").read_text()
    assert set(LOGIC) < set(outcome.json["axioms"])

    # In one file, since loading the libraries costs more than all the checks. Only Qed runs the checker.
    accepted, rejected = accepted_and_rejected()
    parts = [one.files["Part1.v"] for one in accepted]
    parts += [re.sub(r"Qed\.\n$", "Fail Qed. Abort.\n", one.files["Part1.v"]) for one in rejected]
    run = coqc(folder, "Cases.v", "".join(f"Module M{i}.\n{part}End M{i}.\n" for i, part in enumerate(parts)))
    assert run.returncode == 0, run.stderr


def test_the_general_proof_leaves_nothing_open():
    escapes = re.compile(r"\b(Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b")
    sources = general_proof()
    assert "Statement.v" in sources
    assert [name for name, text in sources.items() if escapes.search(text)] == []
