"""The report's first page: whether the theorems stand, what differs, what checked what, and how to check."""

from collections.abc import Iterator

from certify.audit.findings import Audit, Finding
from certify.audit.report import conclusion, contents
from certify.audit.report.checkers import CHECKERS, objections
from certify.audit.report.contents import CHECKER, CHECKER_LIST, MANIFEST, Packet, coq_command
from certify.audit.report.parts import Command, Grid, Heading, Items, Part, Strong
from certify.text.phrases import counted
from certify.version import __version__

AUTHORSHIP = (
    "This project's code, proofs and pages, and the words of this report, were written by a language model. "
    "No person has reviewed them."
)
MAIN_CLAIM = "theorem-2.lower"
MAIN_GATES = "--at-least 0.9755 --capacity 2.."


def first_page(audit: Audit, packet: Packet | None) -> Iterator[Part]:
    yield (
        f"{conclusion.PAPER} study a seller who rents out C identical units. The seller earns most by "
        "changing the price as the units become busy. They ask what share of that best revenue one fixed "
        f"price is sure to earn. The program certify {__version__} checked the numbers that they print, and "
        "wrote this report. The report's section on words and symbols defines its terms."
    )
    yield Strong(AUTHORSHIP)
    yield from _theorems(audit)
    yield from _differences(audit)
    yield from _what_checked_what(audit)
    yield Heading("How to check it again in five minutes")
    yield from _quick_check(audit, packet) if packet else _without_a_packet()


def _theorems(audit: Audit) -> Iterator[Part]:
    yield Heading("Do the paper's theorems stand?")
    yield Strong(conclusion.headline(audit))
    if standings := conclusion.standings(audit):
        rows = [(one.theorem, one.status, one.subject) for one in standings]
        doubted = [one.status == conclusion.UNCONFIRMED for one in standings]
        yield Grid([("Theorem", "Finding", "What it says"), *rows], doubted)
        yield conclusion.meanings(audit)
    yield from objections(audit)


def _differences(audit: Audit) -> Iterator[Part]:
    yield Heading("What differs")
    if audit.failures:
        yield Strong(f"These failed unexpectedly: {', '.join(f'`{one.id}`' for one in audit.failures)}.")
    if audit.discrepancies:
        yield conclusion.differences(audit)
        yield Items([f"{discrepancy.title}." for discrepancy in audit.discrepancies])
    elif not audit.failures:
        yield "Every claim that was audited agrees with our figures."


def _what_checked_what(audit: Audit) -> Iterator[Part]:
    yield Heading("What was checked by what")
    yield (
        "A certificate is a file of exact numbers from which a checker proves a bound. Our main checker uses "
        "the library Arb, and a standalone one shares no code with it. Both prove a certificate's "
        "inequalities, and rely on written proofs for the rest. The proof assistant Coq can check the "
        'argument too, taking the model\'s formulas as given. The table counts claims. "Can check" means '
        'that the checker did not run for this report, and "in part" that it covers only one side of a bound '
        "or a narrower model. Claims that are only computed, such as simulations, have no certificate."
    )
    groups: dict[str, list[Finding]] = {}
    for finding in audit.findings:
        groups.setdefault(_group(finding), []).append(finding)
    rows = []
    for name, findings in groups.items():
        in_arb = sum(bool(finding.certificates) for finding in findings)
        computed = sum(bool(finding.rows) and not finding.certificates for finding in findings)
        standalone, coq = (checker.tally(findings) for checker in CHECKERS)
        arb = f"checked {in_arb}" if in_arb else "none"
        rows.append((name, str(len(findings)), coq, arb, standalone, str(computed)))
    yield Grid([("Subject", "Claims", "Coq", "Arb", "Standalone checker", "Only computed"), *rows])
    if proofs := audit.proofs:
        checked = f"Arb ran and accepted {counted(len(proofs), 'certificate')}."
        yield " ".join([checked, *(checker.on_all(proofs, offer=False) for checker in CHECKERS)])


def _group(finding: Finding) -> str:
    if finding.is_own:
        return "This project's results"
    kind, _, number = finding.id.partition(".")[0].partition("-")
    if kind != "theorem":
        return "The rest of the paper"
    return f"Theorem {number}" if int(number) <= 3 else "Theorems 4 to 6"


def _quick_check(audit: Audit, packet: Packet) -> Iterator[Part]:
    main = next((one.certificates for one in audit.claims if one.id == MAIN_CLAIM and not one.failed), ())
    read = contents.read_by_standalone(audit)
    words = "In this folder, see that no file has changed."
    commands = [f"sha256sum --quiet --check {MANIFEST}"]
    if main:
        commands.append(f"python3 -I -S {CHECKER} {contents.path_of(main[0])} {MAIN_GATES}")
    if read:
        what = f"{'Theorem 2, and then ' if main else ''}every certificate that it reads"
        words += f" Then have the standalone checker, which needs only Python 3.11, check {what}."
        words += " It must print VERIFIED for each, and exit with 0."
        commands.append(f"xargs python3 -I -S {CHECKER} < {CHECKER_LIST}")
    yield from (words, *map(Command, commands))
    if in_coq := [proof.file for proof in (*main, *audit.proofs) if proof.file in packet.in_coq]:
        what = "Theorem 2's guarantee" if main and main[0].file == in_coq[0] else f"the claim of {in_coq[0]}"
        yield (
            f"With Coq and a few more minutes, this proves {what}, and prints it with its axioms. "
            f"{contents.GUIDE} has the commands for everything else."
        )
        yield Command(coq_command(contents.coq_folder_of(in_coq[0])))


def _without_a_packet() -> Iterator[Part]:
    yield (
        "With certify installed, this command repeats the audit. It writes a folder with this report, the "
        "pages under docs/ that it cites, the certificates, their Coq proofs and the standalone checker."
    )
    yield Command("certify audit --export packet")
