"""What a checked lower-bound certificate takes from written proofs."""

from ..claims import OTHER_VALUATIONS, Claim


def premises(claim: Claim, rule: str, has_entries: bool, has_lines: bool) -> tuple[str, ...]:
    g_rises = "Lemma 6: G(C) increases from C = 3 on"
    if claim.alpha == 0:
        return ("Theorem 1: with regular valuations the ratio is at least G(C)", g_rises)
    used = {
        "Lemma 8 and the balance equations: the ratio is at least f_C(d) for some 0 < d < C": True,
        "Lemma 12: the bounds on f_C for small and for large d": has_entries,
        "Weak duality, and A_C increases: a feasible line bounds f_C from below": has_lines,
        "The chord rule (this project's, docs/proof.md; it rests on the convexity of Q_C, Harel 1990): "
        "a line that holds at both ends of a cell holds between them": has_lines and rule == "chord",
        f"Lemma 10: the ratio is at least G(C); {g_rises}": claim.last is None,
        OTHER_VALUATIONS: claim.alpha != 1,
    }
    return tuple(premise for premise, needed in used.items() if needed)
