"""Drawing a matplotlib figure with PGF's quick commands, so that a .tex file needs no other file.

matplotlib's own PGF back end runs TeX to measure each label, and writes several times as much.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Transform
from matplotlib.typing import ColorType

from derive.sheets.figures.labels import MATH, Labels
from derive.sheets.maths.amounts import with_comma
from derive.sheets.writers.tex_text import escaped

_MOVES = {Path.MOVETO: "moveto", Path.LINETO: "lineto", Path.CURVE4: "curveto"}
_ANCHORS = {"left": "left,", "right": "right,", "top": "top,", "bottom": "bottom,", "baseline": "base,"}
_CAPS = {"butt": r"\pgfsetbuttcap", "round": r"\pgfsetroundcap", "projecting": r"\pgfsetrectcap"}


class PgfRenderer(RendererBase):
    def __init__(self, size: tuple[float, float], decimal_comma: bool) -> None:
        super().__init__()
        self.size, self.decimal_comma = size, decimal_comma
        self.lines: list[str] = []
        self.labels: list[str] = []
        self._state: dict[str, str] = {}

    def picture(self) -> str:
        frame = rf"\pgfpathrectangle{{\pgfpointorigin}}{{{_point(*self.size)}}}\pgfusepath{{use as bounding box}}"
        lines = [r"\begin{pgfpicture}", rf"{frame}\pgfsetroundjoin", *self.lines, *self.labels, r"\end{pgfpicture}"]
        return "\n".join(lines)

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.size

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: bool | Literal["TeX"]
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return Labels.ems(s) * size, size, 0.22 * size

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: ColorType | None = None
    ) -> None:
        face = to_rgba("none" if rgbFace is None else rgbFace)
        fills, strokes = face[3] > 0, gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0
        box = gc.get_clip_rectangle()
        # Cutting strokes off here spares TeX a clipping scope for each.
        is_polyline = path.codes is None and not fills
        clip = (box.x0, box.y0, box.x1, box.y1) if box is not None and is_polyline else None
        segments = path.iter_segments(transform, clip=clip, simplify=is_polyline)
        moves = [_move(code, points.tolist()) for points, code in segments]
        if len(moves) < 2 or not (fills or strokes):
            return
        if fills:
            self._set("fill", rf"{_colour(face)}\pgfsetfillcolor{{pgf}}")
        if strokes:
            dashes = "".join(f"{{{length:.2f}bp}}" for length in np.asarray(gc.get_dashes()[1] or ()))
            self._set("stroke", rf"{_colour(gc.get_rgb())}\pgfsetstrokecolor{{pgf}}")
            self._set(
                "pen",
                rf"\pgfsetlinewidth{{{gc.get_linewidth():.2f}bp}}\pgfsetdash{{{dashes}}}{{0bp}}{_CAPS[gc.get_capstyle()]}",
            )
        moves.append(rf"\pgfusepathq{'fill' if fills else ''}{'stroke' if strokes else ''}")
        self.lines += ["".join(moves[at : at + 4]) for at in range(0, len(moves), 4)]

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: bool | Literal["TeX"] = False,
        mtext: Text | None = None,
    ) -> None:
        anchor = "left,base,"
        if mtext is not None:  # TeX aligns the label itself, for only it knows the true width.
            x, y = mtext.get_transform().transform(mtext.get_unitless_position())
            anchor = _ANCHORS.get(mtext.get_horizontalalignment(), "") + _ANCHORS.get(mtext.get_verticalalignment(), "")
            s = mtext.get_text()
        parts = MATH.split(s)
        parts[::2] = [escaped(text.replace(r"\$", "$")) for text in parts[::2]]
        parts[1::2] = [f"${with_comma(latex) if self.decimal_comma else latex}$" for latex in parts[1::2]]
        font = r"\footnotesize" if prop.get_size_in_points() > 8 else r"\tiny"
        font += r"\vphantom{0}" * anchor.endswith("top,")  # Labels in a row share their baseline.
        turn = f",rotate={angle:g}" if angle else ""
        colour = rf"\color[rgb]{{{_rgb(gc.get_rgb())}}}"
        self.labels.append(rf"\pgftext[{anchor}at={{{_point(x, y)}}}{turn}]{{{font}{colour}{''.join(parts)}}}")

    def _set(self, what: str, command: str) -> None:
        if self._state.get(what) != command:
            self._state[what] = command
            self.lines.append(command)


def _move(code: np.uint8, points: Sequence[float]) -> str:
    if code == Path.CLOSEPOLY:
        return r"\pgfpathclose"
    if code == Path.CURVE3:  # As good as a cubic, at the size of an arrowhead.
        code, points = Path.CURVE4, [*points[:2], *points]
    return rf"\pgfpathq{_MOVES[code]}" + "".join(f"{{{value:.1f}bp}}" for value in points)


def _point(x: float, y: float) -> str:
    return rf"\pgfqpoint{{{x:.1f}bp}}{{{y:.1f}bp}}"


def _rgb(colour: Sequence[float]) -> str:
    return ",".join(f"{part:.2g}" for part in (round(each, 2) for each in colour[:3]))


def _colour(colour: Sequence[float]) -> str:
    return rf"\definecolor{{pgf}}{{rgb}}{{{_rgb(colour)}}}"
