"""Runs mutmut on a copy of the checker, and fails if a mutant survives that has not been shown harmless."""

import ast
import json
import resource
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from collections.abc import Iterator
from difflib import ndiff
from functools import lru_cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
COPY = ROOT / "mutants"
CHECKER = "certify/check"
COPIED = ("certify", "certificates", "docs", "scripts", "tests")
BOOKKEEPING = "change only a message or the count of work"
MEMORY = 4 * 2**30  # a mutant may have lost a limit
SETTINGS = f"""
[tool.mutmut]
source_paths = ["certify"]
only_mutate = ["{CHECKER}/*"]
also_copy = ["certificates", "docs", "scripts"]
pytest_add_cli_args_test_selection = ["tests/check", "-m", "not subprocess"]
timeout_multiplier = 3.0
timeout_constant = 5.0
use_git_change_detection = false
"""
# Exit codes of a mutant's test run. Any other means that it timed out or crashed.
OUTCOMES = {None: "not run", 0: "survived", 1: "killed", 5: "survived", 33: "survived"}


class Undecorate(ast.NodeTransformer):
    """mutmut skips decorated functions. Caches go altogether, since their contents would hide a mutant.

    Docstrings go too, or mutmut would copy each one for every mutant of its function.
    """

    def visit_FunctionDef(self, node: ast.FunctionDef) -> list[ast.stmt]:
        if ast.get_docstring(node) and len(node.body) > 1:
            del node.body[0]
        decorators, node.decorator_list = list(map(ast.unparse, node.decorator_list)), []
        applied = (f"{node.name} = {one}({node.name})" for one in decorators if "cache" not in one)
        return [node, *ast.parse("\n".join(applied)).body]


class LaxZips(ast.NodeTransformer):
    def visit_keyword(self, node: ast.keyword) -> ast.AST | None:
        return None if node.arg == "strict" else self.generic_visit(node)


class Wordless(ast.NodeTransformer):
    def visit_Constant(self, node: ast.Constant) -> ast.Constant:
        is_sentence = isinstance(node.value, str) and len(node.value.split()) > 5
        return ast.Constant("") if is_sentence else node


SORTS = {"a zip that is not strict": LaxZips(), "other prose": Wordless()}


class Bookkeeping(ast.NodeTransformer):
    """Blanks what reaches only an error message or the count of work: neither can make a claim pass."""

    def __init__(self, functions: list[ast.FunctionDef]) -> None:
        self.parameters = {f.name: [a.arg for a in f.args.args if a.arg != "self"] for f in functions}

    def visit_Raise(self, node: ast.Raise) -> ast.Raise:
        if isinstance(node.exc, ast.Call):
            node.exc.args = []
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        is_bookkeeping = ast.unparse(node.targets[0]) in ("place", "at", "steps")
        return ast.Pass() if is_bookkeeping else self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        parameters = self.parameters.get(ast.unparse(node.func).rpartition(".")[2], [])
        blanked = {"place", "what", "steps", *["name"] * ("place" in parameters)}
        positions = {i for i, parameter in enumerate(parameters) if parameter in blanked}
        node.args = [argument for i, argument in enumerate(node.args) if i not in positions]
        return self.generic_visit(node)


def functions_in(path: Path) -> list[ast.FunctionDef]:
    return [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.FunctionDef)]


def make_copy() -> None:
    """Afresh, or mutmut would keep results from tests that have since changed."""
    shutil.rmtree(COPY, ignore_errors=True)
    for name in COPIED:
        shutil.copytree(ROOT / name, COPY / name, ignore=shutil.ignore_patterns("__pycache__"))
    (COPY / "tests/check/test_contracts.py").unlink()  # it reads the source, which mutmut rewrites
    (COPY / "pyproject.toml").write_text((ROOT / "pyproject.toml").read_text("utf-8") + SETTINGS, "utf-8")
    for path in (COPY / CHECKER).rglob("*.py"):
        path.write_text(ast.unparse(Undecorate().visit(ast.parse(path.read_bytes()))), "utf-8")


def body(function: ast.FunctionDef) -> list[str]:
    return [ast.unparse(function.args), *map(str.strip, ast.unparse(function).splitlines()[1:])]


@lru_cache(maxsize=8)  # an original is compared with each of its mutants in turn
def blanked(blank: ast.NodeTransformer, function: ast.FunctionDef) -> list[str]:
    return body(blank.visit(ast.parse(ast.unparse(function)).body[0]))


def hides(blank: ast.NodeTransformer, original: ast.FunctionDef, mutant: ast.FunctionDef) -> bool:
    return blanked(blank, original) == blanked(blank, mutant)


def change(original: ast.FunctionDef, mutant: ast.FunctionDef) -> str:
    """The changed line, or the name of a sort of change that needs one review for each function."""
    for sort, blank in SORTS.items():
        if hides(blank, original, mutant):
            return sort
    return " ".join(line[2:] for line in ndiff(body(original), body(mutant)) if line.startswith("+ "))


def records() -> list[Path]:
    """mutmut's files of results, one beside each mutated module."""
    return sorted((COPY / "mutants" / CHECKER).rglob("*.py.meta"))


def exit_codes(record: Path) -> dict[str, int | None]:
    codes: dict[str, int | None] = json.loads(record.read_bytes())["exit_code_by_key"]
    return codes


def descriptions() -> Iterator[tuple[str, str]]:
    """Yield each mutant's name, with its function and changed line, or with `BOOKKEEPING`."""
    blank = Bookkeeping([f for path in (ROOT / CHECKER).rglob("*.py") for f in functions_in(path)])
    for record in records():
        functions = {function.name: function for function in functions_in(record.with_suffix(""))}
        module = record.relative_to(COPY / "mutants" / CHECKER).as_posix().removesuffix(".py.meta")
        for key in exit_codes(record):
            name = key.rpartition(".")[2]
            pair = functions[f"{name.rpartition('_')[0]}_orig"], functions[name]
            where = name.removeprefix("x").partition("__mutmut")[0].replace("ǁ", ".")[1:]
            yield (
                key,
                BOOKKEEPING
                if hides(blank, *pair)
                else f"{module.replace('/', '.')}.{where}: {change(*pair)}",
            )


def run(names: list[str]) -> None:
    subprocess.run([sys.executable, "-m", "mutmut", "run", *sys.argv[1:], *names], cwd=COPY, check=True)


def harmless() -> dict[str, str]:
    """Return the reason for each description that needs no test."""
    reviewed = tomllib.loads((ROOT / "scripts" / "harmless_mutants.toml").read_text("utf-8"))
    return {BOOKKEEPING: BOOKKEEPING} | {
        one: reason for reason, mutants in reviewed.items() for one in mutants
    }


def report(mutants: dict[str, str]) -> int:
    """Print the survivors and the counts, and return the exit code."""
    reasons, codes = harmless(), {key: code for one in records() for key, code in exit_codes(one).items()}
    counts: Counter[str] = Counter()
    for key, description in mutants.items():
        outcome = reasons.get(description) or OUTCOMES.get(codes[key], "timed out or crashed")
        counts[outcome] += 1
        if outcome == "survived":
            print(f"SURVIVED {description}")
    print(*(f"{count:6,} {outcome}" for outcome, count in counts.most_common()), sep="\n")
    print(f"{counts.total():6,} mutants")
    return int(bool(counts["survived"] or counts["not run"] or not counts["killed"]))


def main() -> int:
    make_copy()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    run(["certify.check.lambert.*"])  # mutmut writes all the mutants only as it starts to run some
    mutants, reasons = dict(descriptions()), harmless()
    # A survivor runs every test that reaches it, so the harmless mutants would take most of the time.
    run([key for key, description in mutants.items() if description not in reasons])
    return report(mutants)


if __name__ == "__main__":
    sys.exit(main())
