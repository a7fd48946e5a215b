"""Whole documents: one sheet, or a booklet of them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from derive.errors import InputError
from derive.model.judging.verification import verify
from derive.model.ledger import Ledger
from derive.model.values.data import Data, resolve
from derive.sheets.options import Options
from derive.sheets.outline import Page, Sheet
from derive.sheets.variants import draw_variants
from derive.sheets.worked import WorkedExample
from derive.sheets.writers.html import HtmlWriter
from derive.sheets.writers.latex import LatexWriter
from derive.sheets.writers.pdf import compile_pdf, find_engine

Writer = LatexWriter | HtmlWriter


def latex(derivations: Sequence[Ledger], options: Options) -> str:
    return _document(derivations, LatexWriter(options))


def html(derivations: Sequence[Ledger], options: Options) -> str:
    return _document(derivations, HtmlWriter(options))


def _document(derivations: Sequence[Ledger], writer: Writer) -> str:
    pages = [solution_page(d, writer) for d in derivations]
    return writer.document(pages, contents=len(pages) > 1)


def solution_page(d: Ledger, writer: Writer) -> Page:
    example = _example(d, resolve(d, writer.options.settings, writer.options.constants), writer)
    verification = verify(d)
    return _page(d, example.solution(verification), writer, verification.ok)


def variant_pages(d: Ledger, writer: Writer, count: int, seed: int) -> list[list[Page]]:
    """The problems of `count` students, and their solutions."""
    variants = draw_variants(d, count, seed, writer.options.settings, writer.options.constants)
    verification = verify(d)
    problems, solutions = [], []
    for number, data in enumerate(variants, 1):
        example, subtitle = _example(d, data, writer), (f"Variant {number}",)
        problems.append(_page(d, replace(example.problem(), subtitle=subtitle), writer, True))
        solutions.append(_page(d, replace(example.solution(verification), subtitle=subtitle), writer, verification.ok))
    return [problems, solutions]


def writer_for(path: Path, options: Options) -> Writer:
    """The writer of the kind of file that `path` names. What would fail after all the work fails here."""
    kind = path.suffix.lower()
    if kind not in (".tex", ".pdf", ".html", ".htm"):
        raise InputError(f"cannot tell what to write to '{path}': name a .tex, .pdf or .html file")
    if not path.parent.is_dir():
        raise InputError(f"cannot write '{path}': there is no folder '{path.parent}'")
    if kind == ".pdf":
        if options.fragment:
            raise InputError("a fragment is a .tex or an .html file, not a PDF")
        find_engine()
    return LatexWriter(options) if kind in (".tex", ".pdf") else HtmlWriter(options)


def file_content(path: Path, document: str) -> str | bytes:
    return compile_pdf(document) if path.suffix.lower() == ".pdf" else document


def _example(d: Ledger, data: Data, writer: Writer) -> WorkedExample:
    return WorkedExample(d, data, writer.options.digits, writer.room)


def _page(d: Ledger, sheet: Sheet, writer: Writer, ok: bool) -> Page:
    return Page(d.title, sheet.title, d.topic.replace("-", " ").capitalize(), writer.sheet(sheet), ok)
