"""Every format gives the same kinds of block, each with its place in a file."""

import json
import pickle

import pytest

from derive.documents.blocks import ITEM, PROBLEM, Formula, Heading, Item, Problem, Prose
from derive.documents.document import RECALL, Document
from derive.documents.opening import manuscript_of

MARKDOWN = """# Lines

Problem 12. Find it.

We have $a = 2$ here.

## Solution

- $$b = 3$$
"""
LATEX = r"""\section[short]{Lines}
% \section{Not this} $c = 4$
\begin{problem} Find it.

We have $a = 2$ here.
\end{problem}
\subsection*{Solution}
\begin{itemize}\item \[b = 3\]\end{itemize}
"""
CELLS = [{"cell_type": "markdown", "source": MARKDOWN.splitlines(True)}, {"cell_type": "code", "source": "c = 4"}]
NOTEBOOK = json.dumps({"cells": CELLS}, indent=1)


def read(text, path="a.md"):
    return Document(manuscript_of(text, path))


def contents(document):
    return [block for section in document.sections(0, len(document.text)) for block in document.contents(section)]


def described(document, block):
    match block:
        case Heading():
            return block.level, block.title
        case Formula():
            return f"${document.quote(block.start, block.end)}$"
        case Prose():
            return block.text.removeprefix(". ").removesuffix(r" \end{problem}")
    return type(block)


FILES = {"a.md": MARKDOWN, "a.txt": MARKDOWN, "a.tex": LATEX, "a.ipynb": NOTEBOOK, "latex": LATEX, "other": MARKDOWN}


@pytest.mark.parametrize("path", FILES)
def test_the_same_blocks_in_every_format(path):
    document = read(FILES[path].encode(), path)
    assert [described(document, block) for block in document.blocks()] == [
        (1, "Lines"),
        Problem,
        "Find it.",
        "We have",
        "$a = 2$",
        "here.",
        (2, "Solution"),
        Item,
        "$b = 3$",
    ]


@pytest.mark.parametrize("path", FILES)
def test_a_place_is_the_line_of_the_file(path):
    document = read(FILES[path], path)
    place = document.place(document.text.index("a = 2"))
    assert "a = 2" in FILES[path].splitlines()[place.line - 1]
    assert (place.file, place.column) == (path, 10)


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("# A\n\n## Solution\n\n### Step 2\n\n## Example 2", [1, 2]),
        ("Title\n=====\n\nPart\n----", [1, 2]),
        ("1. a\n2. b\n- c", [ITEM, ITEM]),
        ("Problem 1\n\n1. a\n2. b\n\nZadanie nr\n\nЗадача № 3", [PROBLEM, PROBLEM]),
        ("```\n# A\n```\n<!--\nProblem 1\n-->", []),
        ("\\section{A}\\chapter{B}\\exo \\item \\subsection{Final answer}", [1, 0, PROBLEM, ITEM]),
    ],
)
def test_what_ends_a_section_a_problem_or_an_item(text, levels):
    assert [block.level for block in contents(read(text, "any")) if not isinstance(block, Formula)] == levels


def test_problems_have_their_numbers():
    blocks = read("**Exercise 12** Go.\n\n3.4. Find the load.\n\nAufgabe 2.10").blocks()
    assert [block.number for block in blocks if isinstance(block, Problem)] == ["12", "3.4", "2.10"]


def test_an_indented_line_is_code_only_in_markdown():
    assert [len(contents(read("So\n\n    a = 2\n", path))) for path in ("a.md", "a.txt")] == [0, 1]


def test_sections_come_with_those_near_them_and_those_that_they_lie_in():
    text = "# A\n\n## B\n\n# C\n\n## D\n\n## Near" + "\n" * (RECALL + 1) + "## E\n\n## F\n"
    sections = read(text).sections(text.index("## E"), text.index("## F"))
    assert [text[each.start : each.end].strip() for each in sections] == ["", "# C", "## Near", "## E"]


def test_a_formula_is_split_into_chains_with_its_macros_expanded():
    [formula] = contents(read(r"\def\two{2} \[ a = \two \approx b \Rightarrow c = 1, 3 \]", "a.tex"))
    first, second, _ = formula.statements
    assert [[token.text for token in side] for side in first.sides] == [["a"], ["2"], ["b"]]
    assert [sign.text for sign in first.signs] == ["=", "≈"]
    assert (second.arrow, [value[0].text for value in second.listed]) == ("⇒", ["3"])


def test_prices_are_no_formula():
    assert contents(read("It costs $5 or $6.")) == []


def test_a_formula_that_cannot_be_split_keeps_its_signs():
    document = read(r"\def\f{\f} $\f = 1 \approx 2$", "a.tex")
    [formula] = contents(document)
    assert "without end" in str(formula.error)
    assert [sign[0] for sign in document.claim_signs(formula)] == ["=", r"\approx"]


def test_only_the_formulas_of_a_section_that_is_asked_for_are_tokenised(monkeypatch):
    split = []
    monkeypatch.setattr("derive.documents.document.split_chains", lambda tokens: split.append(tokens[0].text) or [])
    document = read("# A\n\n$a = 1$\n\n# B\n\n$b = 2$\n")
    list(document.contents(document.sections(0, len(document.text))[-1]))
    assert split == ["b"]


@pytest.mark.parametrize("path", FILES)
def test_a_document_can_be_sent_to_a_worker(path):
    document = read(FILES[path], path)
    assert list(pickle.loads(pickle.dumps(document)).blocks()) == list(document.blocks())
