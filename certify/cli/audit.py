"""`certify audit`: its options and its JSON. What needs NumPy is imported only when the command runs."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from certify.audit import audit
from certify.cli import options
from certify.cli.help import Command
from certify.cli.output import Output, progress_bar, say, warn
from certify.errors import Exit
from certify.exact import lower_text, upper_text

if TYPE_CHECKING:
    from certify.audit.evidence.values import Proof
    from certify.audit.findings import Audit, Finding, Row

JSON_PLACES = 15


@click.command("audit", cls=Command)
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option(
    "--export",
    metavar="DIR",
    help="Write a folder for a referee: the report, the manual, the certificates, the Coq proofs and the "
    "standalone checker.",
)
@click.option("--html", metavar="FILE", help="Write the report as one page.")
@click.option("--standalone", is_flag=True, help="Also run the standalone checker on the certificates.")
@click.option("--coq", is_flag=True, help="Also run Coq on the certificates. This takes minutes for each.")
@click.option(
    "--full",
    is_flag=True,
    help="Repeat the simulation of Table 2 a hundred times, and rerun Algorithm 1 at every capacity.",
)
@click.option(
    "--certificates", metavar="DIR", help="Take the certificates from here.  [default: the bundled ones]"
)
@options.jobs
@options.output
def command(ids: tuple[str, ...], output: Output, **request: Any) -> Exit:
    """Check every figure that the paper prints, and say whether its theorems stand.

    An ID chooses one printed claim, such as theorem-2.lower, or a group, such as table-2. The group project
    holds this project's own results. With no ID, --verbose lists them all.

    Examples:
      certify audit
      certify audit theorem-2 --verbose
      certify audit --export packet
    """
    with progress_bar("claims") as progress:
        result = audit(*ids, **request, progress=progress)
    for reason in result.undrawn:
        warn(reason)
    if result.strays:
        warn(f"the export folder holds other .json files, which verify will read too: {_few(result.strays)}")
    output.present(result, lambda: _json(result), lambda: _describe(result))
    return result.exit_code


def _few(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if names[3:] else "")


def _describe(result: "Audit") -> None:
    from certify.audit.report.summary import details

    say(*details(result))


def _json(result: "Audit") -> dict[str, object]:
    from certify.audit.report import conclusion

    known = [{"id": one.id, "title": one.title, "account": one.account} for one in result.discrepancies]
    return {
        "passed": bool(result),
        "full": result.full,
        "conclusion": conclusion.headline(result),
        "theorems": [standing._asdict() for standing in conclusion.standings(result)],
        "counts": result.counts,
        "discrepancies": known,
        "claims": list(map(_finding_json, result.claims)),
        "own_results": list(map(_finding_json, result.own_results)),
    }


def _finding_json(finding: "Finding") -> dict[str, object]:
    from certify.audit.report.checkers import COQ, STANDALONE

    return {
        **{key: getattr(finding, key) for key in ("id", "where", "says", "printed", "verdict", "ours")},
        "failed": finding.failed,
        "discrepancy": finding.discrepancy and finding.discrepancy.id,
        "rows": list(map(_row_json, finding.rows)),
        "notes": finding.notes,
        "certificates": list(map(_proof_json, finding.certificates)),
        "coq": COQ.status(finding),
        "standalone": STANDALONE.status(finding),
    }


def _proof_json(proof: "Proof") -> dict[str, object]:
    return {
        **{key: getattr(proof, key) for key in ("name", "sha256", "statement", "premises", "kind", "file")},
        "coq": {**asdict(proof.coq), "limit": proof.coq_limit},
        "standalone": {"status": proof.standalone.status, "reason": proof.standalone.reason},
    }


def _row_json(row: "Row") -> dict[str, object]:
    lower, upper = row.value.lower, row.value.upper
    return {
        **{key: getattr(row, key) for key in ("label", "printed", "form", "ours", "outcome")},
        "lower": None if lower is None else lower_text(lower, JSON_PLACES),
        "upper": None if upper is None else upper_text(upper, JSON_PLACES),
        "cell": row.cell and asdict(row.cell),
    }
