"""Whole documents: one sheet, or a booklet of them."""

from collections.abc import Sequence
from dataclasses import replace

from derive.language import Reason
from derive.model.judging.verification import Verification, verify
from derive.model.ledger import Ledger
from derive.model.values.data import Data, resolve
from derive.sheets.options import Options
from derive.sheets.outline import Page, Sheet
from derive.sheets.variants import draw_variants
from derive.sheets.worked import WorkedExample
from derive.sheets.writers.formats import Content, Writer
from derive.sheets.writers.html import HtmlWriter
from derive.sheets.writers.latex import LatexWriter


def latex(derivations: Sequence[Ledger], options: Options) -> str:
    return _document(derivations, LatexWriter(options))


def html(derivations: Sequence[Ledger], options: Options) -> str:
    return _document(derivations, HtmlWriter(options))


def _document(derivations: Sequence[Ledger], writer: Writer[Content]) -> Content:
    pages = [solution_page(d, writer) for d in derivations]
    return writer.document(pages, contents=len(pages) > 1)


def solution_page(d: Ledger, writer: Writer[Content]) -> Page:
    example = _example(d, resolve(d, writer.options.settings, writer.options.constants), writer)
    verification = example.check.added_to(verify(d))
    return _page(d, example.solution(verification), writer, verification)


def variant_pages(d: Ledger, writer: Writer[Content], count: int, seed: int) -> list[list[Page]]:
    """The problems of `count` students, and their solutions."""
    variants = draw_variants(d, count, seed, writer.options.settings, writer.options.constants)
    verification = verify(d)
    problems, solutions = [], []
    for number, data in enumerate(variants, 1):
        example, subtitle = _example(d, data, writer), (Reason("page.variant", number=number),)
        judged = example.check.added_to(verification)
        problems.append(_page(d, replace(example.problem(), subtitle=subtitle), writer, judged))
        solutions.append(_page(d, replace(example.solution(judged), subtitle=subtitle), writer, judged))
    return [problems, solutions]


def _example(d: Ledger, data: Data, writer: Writer[Content]) -> WorkedExample:
    return WorkedExample(d, data, writer.options.digits, writer.room)


def _page(d: Ledger, sheet: Sheet, writer: Writer[Content], verification: Verification) -> Page:
    return Page(d.title, sheet.title, d.topic.replace("-", " ").capitalize(), writer.sheet(sheet), verification)
