"""Every numerical claim of Elmachtoub and Shi (arXiv:2302.11723), and where its evidence is found.

This project's own results are judged in the same way, and listed apart.
"""

from certify.audit.claims import PrintedClaim
from certify.audit.ledger import of_examples, of_project, of_tables, of_theorems


def _place(claim: PrintedClaim) -> tuple[int, str]:
    kind, _, number = claim.id.partition(".")[0].partition("-")
    return ("theorem", "proposition", "lemma", "g", "table", "example").index(kind), number


LEDGER = tuple(sorted((*of_theorems.claims(), *of_tables.claims(), *of_examples.claims()), key=_place))
OWN_RESULTS = tuple(of_project.claims())
