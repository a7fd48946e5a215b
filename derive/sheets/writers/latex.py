"""A sheet as LaTeX. The body uses no macro of ours, so any part of it can be pasted into another document."""

from collections.abc import Sequence
from itertools import groupby

from derive.language import Reason
from derive.proof.verdict import Verdict
from derive.sheets.maths.amounts import with_comma
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.maths.widths import BREAK, fill, solid, width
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
from derive.sheets.writers.tex_text import encodable, escaped, inline

PACKAGES = "amsmath,amssymb,array,booktabs,framed,longtable,needspace,pgf,siunitx,xcolor"
_PREAMBLE = rf"""\documentclass[11pt,a4paper,fleqn]{{article}}
\usepackage[hmargin=24mm,top=20mm,bottom=24mm]{{geometry}}
\usepackage{{iftex}}
\ifPDFTeX
  \usepackage[ENCODINGS]{{fontenc}}
  \usepackage{{lmodern}}
\else
  \usepackage{{fontspec}}
\fi
\usepackage{{{PACKAGES}}}
\usepackage[hidelinks,bookmarks=false]{{hyperref}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.5ex plus 0.2ex}}
\setlength{{\mathindent}}{{1em}}
\setlength{{\emergencystretch}}{{4em}}
\makeatletter
\renewcommand{{\l@section}}{{\@dottedtocline{{1}}{{0em}}{{2.4em}}}}
\renewcommand{{\@pnumwidth}}{{2em}}
\renewcommand{{\subsubsection}}{{\@startsection{{subsubsection}}{{3}}{{0pt}}{{-2ex}}{{0.3ex}}{{\bfseries}}}}
\makeatother
\allowdisplaybreaks
\raggedbottom
"""
_CYRILLIC = r"""\ifPDFTeX
  \DeclareRobustCommand{\textcyrillic}[1]{{\fontencoding{T2A}\fontfamily{cmr}\selectfont #1}}
\else
  \IfFontExistsTF{cmunrm.otf}
    {\newfontfamily\cyrillicfont{cmunrm.otf}[BoldFont=cmunbx.otf]}
    {\newfontfamily\cyrillicfont{DejaVu Serif}[Scale=MatchLowercase]}
  \DeclareRobustCommand{\textcyrillic}[1]{{\cyrillicfont #1}}
\fi
"""
_NEEDS = Reason("tex.needs", encoding=r"\usepackage[T1]{fontenc}", packages=rf"\usepackage{{{PACKAGES}}}")
_CYRILLIC_NEEDS = Reason("tex.needs_for_cyrillic", encoding=r"\usepackage[T2A,T1]{fontenc}")
_FRAGMENT_CYRILLIC = r"\providecommand{\textcyrillic}[1]{{\fontencoding{T2A}\selectfont #1}}"
_LOOSE = r"\begingroup\setlength{\emergencystretch}{4em}"
_ITEM = (
    r"\begin{list}{}{\leftmargin 2em \labelwidth 1.6em \labelsep 0.4em \topsep 1.1ex \partopsep 0pt \parsep 0pt"
    "\n"
    r"  \abovedisplayskip 0.9ex \abovedisplayshortskip 0.9ex \belowdisplayskip 0.4ex \belowdisplayshortskip 0.4ex"
)
_UNBROKEN = "\n" r"  \interlinepenalty 10000 \postdisplaypenalty 10000 \interdisplaylinepenalty 10000"
_TABLE = r"\renewcommand{\arraystretch}{1.1}"
_RAGGED = r">{\raggedright\arraybackslash}p{\dimexpr SHARE\linewidth-2\tabcolsep}"
_CONTENTS = r"\pagenumbering{roman}{\setlength{\parskip}{0pt}\tableofcontents}\clearpage\pagenumbering{arabic}"
_INK = r"\color[rgb]{0.1,0.24,0.42}"
_GREY = r"\color[gray]{0.4}"
_TICKS = {Verdict.PROVED: r"\checkmark\,", Verdict.CONFIRMED: r"\checkmark\,"}
_LONGEST_HEAD = 7.5
_LAST_COLUMN = 5.5
# A step or a table of more lines than this may break across pages.
_MOST_KEPT = 14


class LatexWriter:
    def __init__(self, options: Options) -> None:
        self.options = options
        # The width of a displayed line in ems. A fragment must fit the narrow page of the standard classes.
        self.line = 29.0 if options.fragment else 38.5
        self.room = self.line - 6

    def sheet(self, sheet: Sheet) -> str:
        subtitle = [rf"{{\small{_GREY} {self._prose(sheet.subtitle)}\par}}"] if sheet.subtitle else []
        return "\n\n".join([*subtitle, *map(self._block, sheet.blocks)])

    def document(self, pages: Sequence[Page], *, contents: bool) -> str:
        body = encodable("\n\n".join(self._pages(pages, contents)))
        has_cyrillic = r"\textcyrillic{" in body
        if self.options.fragment:
            cyrillic = f"% {_CYRILLIC_NEEDS}\n{_FRAGMENT_CYRILLIC}\n" * has_cyrillic
            return f"% {_NEEDS}\n{cyrillic}{_LOOSE}\n{body}\n\\par\\endgroup\n"
        preamble = _PREAMBLE.replace("ENCODINGS", "T2A,T1" if has_cyrillic else "T1") + _CYRILLIC * has_cyrillic
        return f"{preamble}\n\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n"

    def _pages(self, pages: Sequence[Page], contents: bool) -> list[str]:
        contents &= not self.options.fragment
        texts = [_CONTENTS] if contents else []
        for part, members in groupby(pages, key=lambda page: page.part):
            for at, page in enumerate(members):
                title = self._prose(page.title)
                lines = [r"\Needspace*{10\baselineskip}"] if self.options.fragment else [r"\clearpage"] * bool(texts)
                if contents and part and not at:
                    lines.append(rf"\addtocontents{{toc}}{{\protect\subsection*{{{escaped(part)}}}}}")
                entry = f"[{{{title}}}]" if contents else "*"
                lines.append(rf"\section{entry}{{\raggedright\boldmath {title}}}")
                texts += ["\n".join(lines), page.text]
        return texts

    def _block(self, block: Block) -> str:
        match block:
            case Heading(text):
                return rf"\Needspace*{{4\baselineskip}}\subsubsection*{{{_INK} {_text(text)}}}"
            case Paragraph(text):
                return self._prose(text)
            case Item():
                return self._item(block)
            case Table():
                return self._table(block)
            case Picture():
                return self._picture(block)

    def _prose(self, prose: Prose) -> str:
        return "".join(
            f"${inline(self._numbers(part.latex))}$" if isinstance(part, Math) else _text(part) for part in prose
        )

    def _numbers(self, latex: str) -> str:
        return with_comma(latex) if self.options.decimal_comma else latex

    def _item(self, item: Item) -> str:
        reason, body = self._prose(item.reason), list(item.body)
        first = body[0] if body and not reason else None
        if isinstance(first, Chain) and (not item.verdict or width(first.latex) < self.room):
            reason = rf"\quad$\displaystyle \begin{{aligned}}[t]{self._aligned(*self._rows(first))}\end{{aligned}}$"
            del body[0]
        elif item.verdict:
            reason = rf"\parbox[t]{{\dimexpr\linewidth-5.5em}}{{\raggedright\strut {reason}\strut}}"
        if item.verdict:
            colour = r"\color[rgb]{0.7,0.1,0.1}\bfseries" if item.verdict is Verdict.REFUTED else _GREY
            mark = _TICKS.get(item.verdict, "") + _text(MARKS[item.verdict])
            reason += rf"\hfill{{\footnotesize{colour} {mark}}}"
        text = "\n".join([rf"\item[{{{_INK} {item.label}}}] \leavevmode {reason}\strut", *map(self._part, body)])
        return "\n".join([f"{_ITEM}{_UNBROKEN * (len(text.splitlines()) <= _MOST_KEPT)}}}", text, r"\end{list}"])

    def _part(self, part: Body) -> str:
        match part:
            case Remark(text):
                return rf"{{\small {self._prose(text)}}}"
            case LongAnswer(latex):
                return f"\\begin{{framed}}\\raggedright\n${inline(self._numbers(latex))}$\n\\end{{framed}}"
            case Chain():
                head, rows = self._rows(part)
                if len(rows) < 2:
                    return self._numbers(f"\\[ {' '.join([head, *rows]).strip()} \\]")
                return rf"\begin{{align*}}{self._aligned(head, rows)}\end{{align*}}"

    def _aligned(self, head: str, rows: list[str]) -> str:
        return self._numbers(f"\n  {head} &" + " \\\\\n  &".join(rows) + "\n")

    def _rows(self, chain: Chain) -> tuple[str, list[str]]:
        """What stands to the left of the rows, and the rows."""
        pieces = [piece for link in chain.links for piece in link.split(BREAK)]
        if width(chain.head) <= min(_LONGEST_HEAD, self.line - max(map(width, pieces), default=0)):
            head, rows = solid(chain.head), fill(chain.links, self.line - width(chain.head))
        else:
            head, rows = "", fill((chain.head, *chain.links), self.line)
        starts = {link.split(BREAK)[0] for link in (chain.head, *chain.links)}
        return head, [r"\qquad " * (row[0] not in starts) + " ".join(map(self._fitted, row)) for row in rows]

    def _fitted(self, piece: str) -> str:
        """The last resort for a piece that cannot break, such as a wide matrix, is to shrink it."""
        if width(piece) <= self.room + 2:
            return piece
        return rf"\resizebox{{{self.room / self.line:.2f}\linewidth}}{{!}}{{$\displaystyle {piece}$}}"

    def _table(self, table: Table) -> str:
        columns = list(zip(*(row.cells for row in table.rows), strict=True))[:-1]
        needed = [max(*map(_prose_width, column), 4) + 1.3 for column in columns]
        airy = [max(each, 8.5 if table.header else 11) for each in needed]
        room = self.line - _LAST_COLUMN
        widths = airy if sum(airy) <= room else [each * room / sum(needed) for each in needed]
        shares = [each / self.line for each in widths]
        shares.append(1 - sum(shares))
        layout = "".join(_column(share) for share in shares)
        lines = [line for row in table.rows for line in self._row(row, shares)]
        header = [" & ".join(map(_text, table.header)) + r" \\ \midrule"] if table.header else []
        if sum(1 + len(line) // 200 for line in lines) <= _MOST_KEPT:
            start, end = rf"\noindent\begin{{tabular}}[b]{{{layout}}}", r"\end{tabular}\par\medskip"
        else:
            start, end = rf"\LTpre 1ex \LTpost 0pt \begin{{longtable}}{{{layout}}}", r"\end{longtable}"
            header += [r"\endhead"] * bool(header)
        return "\n".join([f"{{{_TABLE}{start}", r"\toprule", *header, *lines, r"\bottomrule", f"{end}}}"])

    def _row(self, row: Row, shares: list[float]) -> list[str]:
        cells = " & ".join(map(self._cell, row.cells, shares))
        if not row.note:
            return [rf"{cells} \\"]
        note = rf"\multicolumn{{{len(shares) - 1}}}{{{_column(1 - shares[0])}}}{{\small {self._prose(row.note)}}}"
        return [rf"{cells} \\*", rf"& {note} \\ \addlinespace"]

    def _cell(self, cell: Prose, share: float) -> str:
        match cell:
            case (Math(latex),) if BREAK not in latex and width(latex) > share * self.line:
                return rf"\resizebox{{\linewidth}}{{!}}{{{self._prose(cell)}}}"
        return self._prose(cell)

    def _picture(self, picture: Picture) -> str:
        from derive.sheets.figures.output import as_pgf

        drawing = as_pgf(picture.figure, self.options.decimal_comma, widest=330 if self.options.fragment else 450)
        caption = rf"{{\small\textbf{{{_text(picture.label)}}} {self._prose(picture.caption)}\par}}"
        lines = [r"\medskip\noindent\begin{minipage}{\linewidth}\centering", drawing, r"\par\smallskip", caption]
        return "\n".join([*lines, r"\end{minipage}\par\medskip"])


def _text(words: str | Reason) -> str:
    return escaped(str(words))


def _column(share: float) -> str:
    return _RAGGED.replace("SHARE", f"{share - 0.001:.3f}")


def _prose_width(prose: Prose) -> float:
    return sum(width(part.latex) if isinstance(part, Math) else 0.48 * len(str(part)) for part in prose)
