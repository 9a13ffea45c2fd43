"""`certify formal`."""

from itertools import groupby

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.help import Command
from certify.cli.output import Output, progress_bar, report_json, say
from certify.commands.formal import DEFAULT_TIMEOUT, FormalResult, formal
from certify.errors import Exit
from certify.exact import exact_text
from certify.text.phrases import file_name, unbroken


@click.command("formal", cls=Command)
@click.argument("file")
@click.option("--out", metavar="DIR", required=True, help="Write the proof into this folder.")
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
@options.limits
@options.output
def command(
    file: str, out: str, target: str | None, timeout: str, jobs: int | None, output: Output, **limits: int
) -> Exit:
    """Have the Coq proof assistant prove a certificate's claim, so that no code of this project need be
    trusted. FILE is a path, or bundled:NAME. The folder that is written also builds without certify.

    Examples:
      certify formal bundled:mhr-9755 --out proof
      certify formal my-certificate.json --out proof --verbose
      certify formal bundled:mhr-sharp-upper --target 97.554% --out proof
    """
    with progress_bar("files") as progress:
        result = formal(
            file, out, target=target, timeout=timeout, jobs=jobs, limits=Limits(**limits), progress=progress
        )
    output.present(result, lambda: _json(result), lambda: _say_details(result))
    return result.exit_code


def _say_details(result: FormalResult) -> None:
    say(unbroken(f"{result.status.upper()} {file_name(result.report.path)}"))
    if not result:
        say(f"  {result.reason}")
    if result.share is not None:
        say(f"  The share is {exact_text(result.share)}, and the files *Statement.v define the terms.")
    if result.axioms:
        say("  The proof assumes only these axioms of Coq's standard library:")
    for module, axioms in groupby(result.axioms, lambda axiom: axiom.partition(".")[0]):
        say(f"    - {module}: {', '.join(axiom.partition('.')[2] for axiom in axioms)}")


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
