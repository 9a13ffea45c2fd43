"""The short text of `price`, and the flags that print more or less."""

import re
import subprocess
import sys
from fractions import Fraction

import pytest
from support import ROOT
from systems import pool

from certify import price
from certify.cli import price as command
from certify.pricing import CustomerClass, Exponential, System, Uniform, api

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
SCREEN = 24  # lines


def flat(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_command_prints_the_summary_and_verbose_adds_to_it(path, cli):
    result, short, verbose = price(path), cli("price", path), cli("price", path, "--verbose")
    assert short.out == f"{result}\n"
    assert verbose.out.startswith(short.out)
    assert all(premise in verbose.text for premise in result.report.premises)
    assert "Certified ratio: [" in verbose.out
    assert max(map(len, verbose.out.splitlines())) <= 120


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_figure_is_rounded_in_the_safe_direction(path):
    result = price(path)
    pattern = r"earns? at least (\S+) per .* at most (\S+)\. Keeping .*? most (\S+)% .*? least (\S+)%"
    earned, best, loss, kept = map(Fraction, re.search(pattern, flat(result)).groups())
    lower, upper = result.single_prices.revenue.lower, result.dynamic.revenue.upper
    for slack in 1 - earned / lower, best / upper - 1, lower / upper - kept / 100:
        assert 0 <= slack < 2e-6
    assert loss + kept == 100


def test_the_answer_is_on_the_first_screen_however_many_classes():
    lines = str(price(pool(5, *[(n, 1, Exponential(n)) for n in range(1, 31)]))).splitlines()
    assert lines[0].endswith("?")
    assert any("gives up at most" in line for line in lines[:SCREEN])
    assert "  and 22 more, which --verbose and --json list" in lines


def test_mhr_is_spelt_out_once():
    text = flat(price(pool(3, (9, 1, Exponential(1)))))
    assert text.count("monotone hazard rate") == 1
    assert text.index("monotone hazard rate (MHR)") < text.index("MHR")


def test_it_says_which_answers_rest_on_this_projects_arguments():
    one, two = (price(pool(3, *[(9, 1, Uniform(0, 1))] * count)) for count in (1, 2))
    assert "published results, but on no argument of this project's own" in flat(one)
    assert flat(one).count("this project's argument, not peer-reviewed") == len(one.guarantees)
    assert "an argument of this project's that is not peer-reviewed" in flat(two)
    assert "(checked by machine)" in flat(two)  # Theorem 1 is the paper's


def test_quiet_prints_nothing_and_still_writes(cli, tmp_path):
    outcome = cli("price", EXAMPLES[0], "--quiet", "--out", tmp_path / "system.json")
    assert (outcome.code, outcome.out, outcome.err) == (0, "", "")
    assert cli("verify", tmp_path / "system.json").code == 0


def test_a_name_stays_text_in_a_notebook():
    customers = CustomerClass("<img src=x> & $a$", arrival_rate=3, service_rate=1, valuation=Uniform(0, 1))
    page = price(System(capacity=2, classes=[customers]))._repr_html_()
    assert "<img" not in page
    assert "&lt;img" in page


def test_help_loads_no_numerical_library():
    program = "import sys; from certify.cli import run; run(['price', '--help']); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert out.index("Examples:") < out.index("--compare ") < out.index("Limits:") < out.index("--max-states")
    assert not {"numpy", "scipy", "matplotlib"} & set(out.split())
    assert command.DEFAULT_MAX_STATES == api.DEFAULT_MAX_STATES
