from importlib import import_module
from pkgutil import resolve_name

import pytest

from certify import check
from certify.kinds import KINDS, kind_named


def test_the_table_has_the_kinds_of_the_checker():
    assert set(KINDS) == set(check.KINDS)
    assert kind_named(["system"]) is kind_named("other") is None


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_what_a_row_names_exists(kind):
    assert kind.outline is None or callable(resolve_name(kind.outline))
    assert kind.coq_writer is None or import_module(kind.coq_writer)
