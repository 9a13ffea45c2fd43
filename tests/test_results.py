"""What the API returns is fit for a notebook, a cache or another process."""

import pickle
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction

import pytest
from support import ROOT

import certify
from certify.reports import Guarantee
from certify.request import Capacities, Valuations
from certify.short_repr import short_repr

LONGEST_REPR = 1_000
CALLS = {
    "verify": lambda: certify.verify(["bundled:c2-mhr-9906", "bundled:mhr-sharp-upper", "missing"] * 5),
    "show": lambda: certify.show("bundled:c2-mhr-9906"),
    "prove": lambda: certify.prove("0.98", "2..12"),
    "prove blocks": lambda: certify.prove("0.98", rule="blocks"),
    "prove_two_unit": lambda: certify.prove_two_unit("0.995", "from-zero"),
    "sharp": lambda: certify.sharp("2..5", digits=40, table=True),
    "rerun": lambda: certify.rerun("2..30", intervals=5, solver="newton"),
    "price": lambda: certify.price(ROOT / "examples" / "workshop.toml", compare=True),
    "price a table": lambda: certify.price(ROOT / "examples" / "quotes.toml"),
    "audit": lambda: certify.audit("theorem-1"),
}


def parts(value):
    if is_dataclass(value):
        yield value
        value = tuple(getattr(value, field.name) for field in fields(value))
    if isinstance(value, tuple):
        for item in value[:20]:
            yield from parts(item)


@pytest.mark.parametrize("name", CALLS)
def test_a_result_pickles_and_has_a_short_repr(name):
    result = CALLS[name]()
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert repr(copy) == repr(result)
    assert repr(result).startswith(f"{type(result).__name__}(")
    assert {type(part).__name__ for part in parts(result) if len(repr(part)) > LONGEST_REPR} == set()


def test_errors_pickle():
    with pytest.raises(certify.InputError) as caught:
        certify.show("bundled:nothing")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_short_repr_says_what_it_leaves_out():
    @short_repr
    @dataclass
    class Result:
        bound: Fraction
        long: Fraction
        rows: tuple
        data: bytes

    result = Result(Fraction(1, 3), Fraction(10**5000 + 1, 4 * 10**5000), tuple(range(1234)), b"{}")
    assert (
        repr(result) == "Result(bound=Fraction(1, 3), long=<about 0.25>, rows=<1,234 items>, data=<2 bytes>)"
    )


def test_a_guarantee_is_against_inventory_based_prices_unless_it_says_otherwise():
    assert Guarantee(Fraction(1, 2), Capacities(2, None), Valuations(Fraction(1))).benchmark == "inventory"


def test_a_subpackage_does_not_hide_the_function_of_its_name():
    import certify.audit.findings

    assert all(callable(getattr(certify, name)) for name in certify.__all__ if name != "__version__")
