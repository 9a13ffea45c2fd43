import pytest
from coq_support import Coq


@pytest.fixture(scope="session")
def coq(tmp_path_factory):
    """For the files slow_*.py, which share the compiled general proof."""
    return Coq(tmp_path_factory.mktemp("coq"))
