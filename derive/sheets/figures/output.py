"""A figure as inline SVG, as a PGF picture or as a file of its own."""

import hashlib
import io
import re
import warnings

from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text

from derive.sheets.figures.labels import MATH
from derive.sheets.figures.pgf import PgfRenderer
from derive.sheets.figures.style import styled
from derive.sheets.figures.ticks import number_axes
from derive.sheets.maths.amounts import with_comma, without_siunitx

_UNDATED = {"svg": dict.fromkeys(("Date", "Creator", "Format", "Type")), "pdf": {"CreationDate": None}}
_COMMANDS = str.maketrans({"µ": r"\mu ", "Ω": r"\Omega ", "°": r"{}^{\circ}"})
# Beside the larger type of a web page a figure is enlarged as well.
_ON_SCREEN = 1.25


def as_pgf(figure: Figure, decimal_comma: bool, widest: float) -> str:
    """A picture that is at most `widest` points wide. Its labels are set by TeX, in the document's fonts."""
    size = figure.bbox.width, figure.bbox.height
    renderer = PgfRenderer(size, decimal_comma)
    with styled():
        number_axes(figure, comma=False)
        figure.draw(renderer)
    return renderer.picture() if size[0] <= widest else rf"\resizebox{{\linewidth}}{{!}}{{{renderer.picture()}}}"


def as_svg(figure: Figure, decimal_comma: bool) -> str:
    """An `<svg>` element whose ids clash with those of no other figure."""
    text = as_file(figure, "svg", decimal_comma).decode()
    text = re.sub(
        r"<!--.*?-->|<style.*?</style>| xmlns(:xlink)?=\"[^\"]*\"", "", text[text.index("<svg") :], flags=re.DOTALL
    )
    text = re.sub(r"\d\.\d{3,}(?=[ \n\"])", lambda found: found[0][:4], re.sub(r"\s+", " ", text)).replace(
        "xlink:href", "href"
    )
    prefix = "f" + hashlib.sha256(text.encode()).hexdigest()[:6]
    text = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", text)
    size = f'width="{figure.bbox.width * _ON_SCREEN:.0f}pt" role="img" stroke-linejoin="round"'
    return re.sub(r'width="[\d.]+pt" height="[\d.]+pt"', size, text, count=1)


def as_file(figure: Figure, kind: str, decimal_comma: bool = False) -> bytes:
    stream = io.BytesIO()
    with styled(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for text in figure.findobj(Text):
            text.set_text(MATH.sub(lambda found: _mathtext(found[1], decimal_comma), text.get_text()))
        number_axes(figure, decimal_comma)
        paper = "white" if kind == "png" else "none"
        figure.savefig(stream, format=kind, dpi=200, facecolor=paper, metadata=_UNDATED.get(kind))
    return stream.getvalue()


def _mathtext(latex: str, comma: bool) -> str:
    """Our LaTeX in matplotlib's smaller dialect, or without its commands if that cannot set it."""
    text = re.sub(r"\\([lg]e)\b", r"\\\1q", without_siunitx(with_comma(latex) if comma else latex))
    text = f"${text.translate(_COMMANDS)}$"
    try:
        MathTextParser("path").parse(text)
    except ValueError:
        return re.sub(r"[\\{}$]", "", text)
    return text
