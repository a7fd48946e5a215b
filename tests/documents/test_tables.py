"""The header, the rows and the cells of a table."""

import pytest

from derive import check
from derive.documents.blocks import Table
from derive.documents.document import Document
from derive.documents.opening import manuscript_of


def tables(text, path):
    found = [block for block in Document(manuscript_of(text, path)).blocks() if isinstance(block, Table)]
    for table in found:
        assert all(text[cell.start : cell.end] == cell.text for row in table.header + table.rows for cell in row)
    return found


def texts(rows):
    return [[cell.text for cell in row] for row in rows]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.md", "Data:\n\n| R | U |\n|---|--:|\n| 1 | $2$ |\n| 3 |   |\n\nSo | no"),
        ("a.txt", "R | U\n:-: | ---\n1 | $2$\n3 ||"),
        ("a.tex", r"\begin{tabular}{|l|p{2cm}|}\hline R & U \\\hline 1 & $2$ \\[2pt] 3 & \\\hline\end{tabular}"),
        ("a.tex", "\\begin{tabular}[t]{ll} R & U \\\\ \\hline % & \\\\\n 1 & $2$ \\tabularnewline 3 & \\end{tabular}"),
        (
            "a.tex",
            r"\begin{tabularx}{\textwidth}{@{}lX}\toprule R & U \\ \midrule 1 & $2$ \\ \addlinespace 3 & \\"
            r"\bottomrule\end{tabularx}",
        ),
        (
            "a.tex",
            r"\begin{longtable}{ll}\caption{Data}\\ R & U \\ \endfirsthead R & again \\ \endhead more & \\ \endfoot"
            r" 1 & $2$ \\ 3 & \end{longtable}",
        ),
    ],
)
def test_one_table_in_many_spellings(path, text):
    [table] = tables(text, path)
    assert (texts(table.header), texts(table.rows)) == ([["R", "U"]], [["1", "$2$"], ["3", ""]])


def test_cells_that_cover_several():
    text = r"""\begin{tabular}{lll}\toprule
        \multirow{2}{*}{f} & \multicolumn{2}{c}{$Z_{in}$} \\ \cmidrule(lr){2-3} & R & X \\ \midrule
        1 & 2 & 3 \end{tabular}"""
    [table] = tables(text, "a.tex")
    assert [(cell.text, cell.columns, cell.rows) for cell in table.header[0]] == [("f", 1, 2), ("$Z_{in}$", 2, 1)]
    assert (texts(table.header[1:]), texts(table.rows)) == ([["", "R", "X"]], [["1", "2", "3"]])


def test_marks_inside_a_cell_do_not_part_it():
    matrix = r"$\begin{pmatrix}1&2\\3&4\end{pmatrix}$"
    [table] = tables(rf"\begin{{tabular}}{{ll}} {matrix} & R\&D {{a\\b}} \end{{tabular}}", "a.tex")
    assert (table.header, texts(table.rows)) == ((), [[matrix, r"R\&D {a\\b}"]])
    [table] = tables("| $|z|$ | a \\| b | `x|y` |\n|-|-|-|\n| $5 | $6 | $2|a| + 1$ |", "a.md")
    assert texts(table.header + table.rows) == [["$|z|$", r"a \| b", "`x|y`"], ["$5", "$6", "$2|a| + 1$"]]


def test_a_table_in_a_cell_is_a_table_too():
    inner = r"\begin{tabular}{l} a \\ b \end{tabular}"
    found = tables(rf"\begin{{tabular}}{{ll}} {inner} & c \end{{tabular}}", "a.tex")
    assert [texts(table.rows) for table in found] == [[[inner, "c"]], [["a"], ["b"]]]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.md", "```\n| a |\n|---|\n```"),
        ("a.md", "| a | b |\n|---|\n"),
        ("a.md", "|x| = 2\n---\n"),
        ("a.tex", r"\begin{tabular}{l} never closed"),
        ("a.tex", r"\newcommand{\t}{\begin{tabular}{l} a \end{tabular}}"),
    ],
)
def test_what_is_no_table(path, text):
    assert tables(text, path) == []


def test_formulas_in_cells_are_judged():
    report = check("| a | b |\n|-|-|\n| $1 + 1 = 2$ | 2 * 2 = 5 |")
    assert report.summary == "1 proved, 1 refuted; 2 of 2 steps checked"
