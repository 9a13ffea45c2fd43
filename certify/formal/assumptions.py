"""Reads what Coq's `Print Assumptions` printed. An unfinished proof compiles, and shows only there."""

import re

LOGIC = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)
PRIMITIVE = re.compile(r"(PrimInt63|Uint63|Sint63|PrimFloat|FloatAxioms)\.\w+")
HEADING = re.compile(r"^(?:Axioms:|Closed under the global context)$", re.MULTILINE)


def count_listings(output: str) -> int:
    return len(HEADING.findall(output))


def listed_in(output: str) -> tuple[str, ...]:
    """Return the name of each assumption in any listing.

    An entry is `name : type`, and its type runs on in indented lines. A line of any other form is returned
    whole, so that it cannot pass for a standard axiom.
    """
    lines = (line for listing in HEADING.split(output)[1:] for line in listing.splitlines())
    return tuple(sorted({line.partition(" :")[0] for line in lines if line and not line.startswith(" ")}))


def is_standard(axiom: str) -> bool:
    return axiom in LOGIC or PRIMITIVE.fullmatch(axiom) is not None


def uses_floats(axioms: tuple[str, ...]) -> bool:
    return any(axiom.startswith("FloatAxioms.") for axiom in axioms)
