from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).parents[2] / "docs" / "example.ipynb"


def test_the_example_notebook_displays_typeset_maths():
    notebook = NotebookClient(nbformat.read(NOTEBOOK, as_version=4), timeout=300).execute()
    sheet, value, own, report = (cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code")
    assert all(part in sheet["text/html"] for part in ("<mfrac", "<svg", "1.6487"))
    # π (3 MV/m)² (5 mm)² / (2 e η0) = 345.1257 kW
    assert value["text/latex"].startswith("$345.1257")
    assert all(part in own["text/html"] for part in ("<msqrt", "2.0193"))
    assert all(part in report["text/html"] for part in ("<msqrt", 'class="mark refuted"', "2.019"))
