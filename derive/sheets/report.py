"""What `derive check` found, as a page: the writer's own formulas typeset, and each link marked."""

import os
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from pathlib import Path
from traceback import walk_tb

from derive.checking.report import Link, Notice, Report, other_formats, printable
from derive.errors import InputError
from derive.language import Detail, Reason
from derive.proof.verdict import Judgement, Verdict
from derive.runtime.faults import internal_error
from derive.runtime.output import write_atomically
from derive.sheets.writers.html import mark, page
from derive.sheets.writers.mathml import mathml

_STYLES = ("sheet.css", "report.css")
_EXPLAINED = (Verdict.REFUTED, Verdict.ROUNDING, Verdict.UNDECIDED, Verdict.UNREADABLE)
_LONGEST_FORMULA = 4000


def write_report(reports: Sequence[Report], path: str | os.PathLike[str], passed_over: Sequence[str] = ()) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(Reason("report_page.not_html", path=os.fspath(path)))
    remarks = [f'<p class="quiet">{_text(other_formats(passed_over))}</p>'] if passed_over else []
    body = "\n".join([*map(_article, reports), *remarks])
    write_atomically(path, page(str(Reason("report_page.title")), body, fragment=False, styles=_STYLES))


def report_html(report: Report) -> str:
    """One element, for a notebook."""
    return page("", _article(report), fragment=True, styles=_STYLES)


def _article(report: Report) -> str:
    parts = [f'<h1>{_text(report.path)}</h1>\n<p class="quiet">{_text(report.summary)}</p>', *_lines(report)]
    for file in report.included:
        if file.links or file.notices:
            origin = Reason("report_page.included_by", path=file.included_by)
            parts += [f'<h2>{_text(file.path)}</h2>\n<p class="quiet">{_text(origin)}</p>', *_lines(file)]
    return "\n".join(['<article class="report">', *parts, "</article>"])


def _lines(file: Report) -> list[str]:
    lines = (_line(number, list(links)) for number, links in groupby(file.links, key=lambda link: link.line))
    return [*map(_notice, file.notices), *lines]


def _notice(notice: Notice) -> str:
    return _numbered(notice.line, f'<p class="finding small warning">{_text(notice.reason)}</p>')


def _numbered(number: int, body: str) -> str:
    label = _text(Reason("report_page.line", number=number))
    return f'<div class="line"><span class="number quiet small">{label}</span><div>{body}</div></div>'


def _line(number: int, links: list[Link]) -> str:
    """The links of one line. Those of a chain stand together, so that each side is shown once."""
    chains: list[list[Link]] = []
    for link in links:
        if chains and chains[-1][-1].right == link.left:
            chains[-1].append(link)
        else:
            chains.append([link])
    return _numbered(number, "".join(map(_chain, chains)))


def _chain(links: list[Link]) -> str:
    sides = [_side(links[0].left, links[0].left_latex)]
    for link in links:
        sign = f'<span class="sign {_classes(link)}">{_text(link.sign)}{mark(link.verdict)}</span>'
        sides.append(f'<span class="link">{sign}{_side(link.right, link.right_latex)}</span>')
    return f'<div class="links">{"".join(sides)}</div>' + "".join(map(_finding, links))


def _side(text: str, latex: str) -> str:
    """A side that was not read is shown as it was written."""
    if latex and len(latex) <= _LONGEST_FORMULA:
        try:
            return f'<span title="{_text(text)}">{mathml(latex, display=True)}</span>'
        except Exception as error:  # The converter's errors share no base class, and the text will do as well.
            if not _is_from_converter(error):
                return f'<code title="{_text(internal_error(error))}">{_text(text[:_LONGEST_FORMULA])}</code>'
    return f"<code>{_text(text[:_LONGEST_FORMULA])}</code>"


def _is_from_converter(error: Exception) -> bool:
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_tb(error.__traceback__))
    return isinstance(error, RecursionError) or any(module.startswith("latex2mathml") for module in modules)


def _finding(link: Link) -> str:
    judgement = link.judgement
    is_explained = link.verdict in _EXPLAINED
    places = (f"{path}:{line}" for path, line in link.uses_elsewhere)
    notes = {
        Reason("report_page.at"): ", ".join(f"{name} = {value}" for name, value in judgement.witness.items()),
        Reason("report_page.sides"): str(Reason("report_page.both_sides", values=_unsaid_values(judgement))),
        Reason("report_page.hint"): judgement.hint,
        Reason("report_page.assumes"): "; ".join(judgement.assumes),
        Reason("report_page.uses"): ", ".join(map(str, link.uses)) if is_explained else "",
        Reason("report_page.uses_elsewhere"): ", ".join(places) if is_explained else "",
    }
    lines = [_text(judgement.message)] if is_explained and judgement.message else []
    lines += [f'<span class="quiet">{_text(label)}</span> {_text(note)}' for label, note in notes.items() if note]
    return f'<p class="finding small {_classes(link)}">{"<br>".join(lines)}</p>' if lines else ""


def _unsaid_values(judgement: Judgement) -> tuple[str, ...]:
    """The values of the sides, unless the reason gives one of them."""
    said = list(_formulas_in(judgement.reason or ""))
    return () if any(value in text for value in judgement.values for text in said) else judgement.values


def _formulas_in(detail: Detail) -> Iterator[str]:
    if isinstance(detail, Reason):
        yield from _formulas_in(tuple(value for _, value in detail.details))
    elif isinstance(detail, tuple):
        for part in detail:
            yield from _formulas_in(part)
    else:
        yield str(detail)


def _classes(link: Link) -> str:
    return f"{link.verdict} warning" if link.needs_attention else str(link.verdict)


def _text(text: str | Reason) -> str:
    return escape(printable(str(text)))
