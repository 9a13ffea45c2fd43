"""Runs the standalone checker's command line in this process."""

import pytest
from support import encode

from scripts import check_standalone as standalone


@pytest.fixture
def run(tmp_path, capsys):
    """Check a document, text or bytes, and return the exit code. `run.text` keeps the output as one line."""

    def check(content, *flags):
        path = tmp_path / "certificate.json"
        path.write_bytes(content.encode() if isinstance(content, str) else encode(content))
        code = standalone.main([*flags, str(path)])
        lines = "".join(capsys.readouterr()).splitlines()
        assert all(line.isprintable() and (len(line) <= 120 or len(line.split()) == 1) for line in lines)
        check.text = " ".join(line.strip() for line in lines).replace(f" {path}", "")
        return code

    return check
