"""Says which checker did what. No sentence here credits a checker with a run that it did not make."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from certify.audit.evidence.values import Proof, Recheck
from certify.audit.findings import Audit, Finding
from certify.text.phrases import counted, listed, unbroken


@dataclass(frozen=True)
class Checker:
    """One of the two checkers that can repeat the Arb checker's work."""

    name: str  # as it begins a sentence
    option: str  # the option of `audit` that runs it
    recheck: Callable[[Proof], Recheck]
    limit: Callable[[Proof], str]  # how much of a certificate's statement it proves, if not all

    def ran(self, proofs: Sequence[Proof]) -> bool:
        return any(self.recheck(proof).status not in ("unsupported", "not run") for proof in proofs)

    def status(self, finding: Finding) -> str:
        """How a printed claim stands with this checker. The words are also the values in the JSON output."""
        checks = [self.recheck(proof) for proof in finding.certificates]
        taken = [check for check in checks if check.status != "unsupported"]
        if not taken:
            return "cannot check"
        if any(check.failed for check in taken):
            return "not accepted"
        falls_short = any(self.limit(proof) and not proof.is_counterexample for proof in finding.certificates)
        is_whole = len(taken) == len(checks) and not falls_short
        was_run = all(check.status == "accepted" for check in taken)
        return ("checked" if was_run else "can check") + ("" if is_whole else " in part")

    def tally(self, findings: Sequence[Finding]) -> str:
        """For example "can check 3, and 1 in part". It counts printed claims."""
        found = Counter(map(self.status, findings))
        parts = []
        for verb in "checked", "can check":
            whole, partly = found[verb], found[f"{verb} in part"]
            if counts := [f"{count}{how}" for count, how in ((whole, ""), (partly, " in part")) if count]:
                parts.append(f"{verb} {', and '.join(counts)}")
        if found["not accepted"]:
            parts.append(f"DID NOT ACCEPT {found['not accepted']}")
        return "; ".join(parts) or "none"

    def on_all(self, proofs: Sequence[Proof], offer: bool = True) -> str:
        """One sentence on certificates that have just been counted. With `offer`, it names the option."""
        found = Counter(self.recheck(proof).status for proof in proofs)

        def some(count: int) -> str:
            return f"{count} of them" if count < len(proofs) else "it" if count == 1 else "them all"

        if self.ran(proofs):
            failed = found["rejected"] + found["undecided"]
            unread = f", and cannot check {found['unsupported']}" if found["unsupported"] else ""
            if failed:
                return f"{self.name} ran, and did not accept {some(failed)}."
            return f"{self.name} ran and accepted {some(found['accepted'])}{unread}."
        if found["not run"]:
            how = f"with `{self.option}` it checks" if offer else "it can check"
            return f"{self.name} did not run; {how} {some(found['not run'])}."
        return f"{self.name} cannot check {'it' if len(proofs) == 1 else 'any of them'}."

    def on_one(self, proof: Proof, command: str = "") -> str:
        """One sentence on a certificate. `command` replaces the one that has this checker check it."""
        check = self.recheck(proof)
        if check.status == "unsupported":
            return f"{check.reason}."
        if check.failed:
            return f"{self.name} ran, and did not accept it: {check.reason.rstrip('.')}."
        limit = f" (only {self.limit(proof)})" if self.limit(proof) else ""
        what = (
            f"{self.name} ran and accepted it{limit}"
            if check.status == "accepted"
            else f"{self.name} can check it{limit}, but did not run"
        )
        command = command or check.command
        return f"{what}: `{command}`." if command else f"{what}."


STANDALONE = Checker("The standalone checker", "--standalone", attrgetter("standalone"), lambda proof: "")
COQ = Checker("Coq", "--coq", attrgetter("coq"), attrgetter("coq_limit"))
CHECKERS = STANDALONE, COQ


def objections(audit: Audit) -> Iterator[str]:
    """A sentence for each certificate that Arb accepted, and another checker did not."""
    for proof in audit.proofs:
        for checker in CHECKERS:
            if checker.recheck(proof).failed:
                yield f"{proof.file}: {checker.on_one(proof)}"


def on_claim(finding: Finding) -> str:
    """In one sentence, what checked a printed claim that has certificates, and what else could."""
    commands = [f"`{unbroken(proof.coq.command)}`" for proof in finding.certificates if proof.coq.command]
    how = f", with {listed(list(dict.fromkeys(commands)))}" if commands else ""
    standalone, coq = (_PREDICATES[checker.status(finding)] for checker in CHECKERS)
    checked = counted(len(finding.certificates), "certificate")
    return f"Arb checked {checked}. The standalone checker {standalone}. Coq {coq}{how}."


_PREDICATES = {
    "cannot check": "cannot check this claim",
    "not accepted": "did not accept this claim",
    "can check": "can check this claim",
    "can check in part": "can check a part of this claim",
    "checked": "checked this claim",
    "checked in part": "checked a part of this claim",
}
