"""Hands a certificate to the writer for its kind."""

from importlib import import_module

from flint import fmpq

from certify.check.judge import Judge
from certify.check.reader import load
from certify.check.verdict import DEFAULT_LIMITS, Limits, Malformed
from certify.formal.development import Draft, Unsupported
from certify.kinds import KINDS, kind_named


def prepare(data: bytes, target: fmpq | None = None, limits: Limits = DEFAULT_LIMITS) -> Draft:
    """Parse a certificate for Coq, without checking any of its inequalities.

    Raises `Unsupported` if Coq cannot take it, and the checker's `NotVerified` if it cannot be read.
    """
    document = load(data, limits)
    kind = kind_named(document.get("kind"))
    if kind is None:
        raise Malformed(f"kind: expected one of {', '.join(KINDS)}")
    if kind.coq_writer is None:
        raise Unsupported(
            f"Coq does not read the kind {kind.name}; `certify prove --rule blocks --out FILE` makes a "
            "guarantee that it can prove, and `certify sharp --capacity C --out DIR` a counterexample"
        )
    draft: Draft = import_module(kind.coq_writer).prepare(document, Judge(limits), target)
    return draft
