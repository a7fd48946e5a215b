"""Ladder circuits and junctions, with schemdraw's symbols."""

import numpy as np
import schemdraw
from matplotlib.figure import Figure
from schemdraw import elements

from derive.model.figures import Part, Schematic
from derive.sheets.figures.labels import Labels
from derive.sheets.figures.style import FONT_SIZE, INK, canvas, lettering
from derive.sheets.notation import Notation

Point = tuple[float, float]

_INCH = 0.3  # The length of one unit, which is that of a resistor.
_EM = FONT_SIZE / 72 / _INCH
_WIDEST = 6.2
_SYMBOLS = {"R": elements.Resistor, "L": elements.Inductor, "C": elements.Capacitor, "Z": elements.ResistorIEC}
_STROKE = 0.8
_WIRE = {"color": "black", "linewidth": _STROKE, "zorder": 3}


def draw_schematic(schematic: Schematic, notation: Notation) -> Figure:
    tallest = max(len(part.kind.partition(" ")[2]) if _is_shunt(part) else 1 for part in schematic.parts)
    circuit = _Circuit(notation, height=max(2.2, 1.3 * tallest + 0.4))
    for at, part in enumerate(schematic.parts):
        circuit.is_first, circuit.is_last = at == 0, at == len(schematic.parts) - 1
        circuit.add(part)
    return circuit.figure()


def _is_shunt(part: Part) -> bool:
    return part.kind.startswith(("shunt ", "load "))


class _Circuit:
    """Two rails, at heights 0 and `top`, that grow to the right."""

    def __init__(self, notation: Notation, height: float) -> None:
        self.notation, self.top, self.x = notation, height, 0.0
        self.is_first = self.is_last = False
        self.symbols: list[elements.Element] = []
        self.strokes: list[tuple[list[Point], dict[str, object]]] = []
        self.texts: list[tuple[Point, str, str, str]] = []

    def add(self, part: Part) -> None:
        word, _, rest = part.kind.partition(" ")
        if part.kind.endswith("stub"):
            (self._series_stub if word == "series" else self._stub)(self._label(part.label), "shorted" in part.kind)
        elif word in ("series", "shunt", "load"):
            letters = rest or "Z"
            (self._series if word == "series" else self._shunt)(letters, self._labels(part.label, len(letters)))
        elif word == "source":
            self._source(self._labels(part.label, 2))
        elif rest:
            self._junction(int(rest), self._label(part.label))
        else:
            getattr(self, f"_{word}")(self._label(part.label))

    def figure(self) -> Figure:
        corners = [point for points, _ in self.strokes for point in points] + [
            (-0.6, 0),
            (self.x + 0.4, self.top + 0.4),
        ]
        for (x, y), text, across, up in self.texts:
            start = x - _size(text) * {"left": 0, "center": 0.5, "right": 1}[across]
            corners += [(start, y - 0.3), (start + _size(text), y + (0.5 if up == "bottom" else 0.3))]
        low, high = np.min(corners, axis=0) - 0.15, np.max(corners, axis=0) + 0.15
        figure, axes = canvas(*((high - low) * min(_INCH, _WIDEST / (high - low)[0])))
        if self.symbols:
            drawing = schemdraw.Drawing(canvas=axes, show=False, lw=_STROKE)
            for symbol in self.symbols:
                drawing.add(symbol)
            drawing.draw(show=False)
        for points, style in self.strokes:
            (line,) = axes.plot(*zip(*points, strict=True))
            line.update(_WIRE | style)
        for point, text, across, up in self.texts:
            axes.text(*point, text, ha=across, va=up)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="auto")
        axes.set_axis_off()
        return figure

    def _label(self, text: str) -> str:
        return lettering(self.notation.prose(text, "label"))

    def _labels(self, text: str, count: int) -> list[str]:
        texts = text.split(",", count - 1)
        return [*map(self._label, texts), *[""] * (count - len(texts))]

    def _text(self, point: Point, text: str, across: str = "center", up: str = "center") -> None:
        if text:
            self.texts.append((point, text, across, up))

    def _wire(self, *points: Point, **style: object) -> None:
        self.strokes.append((list(points), style))

    def _thick(self, *points: Point) -> None:
        self._wire(*points, linewidth=2.4, color=INK, solid_capstyle="butt")

    def _rails(self, length: float) -> None:
        for y in (0, self.top):
            self._wire((self.x, y), (self.x + length, y))
        self.x += length

    def _nodes(self, *points: Point, hollow: bool = False) -> None:
        style = {"markerfacecolor": "white", "markersize": 4} if hollow else {"markersize": 2.2}
        self._wire(
            *points or ((self.x, 0), (self.x, self.top)),
            linestyle="",
            marker="o",
            markeredgewidth=_STROKE,
            zorder=4,
            **style,
        )

    def _beside(self, label: str, gap: float = 0.2) -> None:
        """The label of an end of the ladder."""
        side = -1 if self.is_first else 1
        self._text((self.x + side * gap, self.top / 2), label, "right" if self.is_first else "left")

    def _source(self, labels: list[str]) -> None:
        self.symbols.append(elements.SourceSin().endpoints((self.x, 0), (self.x, self.top)))
        self._beside(labels[0], gap=0.65)
        if labels[1]:
            self._series("Z", labels[1:])
        self._rails(0.6)

    def _port(self, label: str) -> None:
        self._rails(0 if self.is_first else 0.6)
        self._nodes(hollow=True)
        self._text((self.x, self.top / 2), label)
        self._rails(0 if self.is_last else max(0.6, _size(label) / 2 + 0.2))

    _open = _port

    def _short(self, label: str) -> None:
        self._rails(0 if self.is_first else 0.3)
        self._wire((self.x, 0), (self.x, self.top))
        self._beside(label)
        self._rails(0 if self.is_last else 0.3)

    def _line(self, label: str) -> None:
        length = max(2.6, _size(label) + 0.8)
        self._rails(0.25)
        for y in (0, self.top):
            self._thick((self.x, y), (self.x + length, y))
        self._text((self.x + length / 2, self.top / 2), label)
        self.x += length
        self._rails(0.25)

    def _plane(self, label: str) -> None:
        self._rails(0.2)
        arrow = self.top + 0.85
        self._wire((self.x, -0.3), (self.x, arrow), linestyle=(0, (4, 2)), linewidth=0.5)
        self._wire((self.x, arrow), (self.x + 0.5, arrow), linewidth=0.5, marker=">", markevery=[1], markersize=3)
        self._text((self.x + 0.1, arrow + 0.15), label, up="bottom")
        self._rails(0.2)

    def _series(self, letters: str, labels: list[str]) -> None:
        for letter, label in zip(letters, labels, strict=True):
            end = self.x + max(1.9, _size(label) + 0.4)
            self.symbols.append(_SYMBOLS[letter]().endpoints((self.x, self.top), (end, self.top)))
            self._text(((self.x + end) / 2, self.top + 0.38), label, up="bottom")
            self._wire((self.x, 0), (end, 0))
            self.x = end

    def _shunt(self, letters: str, labels: list[str]) -> None:
        self._rails(0 if self.is_first else 0.6)
        heights, side = np.linspace(self.top, 0, len(letters) + 1), -1 if self.is_first else 1
        for letter, label, upper, lower in zip(letters, labels, heights, heights[1:], strict=False):
            self.symbols.append(_SYMBOLS[letter]().endpoints((self.x, upper), (self.x, lower)))
            self._text((self.x + 0.4 * side, (upper + lower) / 2), label, "left" if side > 0 else "right")
        if not (self.is_first or self.is_last):
            self._nodes()
        self._rails(0 if self.is_last else 0.6 if self.is_first else max(map(_size, labels)) + 0.4)

    def _stub(self, label: str, shorted: bool) -> None:
        """Drawn slanting towards the reader, as the books do."""
        self._rails(0.3)
        ends = [(self.x + 1.3, y - self.top - 0.5) for y in (0, self.top)]
        for y, end in zip((0, self.top), ends, strict=True):
            self._thick((self.x, y), end)
        self._nodes()
        self._stub_end(ends, shorted)
        self._text((self.x + 1.55, -0.5 - self.top / 2), label, "left")
        self._rails(0 if self.is_last else 1.5)

    def _series_stub(self, label: str, shorted: bool) -> None:
        self._rails(0.4)
        ends = [(self.x + shift, self.top + 1.7) for shift in (0, 0.7)]
        for x, y in ends:
            self._thick((x, self.top), (x, y))
        self._stub_end(ends, shorted)
        self._text((self.x + 0.9, self.top + 0.9), label, "left")
        self._wire((self.x, 0), (self.x + 0.7, 0))
        self.x += 0.7
        self._rails(0.4)

    def _stub_end(self, ends: list[Point], shorted: bool) -> None:
        if shorted:
            self._wire(*ends)
        else:
            self._nodes(*ends, hollow=True)

    def _transformer(self, label: str) -> None:
        self._rails(0.6)
        self.symbols.append(elements.Inductor().endpoints((self.x, self.top), (self.x, 0)))
        self.symbols.append(elements.Inductor().endpoints((self.x + 0.8, 0), (self.x + 0.8, self.top)))
        self._text((self.x + 0.4, self.top + 0.2), label, up="bottom")
        self.x += 0.8
        self._rails(0.6)

    def _box(self, label: str) -> None:
        self._rails(0.4)
        self._frame(max(2.2, _size(label) + 0.6), label)
        self._rails(0.4)

    def _frame(self, length: float, label: str) -> None:
        left, right, bottom, top = self.x, self.x + length, -0.35, self.top + 0.35
        self._wire((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))
        self._text(((left + right) / 2, self.top / 2), label)
        self.x = right

    def _junction(self, ports: int, label: str) -> None:
        """Ports are numbered clockwise from the upper left."""
        self._frame(max(2.8, _size(label) + 0.6), label)
        on_left = max(1, ports // 2)
        left, right = (self.top * (1 - (np.arange(n) + 0.5) / max(n, 1)) for n in (on_left, ports - on_left))
        places = [(0.0, left[0]), *((self.x, y) for y in right), *((0.0, y) for y in left[:0:-1])]
        for port, (x, y) in enumerate(places, 1):
            side = 1 if x else -1
            self._wire((x, y), (x + side, y))
            self._nodes((x + side, y), hollow=True)
            self._text((x + 1.25 * side, y), f"${port}$", "left" if x else "right")


def _size(label: str) -> float:
    return Labels.ems(label) * _EM
