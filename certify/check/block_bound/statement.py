"""What a checked block certificate takes from written proofs."""

from ..claims import OTHER_VALUATIONS, Claim


def premises(claim: Claim, has_lines: bool) -> tuple[str, ...]:
    dynamic = claim.benchmark != "inventory"
    used = {
        "Lemma 8 and the balance equations: the ratio of revenues is at least that of throughputs": (
            not dynamic
        ),
        "Lemma 8's argument for any stationary policy, by Little's law: the ratio of revenues is at least "
        "that of throughputs (this project's, docs/dynamic.md; not peer-reviewed)": dynamic,
        "The block argument (this project's, docs/blocks.md; not peer-reviewed): static service improves "
        "with scale, and settles the low and the high range": True,
        "1/S is convex, so a line that holds at both ends of a cell holds between them": has_lines,
        "Non-negative costs that prove a line at a block's last capacity prove it at every smaller one": (
            has_lines and not dynamic
        ),
        "A sweep proves its line for every service law, if a buyer's service time is independent of the past "
        "and unknown when the price is set (docs/dynamic.md)": has_lines and claim.benchmark == "dynamic",
        "The closed form for fixed service (this project's, docs/fixed-service.md; not peer-reviewed)": (
            has_lines and claim.benchmark == "fixed-service"
        ),
        OTHER_VALUATIONS: claim.alpha != 1,
    }
    return tuple(premise for premise, needed in used.items() if needed)
