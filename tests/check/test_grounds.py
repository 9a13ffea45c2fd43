"""Each sort of certificate gives the written proofs that it relies on, and says whether Coq takes it."""

import json

import pytest
from flint import arb, fmpq
from support import DATA, changed, encode, examples_in

from certify.check import check
from certify.check.claims import Claim, statement
from certify.check.judge import Judge
from certify.check.system import format as system_format
from certify.check.system.statement import in_coq
from certify.check.verdict import DEFAULT_LIMITS
from certify.check.work import exact_service_steps, service_steps
from certify.search.blocks.plan import blocking_steps

SOME_LAWS = "for service times made of exponential stages, and policies with finitely many prices"


def accepted(folder, name):
    return (DATA / "conformance" / folder / "accept" / f"{name}.json").read_bytes()


@pytest.mark.parametrize(
    ("document", "proved_in_coq", "limit"),
    [
        (accepted("", "c2-to-5-chord"), 4, ""),
        (accepted("blocks", "other-valuations"), 5, ""),
        (accepted("dynamic", "one-capacity"), 4, SOME_LAWS),
        (accepted("dynamic", "tail"), 2, SOME_LAWS),
        (accepted("blocks-fixed-service", "three-capacities"), 0, ""),
        (accepted("blocks-fixed-service", "three-refuted"), 0, ""),
        (accepted("fixed-service", "example"), 0, ""),
        (examples_in("format-blocks.md")[-1], 2, ""),
        (examples_in("format.md")[1], 1, "for the upper bound on the ratio"),
        (examples_in("format-system.md")[0], 0, ""),
        (examples_in("two-unit.md")[0], 3, ""),
        (examples_in("two-unit.md")[1], 0, ""),
    ],
    ids=range(12),
)
def test_what_coq_discharges(document, proved_in_coq, limit):
    verdict = check(encode(document))
    assert verdict.in_coq is (proved_in_coq > 0)
    assert sum(premise.in_coq is True for premise in verdict.premise_details) == proved_in_coq
    for premise in verdict.premise_details:
        assert premise.coq_limit == (limit if premise.in_coq else "") and isinstance(premise.in_coq, bool)
        note = f"; `certify formal` discharges it {limit}".rstrip() if premise.in_coq else ""
        assert str(premise).startswith(f"{premise.text} (") and str(premise).endswith(
            f"{premise.reference}{note})"
        )
    assert verdict.headline.endswith(" revenue.")


@pytest.mark.parametrize(
    ("document", "pages"),
    [
        (accepted("blocks-fixed-service", "three-capacities"), "dynamic blocks blocks fixed-service"),
        (accepted("dynamic", "one-capacity"), "dynamic blocks blocks dynamic"),
        (accepted("dynamic", "tail"), "dynamic blocks"),
        (changed(json.loads(accepted("dynamic", "tail")), ("benchmark",), "fixed-service"), "dynamic blocks"),
    ],
    ids=range(4),
)
def test_the_premises_against_fully_dynamic_prices(document, pages):
    references = [premise.reference for premise in check(encode(document)).premise_details]
    assert references == [
        "Sevastyanov 1957",
        "proof of Lemma 8",
        *(f"docs/{one}.md" for one in pages.split()),
    ]


@pytest.mark.parametrize(
    ("document", "headline"),
    [
        (
            examples_in("format.md")[1],
            "One system, C = 2: the best fixed price earns 98.984341% to 99.152902% of the best "
            "inventory-based revenue.",
        ),
        (
            (DATA / "systems" / "fluid.json").read_bytes(),
            "One network: the best price lottery earns 69.19361% to 100% of the best fully dynamic revenue.",
        ),
        (
            (DATA / "systems" / "spare-parts.json").read_bytes(),
            "One system, exponential service times: the best fixed prices earn 98.1299% to 98.13% of the "
            "best dynamic revenue.",
        ),
        (
            examples_in("two-unit.md")[1],
            "One uniform system, C = 2: the geometric-mean price earns 99.5366% to 99.5367% of the best "
            "inventory-based revenue.",
        ),
    ],
    ids=range(4),
)
def test_the_headline_of_one_system(document, headline):
    assert check(encode(document)).headline == headline


VALUATION = "classes", 0, "valuation"
PARETO = {"family": "pareto", "low": "1", "scale": "1", "shape": "1/2"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, True),
        ({("static", "upper"): "2.361"}, False),
        ({("static", "load"): "14"}, True),
        ({VALUATION: PARETO, ("classes", 0, "service_rate"): "2", ("static", "load"): "6.9"}, True),
        ({VALUATION: PARETO, ("classes", 0, "service_rate"): "2", ("static", "load"): "7"}, False),
        ({VALUATION: {**PARETO, "shape": "1"}}, False),
        ({VALUATION: {"family": "logistic", "location": "1", "scale": "1"}}, False),
        ({("dynamic",): {"lower": "3", "upper": "3", "method": "fluid", "costs": ["0"]}}, False),
    ],
)
def test_which_systems_coq_takes(changes, expected):
    document = examples_in("format.md")[1]
    del document["format"]
    for path, value in changes.items():
        document = changed(document, path, value)
    assert in_coq(system_format.read(document, Judge(DEFAULT_LIMITS))) is expected


def test_the_steps_of_an_exact_service_level():
    assert exact_service_steps(5, fmpq(9, 2)) == 5 * (4 + 3)
    assert exact_service_steps(5, arb(9).sqrt()) == 5


def test_searches_plan_with_no_more_steps_than_a_check_counts():
    assert blocking_steps(10**4) == 110 <= service_steps(10**4)
    assert service_steps(10**6) == 50 + 1000 + 5000


@pytest.mark.parametrize(
    ("alpha", "words"),
    [
        (0, "any classes of customers with regular valuations, one fixed price for each class"),
        (1, "one class of customers with MHR valuations, one fixed price"),
        (
            2,
            "one class of customers with 2-strongly regular valuations (which include the uniform ones), "
            "one fixed price",
        ),
        (3, "one class of customers with 3-strongly regular valuations, one fixed price"),
    ],
)
def test_the_statement_of_a_guarantee(alpha, words):
    assert statement(Claim(fmpq(alpha), fmpq(1, 2), 2, 2)) == (
        f"For C = 2 and {words} earns at least 0.5 of the best inventory-based revenue."
    )
