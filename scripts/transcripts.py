"""Runs the commands that the README and the docs show, to compare or rewrite the output beside them.

A transcript is a fenced block marked `console`. A line that starts with "$ " is a command, and the lines
after it are what it prints. All the commands of a page run in order, in one shell and an empty copy of the
checkout. A block that follows the comment <!-- slow --> needs Coq or takes a minute or more.

    python -m scripts.transcripts [--slow] [--rewrite] [PAGE]...
"""

import difflib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import click

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^(?P<slow><!-- slow -->\n)?```console\n(?P<body>.*?)^```$", re.MULTILINE | re.DOTALL)
END_OF_OUTPUT = "\x1e"
PAGES = [
    page
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
    if BLOCK.search(page.read_text("utf-8"))
]


def replayed(page: str, slow: bool = False) -> str:
    """Return the page with the real output of its commands. Slow blocks are run only if `slow` is true."""

    def commands(block: re.Match[str]) -> list[str]:
        is_run = slow or not block["slow"]
        return re.findall(r"^\$ (.*)", block["body"], re.MULTILINE) if is_run else []

    outputs = iter(_outputs([command for block in BLOCK.finditer(page) for command in commands(block)]))

    def rewritten(block: re.Match[str]) -> str:
        body = "".join(f"$ {command}\n{next(outputs)}" for command in commands(block))
        return f"{block['slow'] or ''}```console\n{body or block['body']}```"

    return BLOCK.sub(rewritten, page)


def _outputs(commands: list[str]) -> list[str]:
    # Each command leaves its exit code in $? for the next one, as it does at a prompt.
    script = f'\ncode=$?; printf "{END_OF_OUTPUT}"; (exit $code)\n'.join(commands)
    with TemporaryDirectory() as folder:
        _imitate_checkout(Path(folder))
        environment = {**os.environ, "PYTHONPATH": str(ROOT), "XDG_CACHE_HOME": f"{folder}/.cache"}
        shell = subprocess.run(
            ["sh", "-c", script],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
    return shell.stdout.split(END_OF_OUTPUT)


def _imitate_checkout(folder: Path) -> None:
    """Here scripts/certify and .venv/bin/python run this Python, so that nothing is installed."""
    for name in ("certificates", "examples", "scripts/check_standalone.py"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).symlink_to(ROOT / name)
    for name, arguments in (("scripts/certify", "-m certify"), (".venv/bin/python", "")):
        program = folder / name
        program.parent.mkdir(parents=True, exist_ok=True)
        program.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n', "utf-8")
        program.chmod(0o755)


@click.command()
@click.argument("pages", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--slow", is_flag=True, help="Also run the slow blocks.")
@click.option("--rewrite", is_flag=True, help="Put the real output into the pages.")
def main(pages: tuple[Path, ...], slow: bool, rewrite: bool) -> None:
    """Print where each page differs from the real output. Exits 1 if one does and is not rewritten."""
    differs = False
    for path in pages or PAGES:
        shown = path.read_text("utf-8")
        real = replayed(shown, slow)
        differs |= real != shown
        for line in difflib.unified_diff(
            shown.splitlines(), real.splitlines(), path.name, "real", lineterm=""
        ):
            click.echo(line)
        if rewrite:
            path.write_text(real, "utf-8")
    raise SystemExit(differs and not rewrite)


if __name__ == "__main__":
    main()
