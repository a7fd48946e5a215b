"""A sheet as one HTML page that needs no script and no network."""

import re
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from itertools import groupby

from derive.language import Reason
from derive.proof.verdict import Verdict
from derive.sheets.maths.amounts import with_comma
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.maths.widths import BREAK, width
from derive.sheets.options import Options
from derive.sheets.outline import (
    MARKS,
    Block,
    Body,
    Chain,
    Heading,
    Item,
    LongAnswer,
    Page,
    Paragraph,
    Picture,
    Remark,
    Row,
    Sheet,
    Table,
)
from derive.sheets.writers.mathml import mathml

# Whatever a page came to hold, the browser would run no script and fetch nothing.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:"
_CONTENTS = Reason("page.contents")
_LONGEST_HEAD = 7.5
# A browser would break the line between a formula and the mark that follows it.
_PUNCTUATED = re.compile(r"<math(?:(?!</math>).)*</math>(?:[.,;:?!)]+|\xa0–)")


def page(title: str | Reason, body: str, *, fragment: bool, styles: Sequence[str] = ("sheet.css",)) -> str:
    """A whole document, or with `fragment` one element whose styles touch nothing around it."""
    css = "".join(files(__package__).joinpath(name).read_text(encoding="utf-8") for name in styles)
    # A notebook's MathJax would take the dollars in a user's text for formulas.
    content = f'<div class="derive tex2jax_ignore mathjax_ignore">\n{body}\n</div>\n'
    if fragment:
        return f"<style>\n{css}</style>\n{content}"
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title>\n<style>\n@page {{ margin: 22mm; }}\nbody {{ margin: 0; }}\n{css}</style>\n"
        f"{_font()}</head>\n<body>\n{content}</body>\n</html>\n"
    )


def _font() -> str:
    """Few phones have a font whose brackets and roots can grow, so the page brings one."""
    data = b64encode(files(__package__).joinpath("font", "derive-math.woff").read_bytes()).decode()
    return f'<style>@font-face {{ font-family: "Derive Math"; src: url(data:font/woff;base64,{data}); }}</style>\n'


def mark(verdict: Verdict) -> str:
    tick = "✓ " if verdict in (Verdict.PROVED, Verdict.CONFIRMED) else ""
    return f'<span class="mark {verdict}">{tick}{_text(MARKS[verdict])}</span>'


def _text(words: str | Reason) -> str:
    return escape(str(words))


class HtmlWriter:
    room = 27.0

    def __init__(self, options: Options) -> None:
        self.options = options

    def sheet(self, sheet: Sheet) -> str:
        subtitle = [f'<p class="small quiet">{self._prose(sheet.subtitle)}</p>'] if sheet.subtitle else []
        return "\n".join([*subtitle, *map(self._block, sheet.blocks)])

    def document(self, pages: Sequence[Page], *, contents: bool) -> str:
        texts = [self._contents(pages)] if contents else []
        for number, each in enumerate(pages, 1):
            title = f"{number}&ensp;" * contents + self._prose(each.title)
            anchor = f' id="sheet-{number}"' * contents
            texts.append(f"<article{anchor}>\n<h1>{title}</h1>\n{each.text}\n</article>")
        name = pages[0].name if len(pages) == 1 else Reason("page.booklet")
        return page(name, "\n".join(texts), fragment=self.options.fragment)

    def _contents(self, pages: Sequence[Page]) -> str:
        texts = ["<nav>", f"<h1>{_text(_CONTENTS)}</h1>"]
        for part, members in groupby(enumerate(pages, 1), key=lambda numbered: numbered[1].part):
            entries = (
                f'<li value="{n}"><a href="#sheet-{n}">{self._prose(each.title)}</a></li>' for n, each in members
            )
            texts += [f"<h2>{escape(part)}</h2>" * bool(part), "<ol>", *entries, "</ol>"]
        return "\n".join([*texts, "</nav>"])

    def _block(self, block: Block) -> str:
        match block:
            case Heading(heading):
                return f"<h2>{_text(heading)}</h2>"
            case Paragraph(prose):
                return f"<p>{self._prose(prose)}</p>"
            case Item(label, reason, body, verdict):
                text = (mark(verdict) if verdict else "") + self._prose(reason) + "".join(map(self._part, body))
                return f'<div class="item"><span class="label">{label}</span><div>{text}</div></div>'
            case Table():
                return self._table(block)
            case Picture(caption=caption, figure=figure, label=name):
                from derive.sheets.figures.output import as_svg

                text = f'<figcaption class="small"><b>{_text(name)}</b> {self._prose(caption)}</figcaption>'
                return f"<figure>\n{as_svg(figure, self.options.decimal_comma)}{text}\n</figure>"

    def _math(self, latex: str, **style: bool) -> str:
        return mathml(with_comma(latex) if self.options.decimal_comma else latex, **style)

    def _prose(self, prose: Prose) -> str:
        text = "".join(self._inline(part.latex) if isinstance(part, Math) else _text(part) for part in prose)
        return _PUNCTUATED.sub(r'<span class="whole">\g<0></span>', text)

    def _inline(self, latex: str) -> str:
        return "<wbr>".join(self._math(piece, continues=at > 0) for at, piece in enumerate(latex.split(BREAK)))

    def _part(self, part: Body) -> str:
        match part:
            case Remark(text):
                return f'\n<p class="small">{self._prose(text)}</p>'
            case LongAnswer(latex):
                return f'\n<div class="long">{self._inline(latex)}</div>'
            case Chain(head, links):
                # The browser breaks the lines, so that they suit a phone as well as paper.
                rest = "".join(self._link(link, True) for link in links)
                if width(head) > _LONGEST_HEAD:
                    return f'\n<div class="chain"><span class="links">{self._link(head, False)}{rest}</span></div>'
                return f'\n<div class="chain">{self._math(head, display=True)}<span class="links">{rest}</span></div>'

    def _link(self, link: str, continues: bool) -> str:
        pieces = (
            self._math(piece, display=True, continues=continues or at > 0) for at, piece in enumerate(link.split(BREAK))
        )
        return f'<span class="link">{"".join(pieces)}</span>'

    def _table(self, table: Table) -> str:
        header = "".join(f"<th>{_text(text)}</th>" for text in table.header)
        body = "\n".join([f"<tr>{header}</tr>" * bool(header), *map(self._row, table.rows)])
        return f'<div class="scroll"><table>\n{body}\n</table></div>'

    def _row(self, row: Row) -> str:
        cells = "".join(f"<td>{self._prose(cell)}</td>" for cell in row.cells)
        note = f'<tr class="note small"><td></td><td colspan="{len(row.cells) - 1}">{self._prose(row.note)}</td></tr>'
        return f"<tr>{cells}</tr>{note * bool(row.note)}"
