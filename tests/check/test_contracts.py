"""The checker can be read by itself: everything public has a contract, and what a contract cites exists."""

import ast
import re
from collections import defaultdict

import pytest
from support import ROOT

from certify.check import KINDS

CHECKER = ROOT / "certify" / "check"
TREES = {
    path.relative_to(CHECKER).as_posix(): ast.parse(path.read_bytes())
    for path in sorted(CHECKER.rglob("*.py"))
}
SECTION = re.compile(r'docs/([a-z-]+\.md), "([^"]+)"')
COQ_NAMES = re.compile(r"Coq: ((?:\w+\.\w+(?:, )?)*)")


def definitions(node):
    """The node, and the functions, classes and methods in it. Local functions are left out."""
    yield node
    if not isinstance(node, ast.FunctionDef):
        for child in node.body:
            if isinstance(child, ast.FunctionDef | ast.ClassDef):
                yield from definitions(child)


def prose(node):
    return " ".join((ast.get_docstring(node) or "").split())


DOCSTRINGS = [prose(node) for tree in TREES.values() for node in definitions(tree)]


def test_everything_public_has_a_docstring():
    named = (
        (file, getattr(node, "name", ""), node) for file, tree in TREES.items() for node in definitions(tree)
    )
    assert [(file, name) for file, name, node in named if not (name.startswith("_") or prose(node))] == []


def test_each_condition_says_what_it_raises_and_where_it_is_specified():
    conditions = [
        node
        for file, tree in TREES.items()
        for node in tree.body
        if file.endswith("conditions.py") and isinstance(node, ast.FunctionDef)
        if not node.name.startswith("_") and ast.unparse(node.returns) != "arb"
    ]
    assert len(conditions) > 40
    assert [
        one.name for one in conditions if not ("Raises" in prose(one) and SECTION.search(prose(one)))
    ] == []


def test_each_cited_section_exists():
    cited = {pair for text in DOCSTRINGS for pair in SECTION.findall(text)}
    assert len(cited) > 25
    for page, title in cited:
        assert f"# {title}\n" in (ROOT / "docs" / page).read_text("utf-8"), (page, title)


def test_each_cited_coq_lemma_is_in_its_file():
    proved = defaultdict(set)
    for path in (ROOT / "certify" / "formal" / "proofs").rglob("*.v"):
        proved[path.stem].update(
            re.findall(r"^ *(?:Theorem|Lemma|Corollary) (\w+)", path.read_text("utf-8"), re.M)
        )
    cited = [name for text in DOCSTRINGS for names in COQ_NAMES.findall(text) for name in names.split(", ")]
    assert len(cited) > 40
    assert [name for name in cited if name.partition(".")[2] not in proved[name.partition(".")[0]]] == []


@pytest.mark.parametrize("folder", ["", *(module[1:] for module in KINDS.values())])
def test_each_folder_opens_with_its_claim_and_names_every_file(folder):
    opening = ast.get_docstring(ast.parse((CHECKER / folder / "__init__.py").read_bytes()))
    assert "claim" in opening
    assert [
        path.name for path in (CHECKER / folder).glob("[a-z]*.py") if f"`{path.name}`" not in opening
    ] == []


def test_one_place_in_the_package_makes_a_verdict():
    sealing, making = [], []
    for path in sorted((ROOT / "certify").rglob("*.py")):
        text, name = path.read_text("utf-8"), path.relative_to(ROOT).as_posix()
        sealing += [name] * ("_SEAL" in text)
        calls = (
            (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Call))
            if "Verdict" in text
            else ()
        )
        making += [name for call in calls if re.search(r"\bVerdict\b", ast.unparse(call.func))]
    assert making == ["certify/check/__init__.py"]
    assert sealing == ["certify/check/__init__.py", "certify/check/verdict.py"]
