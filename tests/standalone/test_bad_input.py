"""The standalone checker refuses what is not a certificate, and never ends in a traceback."""

import json
from itertools import product

import pytest
from standalone.documents import (
    CLOSED_FORM,
    CLOSED_FORM_REFUTATION,
    DYNAMIC,
    FIXED,
    INVENTORY,
    PLAIN,
    REFUTATION,
    SYSTEM,
    TEXT,
    code_of,
    edited,
)
from support import (
    CERTIFICATES,
    changed,
    encode,
)

from scripts import check_standalone as standalone

BAD_NUMBERS = ["1\n", "١", "1e0", "+1", " 1", "1.", ".5", "1/0", "1/00", "1/-2", "1_0", "", "NaN", "\x1b[2J"]


BAD_TEXTS = {
    "nested": "[" * 100_000,
    "array": "[]",
    "binary": b"\xff\xfe\x00",
    "huge integer": TEXT.replace('"C": 2', '"C": ' + "9" * 100_000),
    "NaN": TEXT[:-1] + ', "provenance": {"x": NaN}}',
    "repeated key": TEXT[:-1] + ', "rule": "monotone"}',
    "missing key": TEXT.replace('"rule": "monotone", ', ""),
}


@pytest.mark.parametrize("text", BAD_TEXTS.values(), ids=BAD_TEXTS)
def test_bad_text(run, text):
    assert run(text) == 2


@pytest.mark.parametrize(
    "changes",
    [{"capacities.0.start": value} for value in [*BAD_NUMBERS, 1, None, "1" * 1001]]
    + [{"format": value} for value in (True, 1.0, "1", 2)]
    + [{"claim.from": value} for value in (True, 2.0, "2", None, 10**30)]
    + [{"kind": []}, {"valuations": "mhr\n"}, {"rule": "Chord"}, {"provenance": []}, {"\x1b\ud800": 1}]
    + [{"capacities.0.lines.0.s": None}, {"claim.provenance": {}}, {"claim.bound": "2", "rule": "x"}],
)
def test_bad_syntax(run, changes):
    assert run(edited(PLAIN, changes)) == 2


@pytest.mark.parametrize(
    "document", [PLAIN, SYSTEM, CLOSED_FORM, CLOSED_FORM_REFUTATION, INVENTORY, DYNAMIC, REFUTATION, FIXED]
)
def test_every_value_has_its_type_checked(document):
    def values(node, path=()):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node[:1]):
            yield (*path, key), value
            if isinstance(value, dict | list):
                yield from values(value, (*path, key))

    for (path, value), wrong in product(values(document), (True, 2.0, 2, "2", [], {})):
        if type(wrong) is not type(value) and (value, wrong) != (None, 2):
            assert code_of(changed(document, path, wrong)) == 2, (path, wrong)


def test_encodings_and_provenance(run):
    assert run(TEXT.encode("utf-16")) == 0
    assert run(PLAIN | {"provenance": {"long": "x" * 5000, "time": 1.5, "count": 10**30}}) == 0


def test_bad_arguments(tmp_path, capsys):
    for argv in (
        [],
        [str(tmp_path)],
        ["\x1b[2J\n"],
        ["\0"],
        ["/dev/zero"],
        ["x", "--\x1b"],
        ["--max-work=x"],
    ):
        assert standalone.main(argv) == 2
    assert standalone.main([str(tmp_path / "missing"), str(CERTIFICATES / "regular-15-19.json")]) == 2
    assert "".join(capsys.readouterr()).replace("\n", "").isprintable()


def test_internal_failure_is_exit_3(run, monkeypatch):
    monkeypatch.setattr(standalone, "check_entry", lambda *arguments: {}["bug"])
    assert run(PLAIN) == 3


def test_reads_tells_the_scope():
    system = json.loads((CERTIFICATES / "mhr-sharp-upper.json").read_bytes())
    assert all(standalone.reads(encode(each)) for each in (INVENTORY, DYNAMIC, REFUTATION, FIXED, system))
    assert not standalone.reads(encode(system | {"classes": system["classes"] * 2}))
    assert not standalone.reads((CERTIFICATES / "c2-uniform-any.json").read_bytes())
    assert not standalone.reads(b"[")
