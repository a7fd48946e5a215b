"""A tree as LaTeX that is safe to typeset: only our own commands, whatever the writer's text held."""

import re
from typing import assert_never

from derive.notation.tree import (
    ANY,
    Apply,
    Axis,
    Brackets,
    Calculus,
    Call,
    Cases,
    Constant,
    Derivative,
    Entry,
    Evaluated,
    Exact,
    Expr,
    Indexed,
    Integral,
    Limit,
    Matrix,
    Measure,
    Name,
    Number,
    OneSided,
    Opaque,
    Parallel,
    Polar,
    Power,
    Product,
    Quotient,
    Series,
    Signed,
    Sum,
    Vector,
)
from derive.notation.vocabulary import GREEK_NAMES, MARKS

_SYMBOLS = {letter: f"\\{name} " for name, letter in reversed(GREEK_NAMES.items())} | {
    "ε": r"\varepsilon ",
    "ϵ": r"\epsilon ",
    "ϕ": r"\varphi ",
    "∞": r"\infty ",
    "°": r"{}^{\circ}",
    "%": r"\%",
    "*": r"\cdot ",
    "′": "'",
    "″": "''",
    " ": r"\,",
}
_ACCENTS = {mark: command for command, mark in MARKS.items() if command not in ("\\mathbb", "\\mathfrak")}
_PREFIXES = {"-": "-", "±": r"\pm ", "∓": r"\mp "}
_SHAPES = {
    "sqrt": r"\sqrt{{{0}}}",
    "cbrt": r"\sqrt[3]{{{0}}}",
    "root": r"\sqrt[{{{1}}}]{{{0}}}",
    "abs": r"\left|{0}\right|",
    "norm": r"\left\|{0}\right\|",
    "norm_1": r"\left\|{0}\right\|_1",
    "norm_∞": r"\left\|{0}\right\|_\infty ",
    "norm_F": r"\left\|{0}\right\|_F",
    "binomial": r"\binom{{{0}}}{{{1}}}",
    "floor": r"\left\lfloor {0}\right\rfloor ",
    "inner": r"\left\langle {0}, {1}\right\rangle ",
    "partial": r"\partial_{{{0}}}",
    "ceil": r"\left\lceil {0}\right\rceil ",
}
_SUFFIXES = {"factorial": "!", "conj": "^{*}", "transpose": "^{T}", "adjoint": r"^{\dagger}"}
_NABLAS = {"grad": r"\nabla ", "div": r"\nabla\cdot ", "curl": r"\nabla\times ", "laplacian": r"\nabla^{2} "}
_BELOW_POWER = (Sum, Signed, Product, Quotient, Power)


class _Unprintable(Exception):
    """Notation that the tree does not keep whole."""


def to_latex(tree: Expr) -> str:
    """Empty where the tree does not hold all that was written, so that the writer's text is shown instead."""
    try:
        return _latex(tree)
    except (_Unprintable, RecursionError):
        return ""


def _latex(node: Expr) -> str:
    match node:
        case Number(text):
            text = re.sub(r"10\^(-?\d+)", r"10^{\1}", re.sub("e[+]?", "*10^", text))
            return text.replace("*", r"\cdot ").replace(",", "{,}")
        case Name(text) | Constant(text) | Axis(text):
            return _name(text)
        case Brackets(inner):
            return _bracketed(_latex(inner))
        case Sum(terms):
            return _latex(terms[0]) + "".join("+" * (not isinstance(term, Signed)) + _latex(term) for term in terms[1:])
        case Signed(sign, operand):
            return _PREFIXES[sign] + _tight(operand, Sum, Signed)
        case Product():
            return _product(node)
        case Quotient(above, below):
            if not any(isinstance(inner, Quotient) for part in node.children for inner in part.walk()):
                above, below = above.bare, below.bare
            return rf"\frac{{{_latex(above)}}}{{{_latex(below)}}}"
        case Power(base, exponent):
            return f"{{{_tight(base, *_BELOW_POWER, Measure)}}}^{{{_latex(exponent)}}}"
        case Parallel(branches):
            return r"\parallel ".join(map(_latex, branches))
        case Polar(modulus, angle):
            return rf"{_latex(modulus)}\angle {_latex(angle)}"
        case Measure(value, text):
            return _tight(value, Sum) + r"\," * (text != "°") + _unit(text)
        case Call():
            return _call(node)
        case Apply(name, arguments):
            return _name(name) + _bracketed(", ".join(map(_latex, arguments)))
        case Indexed(base, index):
            return f"{{{_latex(base)}}}_{{{_plain(index)}}}"
        case OneSided(value, side):
            return f"{{{_latex(value)}}}^{{{_plain(side)}}}"
        case Matrix(rows):
            return r"\begin{bmatrix}" + r" \\ ".join(" & ".join(map(_latex, row)) for row in rows) + r"\end{bmatrix}"
        case Vector(entries):
            return _bracketed(", ".join(map(_latex, entries)))
        case Derivative() | Integral() | Series() | Limit() | Evaluated():
            return _calculus(node)
        case Opaque() | Exact() | Cases() | Entry():
            raise _Unprintable
        case _:
            assert_never(node)


def _calculus(node: Calculus) -> str:
    body = _tight(node.body, Sum)
    variable = "" if node.variable == ANY else _latex(node.variable)
    ends = [_latex(end) for end in node.children[2:]]
    top = f"^{{{ends[1]}}}" if len(ends) > 1 else ""
    match node:
        case Derivative():
            order = "" if ends == ["1"] else f"^{{{ends[0]}}}"
            return rf"\frac{{d{order}}}{{d{{{variable}}}{order}}}{body}" if variable else f"{{{body}}}'"
        case Integral():
            return rf"\int{f'_{{{ends[0]}}}' if ends else ''}{top} {body}\,d{variable}"
        case Limit():
            return rf"\lim_{{{variable}\to {{{ends[0]}}}^{{{node.side}}}}} {body}"
        case Evaluated():
            return rf"\left.{body}\right|_{{{variable}{'=' * bool(variable)}{ends[0]}}}{top}"
        case Series():
            return rf"\{'prod' if node.is_product else 'sum'}_{{{variable}={ends[0]}}}{top} {body}"
        case _:
            assert_never(node)


def _product(node: Product) -> str:
    text = _tight(node.factors[0], Sum)
    for factor in node.factors[1:]:
        part = _latex(factor)
        needs_dot = (part[0].isdigit() or isinstance(factor, Quotient | Measure | Matrix | Vector)) and text not in (
            "j",
            "i",
        )
        text += r"\times " if node.cross else r"\cdot " if needs_dot else r"\,"
        text += _bracketed(part) if isinstance(factor, Sum | Signed) else part
    return text


def _call(node: Call) -> str:
    name = node.function
    if name in _SUFFIXES:
        return f"{{{_tight(node.arguments[0], *_BELOW_POWER)}}}{_SUFFIXES[name]}"
    parts = [_latex(argument) for argument in node.arguments]
    if name in _SHAPES:
        return _SHAPES[name].format(*parts)
    if name in _NABLAS:
        return (
            _NABLAS[name]
            + _tight(node.arguments[0], *_BELOW_POWER)
            + _bracketed(", ".join(parts[1:])) * (len(parts) > 1)
        )
    if name == "log" and len(parts) == 2:
        return rf"\log_{{{parts[1]}}}{_bracketed(parts[0])}"
    spelt = re.sub("^a(?=sin|cos|tan|cot|sec|csc)", "arc", name)
    return rf"\operatorname{{{spelt}}}{_bracketed(', '.join(parts))}"


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _tight(node: Expr, *loose: type[Expr]) -> str:
    """In brackets if it is of a kind that binds too loosely for its place."""
    text = _latex(node)
    is_power = isinstance(node, Number) and "^" in text
    return _bracketed(text) if isinstance(node, loose) or (is_power and Power in loose) else text


def _name(text: str) -> str:
    found = re.fullmatch(r"([^_'^]+)(?:_([^'^]*))?('*)(?:\^([^'^]*))?", text)
    if not found:
        raise _Unprintable
    stem, index, primes, label = found.groups()
    letters = "".join(letter for letter in stem if letter not in MARKS.values())
    name = _word(letters)
    for mark in stem:
        name = f"{_ACCENTS[mark]}{{{name}}}" if mark in _ACCENTS else name
    name += f"_{{{_word(index)}}}" if index else ""
    return f"{{{name}{primes}}}^{{{_plain(label)}}}" if label else name + primes


def _word(text: str) -> str:
    return rf"\mathrm{{{_plain(text)}}}" if re.search("[A-Za-z]{2}", text) else _plain(text)


def _unit(text: str) -> str:
    pieces = re.split(r"\^\(?(-?[\d/]*\d)\)?", re.sub("(?i)ohms?", "Ω", text))
    return "".join(
        f"^{{{piece}}}" if index % 2 else rf"\mathrm{{{_plain(piece)}}}" for index, piece in enumerate(pieces) if piece
    )


def _plain(text: str) -> str:
    """Only letters, digits and harmless signs pass."""
    if not all(letter in _SYMBOLS or letter.isalnum() or letter in "+-,./()" for letter in text):
        raise _Unprintable
    return "".join(_SYMBOLS.get(letter, letter if letter.isascii() else rf"\text{{{letter}}}") for letter in text)
