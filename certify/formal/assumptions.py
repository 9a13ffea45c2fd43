"""Reads what `Print Assumptions` printed. `Admitted` compiles without complaint, and shows only here."""

import re

LOGIC = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)
PRIMITIVE = re.compile(r"(PrimInt63|Uint63|Sint63|PrimFloat|FloatAxioms)\.\w+")


def listed_in(output: str) -> tuple[str, ...]:
    """The name that opens each entry; a type runs on in indented lines. Any other line is kept whole."""
    _, _, listing = f"\n{output}".partition("\nAxioms:\n")
    entries = (line for line in listing.splitlines() if line and not line.startswith((" ", "COQC ")))
    return tuple(sorted(entry.partition(" :")[0] for entry in entries))


def is_standard(axiom: str) -> bool:
    return axiom in LOGIC or PRIMITIVE.fullmatch(axiom) is not None
