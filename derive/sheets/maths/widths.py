"""How wide a formula will be, in ems, and where its lines break."""

import re
from collections.abc import Iterator, Sequence

# Stands in a formula wherever a line may break.
BREAK = "\n"

_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\\\\[\w+\]|\\[A-Za-z]+|\\.|\S")
_SCRIPT = 0.8
# The widths in Latin Modern, with the space that TeX puts around a sign.
_WIDTHS = {
    name: width
    for names, width in (
        (r"\mathrm \mathit \mathbf \text \si \operatorname \displaystyle \limits \! \dot \ddot \hat", 0.0),
        (r"\,", 0.17),
        (r"\left \right \bigl \bigr \biggl \biggr . , | ' i l", 0.32),
        (r"j t ( ) [ ] \ ", 0.42),
        (r"\cdot w \ohm \Gamma \boxed \angle", 0.76),
        (r"m \sqrt \Delta \Omega H N X Y K U", 0.9),
        (r"+ - \times \pm \quad M W \ln", 1.23),
        (r"= < > \approx \le \ge \ne \to \int \sum \prod", 1.4),
        (r"\sin \cos \tan \cot \sec \log \exp \arg \lim \Rightarrow", 1.65),
        (r"\sinh \cosh \tanh \coth \min \max \qquad \bmod", 2.2),
        (r"\arcsin \arccos \arctan", 3.0),
    )
    for name in names.split()
}


def solid(latex: str) -> str:
    """The same formula with no place to break."""
    return latex.replace(BREAK, "")


def width(latex: str) -> float:
    """An estimate that errs on the wide side."""
    return _run(iter(_TOKEN.findall(latex)))[0]


def _run(tokens: Iterator[str]) -> tuple[float, str]:
    """The width up to the end of a group or a cell, and the token that ended it."""
    total = script = 0.0
    for token in tokens:
        if token in ("}", "&") or token.startswith((r"\\", r"\end")):
            return total, token[:2]
        size = _item(token, tokens)
        is_script = token in ("^", "_")
        total += max(0, size - script) if is_script else size  # A superscript stands over the subscript.
        script = size if is_script else 0.0
    return total, ""


def _item(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _item(next(tokens, ""), tokens)

    if token == "{":
        return _run(tokens)[0]
    if token in (r"\frac", r"\dfrac", r"\binom"):
        return max(argument(), argument()) + 0.3
    if token in ("^", "_"):
        return _SCRIPT * argument() + 0.05
    if token.startswith(r"\begin"):
        return _table(tokens)
    return _WIDTHS.get(token, 0.78 if token.isupper() else 0.5 if token.isdigit() else 0.56)


def _table(tokens: Iterator[str]) -> float:
    columns: dict[int, float] = {}
    column, end = 0, "&"
    while end in ("&", r"\\"):
        cell, end = _run(tokens)
        columns[column] = max(cell, columns.get(column, 0))
        column = column + 1 if end == "&" else 0
    return sum(columns.values()) + len(columns) + 0.6


def fill(links: Sequence[str], room: float) -> list[list[str]]:
    """Rows of pieces. A link such as `= a + b` starts a new row unless all of it fits on the last one."""
    rows: list[list[str]] = []
    used, was_broken = room, False
    for link in links:
        if not rows or was_broken or used + width(link) > room:
            rows.append([])
            used = 0.0
        was_broken = False
        for piece in link.split(BREAK):
            if rows[-1] and used + width(piece) > room:
                rows.append([])
                used, was_broken = 2.0, True
            rows[-1].append(piece)
            used += width(piece)
    return rows
