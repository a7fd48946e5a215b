"""What `derive check` found, as a page: the writer's own formulas typeset, and each link marked."""

import os
from collections.abc import Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from derive.checking.report import Link, Report
from derive.errors import InputError
from derive.proof.verdict import Verdict
from derive.runtime.output import write_atomically
from derive.sheets.writers.html import mark, page
from derive.sheets.writers.mathml import mathml

_STYLES = ("sheet.css", "report.css")
_EXPLAINED = (Verdict.REFUTED, Verdict.ROUNDING, Verdict.UNDECIDED, Verdict.UNREADABLE)
_LONGEST_FORMULA = 4000


def write_report(reports: Sequence[Report], path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"a report is an HTML page: name a .html file, not '{path}'")
    body = "\n".join(map(_article, reports))
    write_atomically(path, page("Check report", body, fragment=False, styles=_STYLES))


def report_html(report: Report) -> str:
    """One element, for a notebook."""
    return page("", _article(report), fragment=True, styles=_STYLES)


def _article(report: Report) -> str:
    lines = (_line(number, list(links)) for number, links in groupby(report.links, key=lambda link: link.line))
    heading = f'<h1>{_text(report.path)}</h1>\n<p class="quiet">{_text(report.summary)}</p>'
    return "\n".join(['<article class="report">', heading, *lines, "</article>"])


def _line(number: int, links: list[Link]) -> str:
    """The links of one line. Those of a chain stand together, so that each side is shown once."""
    chains: list[list[Link]] = []
    for link in links:
        if chains and chains[-1][-1].right == link.left:
            chains[-1].append(link)
        else:
            chains.append([link])
    body = "".join(map(_chain, chains))
    return f'<div class="line"><span class="number quiet small">line {number}</span><div>{body}</div></div>'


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
        except Exception:  # The converter's errors share no base class, and the text will do as well.
            pass
    return f"<code>{_text(text[:_LONGEST_FORMULA])}</code>"


def _finding(link: Link) -> str:
    judgement = link.judgement
    is_explained = link.verdict in _EXPLAINED
    notes = {
        "At": ", ".join(f"{name} = {value}" for name, value in judgement.witness.items()),
        "The sides are": " and ".join(judgement.values),
        "Hint": judgement.hint,
        "Assumes": "; ".join(judgement.assumes),
        "Uses line": ", ".join(map(str, link.uses)) if is_explained else "",
    }
    if any(value in judgement.message for value in judgement.values):
        del notes["The sides are"]
    lines = [_text(judgement.message)] if is_explained and judgement.message else []
    lines += [f'<span class="quiet">{label}:</span> {_text(note)}' for label, note in notes.items() if note]
    return f'<p class="finding small {_classes(link)}">{"<br>".join(lines)}</p>' if lines else ""


def _classes(link: Link) -> str:
    return f"{link.verdict} warning" if link.needs_attention else str(link.verdict)


def _text(text: str) -> str:
    return escape("".join(each if each.isprintable() else " " for each in text))
