"""A tree as LaTeX that is safe to typeset: only our own commands, whatever the writer's text held."""

import re

from derive.notation.grammar.names import MARKS
from derive.notation.tree import ANY, Node
from derive.notation.vocabulary import GREEK_NAMES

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
    "binomial": r"\binom{{{0}}}{{{1}}}",
    "floor": r"\left\lfloor {0}\right\rfloor ",
    "ceil": r"\left\lceil {0}\right\rceil ",
}
_SUFFIXES = {"factorial": "!", "conj": "^{*}", "transpose": "^{T}", "adjoint": r"^{\dagger}"}
_BIG = {"integral": r"\int", "sum": r"\sum", "product": r"\prod"}


class _Unprintable(Exception):
    """Notation that the tree does not keep whole."""


def to_latex(tree: Node) -> str:
    """Empty where the tree does not hold all that was written, so that the writer's text is shown instead."""
    try:
        return _latex(tree)
    except (_Unprintable, RecursionError):
        return ""


def _latex(node: Node) -> str:
    parts = [_latex(part) for part in node.args if part is not ANY]
    match node.kind:
        case "number":
            return (
                re.sub(r"10\^(-?\d+)", r"10^{\1}", re.sub("e[+]?", "*10^", node.text))
                .replace("*", r"\cdot ")
                .replace(",", "{,}")
            )
        case "name" | "constant":
            return _name(node.text)
        case "()":
            return _bracketed(parts[0])
        case "+":
            return "".join(
                part if not index or _is_signed(node.args[index]) else f"+{part}" for index, part in enumerate(parts)
            )
        case "-" | "±" | "∓":
            return _PREFIXES[node.kind] + _tight(node.args[0], parts[0], ("+", *_PREFIXES))
        case "*":
            return _product(node, parts)
        case "/":
            return (
                rf"\frac{{{_latex(node.args[0].bare)}}}{{{_latex(node.args[1].bare)}}}"
                if _is_flat(node)
                else rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
            )
        case "^":
            return f"{{{_tight(node.args[0], parts[0], ('+', '*', '/', '^', 'measure', *_PREFIXES))}}}^{{{parts[1]}}}"
        case "∥" | "∠":
            return (r"\parallel " if node.kind == "∥" else r"\angle ").join(parts)
        case "measure":
            return _tight(node.args[0], parts[0], ("+",)) + r"\," * (node.text != "°") + _unit(node.text)
        case "call":
            return _call(node, parts)
        case "apply":
            return _name(node.text) + _bracketed(", ".join(parts))
        case "indexed" | "side":
            return f"{{{parts[0]}}}{'_' if node.kind == 'indexed' else '^'}{{{_plain(node.text)}}}"
        case "row":
            return " & ".join(parts)
        case "matrix":
            return r"\begin{bmatrix}" + r" \\ ".join(parts) + r"\end{bmatrix}"
    return _calculus(node, parts)


def _is_flat(node: Node) -> bool:
    """Printing the bare parts again costs twice the work, so it is done for the innermost fractions only."""
    return not any(inner.kind == "/" for part in node.args for inner in part.walk())


def _calculus(node: Node, parts: list[str]) -> str:
    if node.kind == "opaque":
        raise _Unprintable
    body = _tight(node.args[0], parts[0], ("+",))
    if node.args[1] is ANY:
        return f"{{{body}}}'" if node.kind == "derivative" else rf"\left.{body}\right|_{{{parts[1]}}}^{{{parts[2]}}}"
    _, variable, *ends = parts
    top = f"^{{{ends[1]}}}" if len(ends) > 1 else ""
    match node.kind:
        case "derivative":
            order = "" if ends == ["1"] else f"^{{{ends[0]}}}"
            return rf"\frac{{d{order}}}{{d{{{variable}}}{order}}}{body}"
        case "integral":
            return rf"\int{f'_{{{ends[0]}}}' if ends else ''}{top} {body}\,d{variable}"
        case "limit":
            return rf"\lim_{{{variable}\to {{{ends[0]}}}^{{{node.text}}}}} {body}"
        case "at":
            return rf"\left.{body}\right|_{{{variable}={ends[0]}}}{top}"
    return f"{_BIG[node.kind]}_{{{variable}={ends[0]}}}{top} {body}"


def _product(node: Node, parts: list[str]) -> str:
    text = ""
    for factor, part in zip(node.args, parts, strict=True):
        needs_dot = (part[0].isdigit() or factor.kind in ("/", "measure", "matrix")) and text not in ("j", "i")
        sign = r"\times " if node.text else r"\cdot " if needs_dot else r"\,"
        text += sign + _tight(factor, part, ("+", *_PREFIXES)) if text else _tight(factor, part, ("+",))
    return text


def _call(node: Node, parts: list[str]) -> str:
    name = node.text
    if name in _SHAPES:
        return _SHAPES[name].format(*parts)
    if name in _SUFFIXES:
        return f"{{{_tight(node.args[0], parts[0], ('+', '*', '/', '^', *_PREFIXES))}}}{_SUFFIXES[name]}"
    if name == "log" and len(parts) == 2:
        return rf"\log_{{{parts[1]}}}{_bracketed(parts[0])}"
    spelt = re.sub("^a(?=sin|cos|tan|cot|sec|csc)", "arc", name)
    return rf"\operatorname{{{spelt}}}{_bracketed(', '.join(parts))}"


def _is_signed(node: Node) -> bool:
    return node.kind in _PREFIXES


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _tight(node: Node, text: str, loose_kinds: tuple[str, ...]) -> str:
    return (
        _bracketed(text)
        if node.kind in loose_kinds or (node.kind == "number" and "^" in text and "^" in loose_kinds)
        else text
    )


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
