"""Writes a `lower-bound` certificate for regular valuations, which is the paper's Theorem 1, as Coq text."""

from collections.abc import Sequence

from certify.check.claims import Claim
from certify.formal.development import PRECISIONS, Development, data_file, result_file
from certify.formal.writers.literals import integer, natural, rational, real

LITTLES_LAW = "Every policy's steady state obeys Little's law"
FINITELY_MANY_SITUATIONS = "Finitely many situations can match a policy's averages (Caratheodory's theorem)"
SEVERAL_CLASSES = (
    "Erlang's formula gives the service level of fixed prices, for any service times (Kaufman 1981)"
)
PREMISES = (LITTLES_LAW, FINITELY_MANY_SITUATIONS, SEVERAL_CLASSES)


def development(claim: Claim, precisions: Sequence[int] = PRECISIONS) -> Development:
    """Such a certificate holds no numbers but those of its claim."""
    # With two units alone the bound may exceed G(3), so that claim does not extend to larger capacities.
    is_single = claim.first == claim.last
    first = f"(Z.to_nat {integer(claim.first)})"
    hypotheses = f"({first} <= C)%nat -> " + f"(C <= {first})%nat -> " * is_single
    part = data_file(
        "The certificate's claim. The kernel compares its bound with G(C) at Qed.",
        "RegularStatement RegularCheck",
        precisions,
        f"Lemma checked : forall C, {hypotheses}regular_guarantee (Q2R {rational(claim.bound)}) C.\n"
        f"Proof. apply (regular_{'at' if is_single else 'from'} precisions). "
        "vm_cast_no_check (eq_refl true). Qed.\n",
    )
    bounded = "" if claim.last is None else f"(C <= {natural(claim.last)})%nat -> "
    theorem = (
        f"Theorem result : forall C, ({natural(claim.first)} <= C)%nat -> "
        f"{bounded}regular_guarantee {real(claim.bound)} C."
    )
    proof = "Part1.checked" if is_single or not bounded else "(fun C first _ => Part1.checked C first)"
    result = result_file(
        claim.bound, ["Part1"], f"{theorem}\nProof. exact {proof}. Qed.\n", ["Statement", "RegularStatement"]
    )
    return Development(theorem, {"Part1.v": part, "Result.v": result}, claim.bound, PREMISES)
