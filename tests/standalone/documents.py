"""Small certificates of each kind for the tests of the standalone checker, and ways to check them."""

import json
from argparse import Namespace
from fractions import Fraction

import pytest
from support import DATA, ROOT, TINY, changed, encode, examples_in

from scripts import check_standalone as standalone

SCRIPT = ROOT / "scripts" / "check_standalone.py"
HUGE = "1" + "0" * 900
ALPHAS = [Fraction(alpha) for alpha in ("1/100", "1/2", "0.999999", "1", "2", "7/2", "10")]
EITHER_SIDE = pytest.mark.parametrize(("offset", "code"), [(TINY, 0), (-TINY, 1)], ids=["holds", "fails"])


def limits(**changes):
    defaults = {f"max_{name.replace('-', '_')}": value for name, value in standalone.LIMITS.items()}
    return Namespace(**defaults | changes)


def code_of(document, **changes):
    return standalone.check(encode(document), limits(**changes))[0]


def reason_of(document, **changes):
    return standalone.check(encode(document), limits(**changes))[1]


def edited(document, changes):
    """Return a copy with new values at paths such as "blocks.0.start"."""
    for path, value in changes.items():
        document = changed(document, [int(key) if key.isdigit() else key for key in path.split(".")], value)
    return document


def stored(name):
    return json.loads((DATA / f"{name}.json").read_bytes())


SYSTEM = {
    "format": 1,
    "kind": "system",
    "resources": [{"name": "units", "capacity": 2}],
    "classes": [
        {
            "name": "customers",
            "arrival_rate": "14",
            "service_rate": "1",
            "uses": [1],
            "valuation": {"family": "exponential", "mean": "1"},
        }
    ],
    "static": {"lower": "2.339", "upper": "2.341", "rates": ["1.85"], "load": "1.85"},
    "dynamic": {
        "lower": "2.361",
        "upper": "2.363",
        "method": "one-class",
        "rates": ["2.361", "1.581"],
        "costs": ["0.781", "1.181"],
    },
}


def bound(valuations="mhr", x="1/2", first=2, last=2, entries=(), rule="chord"):
    return {
        "format": 1,
        "kind": "lower-bound",
        "valuations": valuations,
        "rule": rule,
        "claim": {"bound": x, "from": first, "to": last},
        "capacities": list(entries),
    }


def one_line(valuations, a, b, s=None, ends=("2",), x="1/100", start="1", rule="monotone"):
    """A claim so weak that, by default, only the line and the domains decide the verdict."""
    line = {"a": str(a), "b": str(b), "ends": list(ends)} | ({"s": [str(v) for v in s]} if s else {})
    return bound(valuations, x, entries=[{"C": 2, "bound": x, "start": start, "lines": [line]}], rule=rule)


PLAIN = one_line("mhr", -2, 1)
TEXT = json.dumps(PLAIN)


INVENTORY, DYNAMIC_LINE, REFUTATION = examples_in("format-blocks.md")
(FIXED,) = examples_in("format-fixed-service.md")
CLOSED_FORM = stored("conformance/blocks-fixed-service/accept/three-capacities")
CLOSED_FORM_REFUTATION = stored("conformance/blocks-fixed-service/accept/three-refuted")
LINE = ("blocks", 0, "lines", 0)
STAGES = (*LINE, "stages")


def one_block(first, last, lines=(), x="1/1000", start="1", valuations="mhr", benchmark="inventory"):
    """By default the claim is so weak that only the lines decide the verdict."""
    capacities = {"from": first, "to": last}
    return INVENTORY | {
        "valuations": valuations,
        "benchmark": benchmark,
        "claim": {"bound": str(x), **capacities},
        "blocks": [{**capacities, "start": str(start), "lines": list(lines)}],
    }


def line(b, g, steps=0, end="1.1"):
    return {"b": str(b), "g": str(g), "steps": steps, "end": str(end)}


def stage(length=1, steps=1, rho=1, kappa=2, eta=0):
    return {"length": str(length), "steps": steps, "rho": str(rho), "kappa": str(kappa), "eta": str(eta)}


DYNAMIC = one_block(3, 3, [DYNAMIC_LINE | {"g": "2"}], benchmark="dynamic")
