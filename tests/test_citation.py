from support import ROOT

import certify


def test_the_citation_names_this_version():
    assert f"version: {certify.__version__}" in (ROOT / "CITATION.cff").read_text("utf-8").splitlines()
