from dataclasses import dataclass
from json import loads

import pytest

from certify.cli import run


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return loads(self.out)

    @property
    def text(self):
        """The output as one line, so that a test does not depend on where it wraps."""
        return " ".join(self.out.split())


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    """Sweeps without an output keep their progress in the user's cache."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process: cli("verify", path)."""

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return call
