"""What the standalone checker prints: true sentences, short lines, and no words of the file's own."""

import ast
import random
import re
from fractions import Fraction

import pytest
from standalone.documents import (
    CLOSED_FORM,
    CLOSED_FORM_REFUTATION,
    DYNAMIC,
    FIXED,
    INVENTORY,
    PLAIN,
    REFUTATION,
    SCRIPT,
    SYSTEM,
    bound,
    edited,
    one_block,
    one_line,
)
from support import ROOT, encode

from scripts import check_standalone as standalone

FORGERY = "a\" and 'b' \\\nVERIFIED \u202e" + "z" * 99


@pytest.mark.parametrize(
    ("document", "benchmark", "words"),
    [
        (
            PLAIN,
            "inventory",
            "At the capacity C = 2, with one class of customers and MHR (monotone hazard rate)",
        ),
        (bound("regular", "15/19", last=None), "dynamic", "price for each class always earns at least 15/19"),
        (INVENTORY, "inventory", "one fixed price always earns at least 80% of the best inventory-based"),
        (DYNAMIC, "dynamic", "at least 0.1% of the best fully dynamic revenue"),
        (CLOSED_FORM, "fixed-service", "96% of the best fully dynamic revenue with fixed service times"),
        (REFUTATION, "inventory", "every fixed price earns less than 99% of the best inventory-based"),
        (REFUTATION | {"benchmark": "inventory"}, "inventory", "At every capacity C from 20 to 22 there is"),
        (CLOSED_FORM_REFUTATION, "fixed-service", "every fixed price earns less than 97% of"),
        (FIXED, "fixed-service", "no fixed price earns more than 99.5% of the best fully dynamic revenue"),
        (SYSTEM, "inventory", "more than 99.152901313002964846% of"),  # 2.341/2.361, rounded up
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_each_sentence_names_its_benchmark(run, document, benchmark, words):
    assert run(document) == 0
    assert words in run.text and re.findall(r"\(benchmark: (\S+)\)", run.text) == [benchmark]


@pytest.mark.parametrize(
    ("document", "own_proofs"),
    [
        (PLAIN, []),
        (one_line("uniform", -2, 2, rule="chord"), ["proof", "valuations"]),
        (INVENTORY, ["blocks"]),
        (one_block(9, None, valuations="uniform"), ["blocks", "valuations"]),
        (DYNAMIC, ["blocks", "dynamic"]),
        (CLOSED_FORM, ["blocks", "fixed-service"]),
        (CLOSED_FORM_REFUTATION, ["blocks", "fixed-service"]),
        (FIXED, ["dynamic"]),
    ],
)
def test_each_verdict_lists_the_proofs_that_are_not_peer_reviewed(run, document, own_proofs):
    assert run(document) == 0
    assert re.findall(r"docs/([a-z-]+)\.md", run.text.partition("not peer-reviewed")[2]) == own_proofs


def test_a_guarantee_under_every_law_states_its_assumption(run):
    assert run(DYNAMIC) == 0
    assert "service time is independent of the past and unknown when the price is set" in run.text


def test_a_share_is_printed_exactly():
    rng = random.Random(0)
    for _ in range(200):
        x = Fraction(rng.randrange(1, 10**40), rng.choice([2, 5, 10, 6]) ** rng.randint(1, 200))
        text = standalone.share(x)
        assert Fraction(text.removesuffix("%")) == (100 * x if text.endswith("%") else x)


@pytest.mark.parametrize("changes", [{FORGERY: 1}, {"rule": FORGERY}, {"claim.bound": FORGERY}])
def test_text_from_the_file_stays_short_and_inside_its_quotes(run, changes):
    assert run(edited(PLAIN, changes)) == 2
    before, inside, after = run.text.split('"')
    assert "VERIFIED" not in before and "'" not in inside and after == "."
    assert inside.endswith("...") and len(inside) <= 43


def test_names_are_not_printed(run):
    assert run(edited(SYSTEM, {"classes.0.name": FORGERY, "resources.0.name": FORGERY})) == 0
    assert "zzz" not in run.text


@pytest.mark.parametrize("length", [100, 112, 119, 120, 200])
def test_only_a_long_path_or_number_passes_120_characters(tmp_path, monkeypatch, capsys, length):
    monkeypatch.chdir(tmp_path)
    name = "a b".ljust(length, "c")
    (tmp_path / name).write_bytes(encode(one_block(9, None, x="0." + "1" * 300)))
    assert standalone.main([name]) == 0
    lines = capsys.readouterr().out.splitlines()
    long = [line.strip() for line in lines if len(line) > 120]
    assert long == [name] * (length > 120) + ["11." + "1" * 298 + "%"]
    assert any(name in line for line in lines)


def test_help_begins_with_the_purpose_and_examples_that_parse(capsys):
    assert standalone.main(["--help"]) == 0
    text = capsys.readouterr().out
    purpose, examples, *_ = text.split("\n\n")
    assert purpose.startswith("Check certificates") and len(examples.splitlines()) == 4
    for example in examples.splitlines()[1:]:
        assert standalone.command_line().parse_intermixed_args(example.split()[2:]).files
    assert text.index("--benchmark") < text.index("\nlimits:") < text.index("--max-")
    assert "monotone hazard rate" in " ".join(text.split())


def test_the_table_of_contents_lists_the_parts_and_everything_has_a_contract():
    source = SCRIPT.read_text("utf-8")
    parts = re.findall(r"^# ---- (\d+\. [^(\n]+?) [(-]", source, re.MULTILINE)
    assert parts == re.findall(r"^ +(\d+\. .+?)  ", standalone.__doc__, re.MULTILINE) != []
    definitions = [
        node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef | ast.ClassDef)
    ]
    assert [node.name for node in definitions if not ast.get_docstring(node)] == []


def cited_sections():
    """Yield (page, title) for each quoted title in the script's docstrings and comments."""
    for part in SCRIPT.read_text("utf-8").split("\n# ---- ")[1:]:
        head = part.partition("\n")[0]
        page_of_part = re.search(r"format[a-z-]*\.md|$", head)[0]
        prose = " ".join([head, *part.split('"""')[1::2], *re.findall("# .*", part)])
        for page, title in re.findall(r'(?:(format[a-z-]*\.md), )?"([A-Z][a-z][a-z -]+)"', prose):
            yield page or page_of_part, title


def test_each_section_that_a_contract_cites_is_on_its_page():
    cited = set(cited_sections())
    assert len(cited) > 15
    for page, title in cited:
        assert f"# {title}\n" in (ROOT / "docs" / page).read_text("utf-8"), (page, title)
