"""What the report says, part by part. page.py lays the parts out in HTML, and document.py in LaTeX."""

import re
from collections.abc import Collection, Iterator

from certify.audit.evidence.values import Proof
from certify.audit.findings import VERDICTS, Audit
from certify.audit.report import conclusion, contents
from certify.audit.report.checkers import COQ, STANDALONE
from certify.audit.report.contents import CHECKER, CHECKER_LIST, GENERAL_PROOFS, PROOFS, Packet
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.first_page import first_page
from certify.audit.report.parts import (
    Command,
    Entry,
    Findings,
    Grid,
    Heading,
    Items,
    PaperTable,
    Part,
    Picture,
)
from certify.audit.report.tables import simulated_cells
from certify.formal.assumptions import LOGIC, PRIMITIVE
from certify.formal.coq import PACKAGES
from certify.text.phrases import counted, listed

TERMS = {
    "The model": "Customers arrive at random. One who accepts the price keeps a unit for a while, the "
    "service time, and one who finds all C units busy leaves. Revenue is counted per unit of time.",
    "Valuation": "The most that a customer would pay. Valuations are regular if revenue is concave in the "
    "rate of sales. They have a monotone hazard rate (MHR) if the logarithm of demand is concave in "
    "the price.",
    "Fixed price": "One price for each class of customers, which never changes. The paper calls it static.",
    "Changing prices": "Inventory-based prices depend on how many units are busy. Fully dynamic prices may "
    "also depend on how long each has been out.",
    "Share, ratio": "The revenue of a fixed price, divided by that of the best changing prices. A guarantee "
    "is a lower bound on it for a whole class of systems.",
    "The paper's prices": "The averaged price sells at the arithmetic mean of the best policy's rates of "
    "sales, and the geometric-mean price at their geometric mean. The fluid policy sets the prices that "
    "would be best if nobody were turned away, under a limit Delta on the load.",
    "Load": "A rate of sales lambda times the mean service time 1/mu. At the load x, all units are busy for "
    "the share B_C(x) of the time. Q_C(x) is 1/(1 - B_C(x)).",
    "G(C), f_C, rho_C": "G(C) = 1 - B_C(C - 1) is Theorem 1's guarantee. Theorem 2 bounds the share by a "
    "function f_C(d) of the mean number d of busy units. Its least value is rho_C, which the paper's "
    "Algorithm 1 bounds from below.",
    "M, K": "The number of classes of customers, and the most resources that one class uses in a network.",
}


def outline(audit: Audit, figures: Collection[str], packet: Packet | None) -> Iterator[Part]:
    """`figures` names those that were drawn. `packet` is None for a page that stands by itself."""
    yield from first_page(audit, packet)
    yield Heading("The words and symbols of this report", new_page=True)
    yield Grid([("Term", "Meaning"), *TERMS.items()])
    yield "Other symbols are the paper's. docs/glossary.md defines more, and docs/audit.md gives the method."
    yield from _failures(audit)
    yield from _discrepancies(audit)
    yield from _ledger(audit)
    if papers := [Picture(name) for name in figures if not DRAWINGS[name].is_own]:
        yield Heading("Figures", new_page=True)
        yield from (conclusion.FIGURES_WORDS, *papers)
    yield from _own_results(audit, [Picture(name) for name in figures if DRAWINGS[name].is_own])
    if packet:
        yield from full_check(audit, packet)
    yield from _certificates(audit, packet)


def _failures(audit: Audit) -> Iterator[Part]:
    if audit.failures or audit.undrawn:
        yield Heading("Unexpected failures")
        yield from audit.undrawn
    if audit.failures:
        yield Findings(audit.failures)


def _discrepancies(audit: Audit) -> Iterator[Part]:
    cells = simulated_cells(audit.claims, only_differing=True)
    if audit.discrepancies or cells[1:]:
        yield Heading("The differences in detail")
    for discrepancy, findings in audit.discrepancies.items():
        yield Heading(discrepancy.title, 2)
        notes = (note for one in findings if not any(row.cell for row in one.rows) for note in one.notes)
        yield " ".join([discrepancy.account, *notes, conclusion.causes(findings)]).strip()
        yield Findings(findings)
    if cells[1:]:
        yield Heading(conclusion.CELLS_TITLE, 2)
        yield f"{conclusion.CELLS_WORDS} {conclusion.causes(audit.claims)}"
        yield Grid(cells)


def _ledger(audit: Audit) -> Iterator[Part]:
    if not audit.claims:
        return
    yield Heading("Every claim of the paper")
    rows = [(verdict, str(count), VERDICTS[verdict]) for verdict, count in audit.counts.items()]
    yield Grid([("Verdict", "Claims", "Meaning"), *rows])
    yield (
        'In each claim, "this" stands for the printed figure. Our lower bounds are rounded down, and our '
        "upper bounds up. Square brackets give both, and round ones the difference from the printed figure. "
        '"Least ratio/guarantee" is the lowest share in the systems that we tried, divided by the share that '
        f"the paper promises, so it must be at least 1. {audit.scope}"
    )
    yield Findings(audit.claims, stored_as="ledger")
    groups = dict.fromkeys(finding.id.partition(".")[0] for finding in audit.claims)
    yield from (PaperTable(name) for name in groups if name.startswith("table-"))


def _own_results(audit: Audit, pictures: Collection[Picture]) -> Iterator[Part]:
    if audit.own_results or pictures:
        yield from (Heading(conclusion.OWN_TITLE), conclusion.OWN_WORDS)
    if audit.own_results:
        yield Findings(audit.own_results, stored_as="own-results")
    yield from pictures


def full_check(audit: Audit, packet: Packet) -> Iterator[Part]:
    """How to check all of the packet. HOW-TO-CHECK.txt has this too."""
    yield Heading("How to check all of this folder")
    yield (
        f"Run each command from inside the folder. The report is {contents.PAGE}, and `pdflatex "
        f"{contents.DOCUMENT}` makes it a PDF. {contents.INDEX} leads from each claim to its certificates. "
        f"The folder `{contents.MANUAL}` holds certify's manual, with the written proofs; docs/trust.md says "
        "what each verdict rests on. A claim that is only computed has no certificate, and `certify audit` "
        "computes it again."
    )
    if not audit.proofs:
        yield "No verdict of this audit names a certificate, so the folder holds none."
        return
    yield Heading("With the Arb checker", 2)
    yield (
        f"The folder `{PROOFS}` holds {counted(len(audit.proofs), 'certificate')}: every one that a verdict "
        "names. A name that starts with `made-` marks one that was made during the audit. With certify "
        "installed, this checks them all, and prints what each proves. The program is not in this folder, so "
        "ask the sender for a copy of it:"
    )
    yield Command("certify verify .")
    yield from _with_standalone(audit)
    if packet.in_coq:
        yield from _with_coq(audit, packet)


def _with_standalone(audit: Audit) -> Iterator[Part]:
    read = contents.read_by_standalone(audit)
    yield Heading("With the standalone checker", 2)
    if read:
        yield (
            f"{CHECKER} needs only Python 3.11 or later. It exits with 0 only if it verifies every file that "
            f"it is given. {CHECKER_LIST} lists the {len(read)} that it reads."
        )
        yield Command(f"xargs python3 -I -S {CHECKER} < {CHECKER_LIST}")
    if unread := [path for path in map(contents.path_of, audit.proofs) if path not in read]:
        yield f"{CHECKER} does not read these, and exits with 2 on them:"
        yield Items(unread)


def _with_coq(audit: Audit, packet: Packet) -> Iterator[Part]:
    yield Heading("With Coq", 2)
    statements = [name for name in packet.files if name.endswith("Statement.v")]
    yield (
        "Coq needs nothing of certify. To know what it proves, read the theorem `result` in a folder's "
        f"Result.v, and the definitions of its words in {listed(sorted(statements, key=len))}. The other "
        f"files in `{GENERAL_PROOFS}` are proofs, which Coq checks. docs/formal.md says what stays outside "
        "Coq. On Debian 12, install it, and then build any of the folders below in place of FOLDER:"
    )
    yield Command(f"sudo apt-get install {PACKAGES}")
    yield Command(contents.coq_command("FOLDER"))
    logic = listed([f"`{axiom.partition('.')[2]}`" for axiom in LOGIC])
    primitives = listed([f"`{module}`" for module in re.findall(r"[A-Z]\w+", PRIMITIVE.pattern)])
    yield (
        "A build can take several minutes. Its warning that `../general` is not a subdirectory is harmless. "
        "It must end without an error, by printing the theorem and the axioms that it assumes. A proof that "
        "was left unfinished would show among those. So see that there are none but these, from Coq's "
        f"standard library: {logic}, and the specification of the processor's arithmetic in {primitives}."
    )
    rows = [
        (f"`{contents.coq_folder_of(proof.file)}`", _claims_of(audit, proof))
        for proof in audit.proofs
        if proof.file in packet.in_coq
    ]
    yield Grid([("Folder", "Its certificate serves these claims"), *rows])


def _claims_of(audit: Audit, proof: Proof) -> str:
    served = (one for one in audit.findings if any(named.file == proof.file for named in one.certificates))
    return ", ".join(f"`{finding.id}`" for finding in served)


def _certificates(audit: Audit, packet: Packet | None) -> Iterator[Part]:
    if not audit.proofs:
        return
    premises = list(dict.fromkeys(premise for proof in audit.proofs for premise in proof.premises))
    yield Heading("What each certificate proves")
    yield (
        "Each entry gives a file with its SHA-256, and the statement that the Arb checker accepted. The step "
        "from a certificate's inequalities to its statement uses the written proofs that are numbered below."
    )
    for proof in audit.proofs:
        numbers = ", ".join(map(str, sorted(premises.index(one) + 1 for one in proof.premises)))
        paragraphs = [
            proof.statement,
            f"Written proofs: {numbers or 'none'}. It serves {_claims_of(audit, proof)}.",
            " ".join(other_checkers(proof, packet)),
        ]
        if packet and (result := packet.in_coq.get(proof.file)):
            paragraphs.append(f"In {contents.coq_folder_of(proof.file)}/Result.v: `{result.theorem}`")
        yield Entry(contents.path_of(proof) if packet else proof.file, proof.sha256, paragraphs)
    yield Heading("The written proofs that the verdicts rely on", 2)
    yield 'Where `certify formal` "discharges" one, Coq can prove the statement without assuming it.'
    yield from (f"{number}. {premise}." for number, premise in enumerate(premises, 1))


def other_checkers(proof: Proof, packet: Packet | None) -> list[str]:
    """What the standalone checker and Coq make of a certificate. In a packet, Coq's command is its own."""
    command = contents.coq_command(contents.coq_folder_of(proof.file)) if packet else ""
    return [STANDALONE.on_one(proof), COQ.on_one(proof, command)]
