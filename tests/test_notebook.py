import nbformat
import pytest
from nbclient import NotebookClient
from support import ROOT

import certify


@pytest.mark.subprocess
def test_the_example_notebook_runs_from_a_target_to_a_certificate_and_plots(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "target-to-certificate.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in data for data in shown) == 2
    assert "for C = 6 to 122" in shown[0]["text/html"]
    assert certify.verify(tmp_path / "results" / "mhr-98.json", at_least="0.98", capacity="123..")
