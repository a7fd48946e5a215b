"""Which files a LaTeX document includes, which it may not, and what is said of those."""

import os
import posixpath
from pathlib import Path

import pytest

from derive import check
from derive.documents.blocks import Formula, Gap, Inclusion
from derive.documents.document import Document
from derive.documents.opening import manuscript_of
from derive.documents.sources import folder_of


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """The document of a main file in `book/`, which is the working folder, among these other files."""
    (tmp_path / "book").mkdir()
    monkeypatch.chdir(tmp_path / "book")

    def document(main, files=(), root=None):
        for name, content in {"main.tex": main, **dict(files)}.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return Document(manuscript_of(main, "main.tex", folder_of("main.tex", root)))

    return document


def formulas(document):
    found = (block for block in document.blocks() if isinstance(block, Formula))
    return " ".join("".join(token.text for token in each.statements[0].sides[0]) for each in found)


def gaps(document):
    return [(*gap.command, str(gap.reason)) for gap in document.manuscript.gaps]


@pytest.mark.parametrize(
    "command",
    [
        r"\input{d/f}",
        r"\input{d/f.tex}",
        r"\input { d/f }",
        r"\input d/f ",
        r"\input d/f.tex\relax",
        r'\input{"d/f"}',
        r"\input{./d/../d/f}",
        r"\def\dir{d}\input{\dir/f}",
        r"\include{d/f}",
        r"\subfile{d/f}",
        r"\import{d/}{f}",
        r"\subimport*{d}{f.tex}",
        r"\InputIfFileExists{d/f}{}{$no$}",
    ],
)
def test_each_command_puts_the_file_in_its_place(opened, command):
    document = opened(f"$a$ {command} $c$", {"d/f.tex": "$b$ % no line end"})
    assert (formulas(document), gaps(document)) == ("a b c", [])
    assert [block.path for block in document.blocks() if isinstance(block, Inclusion)] == ["d/f.tex"]


@pytest.mark.parametrize(
    "text",
    [
        r"% \input{f}",
        r"\verb|\input{f}|",
        r"\lstinline|\input{f}| \lstinline{\input{f}}",
        r"\begin{verbatim}\input{f}\end{verbatim}",
        r"\iffalse \input{f} \fi",
        r"\newcommand{\load}{\input{f}}",
        r"\def\load#1.{\input{#1}}",
        r"\newenvironment{e}[1]{\input{f}}{\input{f}}",
        r"\end{document} \input{f}",
        r"\\input f \inputencoding{f} \includegraphics{f} \string\input{f}",
    ],
)
def test_what_includes_nothing(opened, text):
    document = opened(text, {"f.tex": "$b$"})
    assert (document.text, gaps(document)) == (text, [])


@pytest.mark.parametrize(
    ("main", "files", "expected"),
    [
        (r"\input{f}", {"f": "$no$", "f.tex": "$a$"}, "a"),
        (r"\input{f.dat}", {"f.dat": "$a$"}, "a"),
        (r"\input{d/f}", {"d/f.tex": r"\input{g}", "g.tex": "$a$", "d/g.tex": "$no$"}, "a"),
        (r"\input{d/f}", {"d/f.tex": r"\input{g}", "d/g.tex": "$a$"}, "a"),
        (r"\import{d}{f} \input{g}", {"d/f.tex": r"\input{g}", "g.tex": "$b$", "d/g.tex": "$a$"}, "a b"),
        (r"\import{d}{f}", {"d/f.tex": r"\subimport{e}{g}", "d/e/g.tex": "$a$", "e/g.tex": "$no$"}, "a"),
        (r"\import{d}{f}", {"d/f.tex": r"\import{e}{g}", "d/e/g.tex": "$no$", "e/g.tex": "$a$"}, "a"),
        (r"\input{f}\input{f}", {"f.tex": "$a$"}, "a a"),
        (r"\input{f} $c$", {"f.tex": "$a$ \\endinput $b$\n$no$ \\input{lost}"}, "a b c"),
        (r"\input{f}", {"f.tex": "\\ifdefined\\x\\endinput\\fi\n% \\endinput\n$a$"}, "a"),
        (r"\input{f} $b$", {"f.tex": r"$a$ \iffalse $no$"}, "a b"),
        (r"\subfile{f} $b$", {"f.tex": r"$no$ \input{lost} \begin{document} $a$ \end{document} $no$"}, "a b"),
        (r"\input{f} $b$", {"f.tex": r"\documentclass{standalone} \begin{document} $a$ \end{document}"}, "a b"),
        (r"\input{f} $no$ \input{lost}", {"f.tex": r"$a$ \end{document}"}, "a"),
        (r"\InputIfFileExists{f}{$a$}{$no$} $c$", {"f.tex": "$b$"}, "a b c"),
        (r"\InputIfFileExists{lost}{$no$}{\input{f}} $b$", {"f.tex": "$a$"}, "a b"),
        (r"$\input{f}$", {"f.tex": "% made\n% by a script\n42\n"}, "42"),
        (r"\input{f} $\x$ \def\x{b} $\x$", {"f.tex": r"\newcommand{\x}{a}"}, "a b"),
        (r"\usepackage[o]{amsmath, mine} $\x$", {"mine.sty": r"\hsize = 3cm $no$ \def\x{a} \def\x{\x@i}"}, "a"),
        (r"\usepackage{p} $\x$", {"p.sty": r"\RequirePackage{q}", "q.sty": r"\RequirePackage{p}\def\x{a}"}, "a"),
        (r"\input{f} \input{g}", {"f.tex": "$µ$ résumé".encode("cp1252"), "g.tex": "$ж$".encode("utf-16")}, "μ ж"),
    ],
)
def test_as_tex_does(opened, main, files, expected):
    document = opened(main, files)
    assert (formulas(document), gaps(document)) == (expected, [])


def test_includeonly_leaves_a_gap_that_needs_no_notice(opened):
    main = r"\includeonly{b, c}\include{a}\include{b}\input{a}"
    document = opened(main, {"a.tex": "$a$", "b.tex": "$b$"})
    first, *_ = document.contents(*document.sections(0, 1))
    assert (formulas(document), type(first)) == ("b a", Gap)
    assert check(main, path="main.tex").notices == ()


def test_places_in_and_after_an_included_file(opened):
    document = opened("$a$\n  \\input{f} $d$\n$e$", {"f.tex": "\r\n\r\n $b$\r\n$c$\r\n"})
    assert [document.place(block.start) for block in document.blocks() if isinstance(block, Formula)] == [
        ("main.tex", 1, 2),
        ("f.tex", 3, 3),
        ("f.tex", 4, 2),
        ("main.tex", 2, 14),
        ("main.tex", 3, 2),
    ]


@pytest.mark.parametrize(
    ("files", "place", "words"),
    [
        ({}, ("main.tex", 2, 3), "'f' was not read: there is no such file"),
        ({"f/inner.tex": ""}, ("main.tex", 2, 3), "no such file"),
        ({"f.tex": b"\0\1\0\0\2\3"}, ("main.tex", 2, 3), "not a text file"),
        ({"f.tex": "\n\n\\input{main}"}, ("f.tex", 3, 1), "includes itself, by way of main.tex, f.tex"),
        ({"f.tex": r"\input{../book/f}"}, ("f.tex", 1, 1), "includes itself"),
        ({"f.tex": "\\input{" + "x" * 4000 + "}"}, ("f.tex", 1, 1), "no such file"),
        ({"f.tex": r"\input{1}"} | {f"{n}.tex": rf"\input{{{n + 1}}}" for n in range(60)}, ("39.tex", 1, 1), "40 deep"),
    ],
)
def test_a_file_that_is_not_read_costs_only_itself(opened, files, place, words):
    document = opened("$a$\n  \\input{f} $b$", files)
    [(*command, message)] = gaps(document)
    assert (formulas(document), tuple(command)) == ("a b", place)
    assert words in message


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_opened(opened):
    os.mkfifo("f.tex")
    assert "no such file" in gaps(opened(r"\input{f}"))[0][-1]


@pytest.mark.parametrize(
    "command",
    [
        r"\input{../secret}",
        r"\input{../book2/secret}",
        r"\input{TOP/secret}",
        r"\input{link}",
        r"\input{up/secret}",
        r"\import{../}{secret}",
        r"\InputIfFileExists{../secret}{}{}",
        r"\usepackage{../secret} $\x$",
    ],
)
def test_the_folder_is_left_only_within_a_wider_root(opened, tmp_path, command):
    files = {"../secret.tex": "$hidden$", "../book2/secret.tex": "$hidden$", "../secret.sty": r"\def\x{hidden}"}
    Path("link.tex").symlink_to("../secret.tex")
    Path("up").symlink_to("..")
    command = command.replace("TOP", str(tmp_path))
    confined = opened(command, files)
    assert "hidden" not in confined.text
    assert ["--root" in gap[-1] for gap in gaps(confined)] == [True]
    assert formulas(opened(command, root="..")) == "hidden"


def test_a_notice_does_not_tell_whether_a_file_outside_exists(opened):
    before = gaps(opened(r"\input{../secret}"))
    assert gaps(opened(r"\input{../secret}", {"../secret.tex": ""})) == before


@pytest.mark.parametrize(("leaf", "limit"), [("", "at most 2000 times"), ("x" * 3_000_000, "at most 20 MB")], ids=len)
def test_files_that_double_at_each_level_are_stopped(opened, leaf, limit):
    files = {f"{n}.tex": rf"\input{{{n + 1}}}" * 2 for n in range(30)} | {"30.tex": leaf}
    opened("", files)
    manuscript = manuscript_of(r"\input{0} $a$", "main.tex", folder_of("main.tex"))
    assert limit in str(manuscript.gaps[0].reason)
    assert manuscript.text.endswith("$a$") and len(manuscript.text) < 20_000_000


def test_files_may_come_from_elsewhere_than_the_disk():
    texts = {"/open/main.tex": b"", "/open/f.tex": b"$a$"}

    class Buffers:
        resolve = staticmethod(posixpath.normpath)
        is_file = texts.__contains__
        read = texts.__getitem__

    folder = folder_of("/open/main.tex", sources=Buffers())
    assert formulas(Document(manuscript_of(r"\input{f}", "/open/main.tex", folder))) == "a"
