"""The list of builds in scripts/formal.py. Running the script needs Coq."""

from coq_support import document
from support import CERTIFICATES

from certify.commands.formal import why_coq_cannot_take
from scripts.formal import ONE_OF_EACH_KIND, OTHER_STORED


def kinds(names):
    documents = (document(CERTIFICATES / f"{name}.json") for name in names)
    return {(one["kind"], one.get("benchmark"), one.get("valuations") == "regular") for one in documents}


def test_it_builds_every_stored_certificate_that_coq_takes():
    taken = [path.stem for path in CERTIFICATES.glob("*.json") if why_coq_cannot_take(path) is None]
    assert sorted(case.name for case in (*ONE_OF_EACH_KIND, *OTHER_STORED)) == sorted(taken)
    assert kinds(case.name for case in ONE_OF_EACH_KIND) == kinds(taken)
