import runpy
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "docs" / "microwave" / "transformer_tables.py"


def test_the_page_is_current():
    script = runpy.run_path(str(SCRIPT))
    page = script["page"]()
    assert page == script["PAGE"].read_text(encoding="utf-8"), f"run {SCRIPT.name}"
    # A separate mpmath program found these counts.
    assert "0 of the 40 binomial rows" in page
    assert "26 of the 48 Chebyshev rows" in page
