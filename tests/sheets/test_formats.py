"""A format is one writer and one row of the table."""

from derive.sheets.outline import Heading
from derive.sheets.writers.formats import WRITERS


class HeadingsWriter:
    room = 30.0

    def __init__(self, options):
        self.options = options

    def sheet(self, sheet):
        return ", ".join(str(block.text) for block in sheet.blocks if isinstance(block, Heading))

    def document(self, pages, *, contents):
        return "\n".join(f"{page.name}: {page.text}" for page in pages).encode("utf-16")


def test_a_new_row_is_written_and_offered(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(WRITERS, ".toc", HeadingsWriter)
    source = tmp_path / "mine.py"
    source.write_text(
        "from derive import derivation\n@derivation\ndef twice(d):\n    'Double x.'\n"
        "    d.result('y', 2 * d.given('x', '2'))\n"
    )
    assert cli("sheet", source, "-o", tmp_path / "mine.TOC")[0] == 0
    assert (tmp_path / "mine.TOC").read_text("utf-16") == "Twice: Problem, Data, Result"
    assert "name a .tex, .pdf, .html or .toc file" in cli("sheet", source, "-o", tmp_path / "mine.xyz")[1]
