"""`certify formal`."""

import textwrap
from itertools import groupby

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say
from certify.commands.formal import DEFAULT_TIMEOUT, FormalResult, formal
from certify.errors import Exit
from certify.exact import exact_text

WIDTH = 110
BY_HAND = "coq_makefile -f _CoqProject -o Makefile && make"


@click.command("formal")
@click.argument("file")
@click.option("--out", metavar="DIR", required=True, help="Write the Coq sources here, and build them.")
@click.option(
    "--target", metavar="X", help="The share that a counterexample refutes.  [default: just above its ratio]"
)
@click.option(
    "--timeout",
    metavar="SECONDS",
    default=str(DEFAULT_TIMEOUT),
    show_default=True,
    help="Stop Coq after this long.",
)
@options.jobs
@options.as_json
@options.limits
def command(
    file: str, out: str, target: str | None, timeout: str, jobs: int | None, as_json: bool, **limits: int
) -> Exit:
    """Have Coq prove a certificate's claim.

    FILE is a block certificate for MHR valuations, or a counterexample with exponential ones: a path, or
    bundled:NAME.
    """
    with progress_bar("files") as progress:
        result = formal(
            file, out, target=target, timeout=timeout, jobs=jobs, limits=Limits(**limits), progress=progress
        )
    if as_json:
        print_json(_json(result))
    elif result:
        _say_proved(result)
    else:
        say(f"{result.status.upper()} {result.report.path}: {result.reason}")
        if result.folder is not None:
            say(f"  The sources are in {result.folder}. To build them there:", f"    {BY_HAND}")
    return result.exit_code


def _say_proved(result: FormalResult) -> None:
    say(
        f"VERIFIED {result.report.path}",
        f"  Coq {result.coq_version} ({result.coqc}) accepted, in {result.folder}:",
        f"    {result.theorem}",
    )
    if result.share is not None:
        say(f"  The share is {exact_text(result.share)}, and Statement.v defines the terms.")
    say("  The proof assumes only these axioms of Coq's standard library:")
    for module, axioms in groupby(result.axioms, lambda axiom: axiom.partition(".")[0]):
        names = ", ".join(axiom.partition(".")[2] for axiom in axioms)
        say(*textwrap.wrap(f"{module}: {names}", WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 6))
    say("  Outside Coq, from written proofs:", *(f"    - {premise}" for premise in result.premises))


def _json(result: FormalResult) -> dict[str, object]:
    return {
        "verified": result.verified,
        "status": result.status,
        "reason": result.reason or None,
        "theorem": result.theorem,
        "share": None if result.share is None else exact_text(result.share),
        "premises": result.premises,
        "axioms": result.axioms,
        "coqc": None if result.coqc is None else str(result.coqc),
        "coq_version": result.coq_version,
        "folder": None if result.folder is None else str(result.folder),
        "certificate": report_json(result.report),
    }
