"""The generator's own formulas, as Python syntax trees: their values by mpmath, their text, and slips in them."""

import ast
import copy
import operator

import mpmath as mp

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: lambda base, exponent: base ** (int(exponent) if isinstance(base, mp.matrix) else exponent),
}
CONSTANTS = {"pi": mp.pi, "j": mp.j, "e": mp.e}
FUNCTIONS = {name: getattr(mp, name) for name in ("sqrt", "sin", "cos", "tan", "atan", "asin", "ln")} | {
    "lg": mp.log10,
    "abs": abs,
    "det": lambda matrix: mp.fprod(mp.eig(matrix, right=False)).real,  # mp.det fails on some singular matrices.
    "transpose": lambda matrix: matrix.T,
}
MISTAKEN = {"sin": "cos", "cos": "sin", "tan": "sin", "ln": "lg", "lg": "ln"}
SUM, PRODUCT, POWER, ATOM = range(4)


def parsed(text):
    return ast.parse(text, mode="eval").body


def value(tree, known):
    """`known` maps a name to its value, or to the tree that defines it."""
    match tree:
        case ast.Constant(number):
            return mp.mpf(str(number))
        case ast.Name(name):
            found = known[name] if name in known else CONSTANTS[name]
            return value(found, known) if isinstance(found, ast.AST) else +found
        case ast.UnaryOp(_, operand):
            return -value(operand, known)
        case ast.BinOp(left, sign, right):
            return OPERATORS[type(sign)](value(left, known), value(right, known))
        case ast.Call(ast.Name(name), [argument]):
            return FUNCTIONS[name](value(argument, known))
        case ast.Call(ast.Name(name), [body, ast.Name(variable), *ends]):
            return _calculus(
                name, lambda x: value(body, known | {variable: x}), [value(end, known) for end in ends], known[variable]
            )


def _calculus(name, function, ends, here):
    if name == "diff":
        return mp.diff(function, here)
    if name == "total":
        return mp.fsum(function(mp.mpf(k)) for k in range(int(ends[0]), int(ends[1]) + 1))
    if name == "limit":
        with mp.workdps(90):
            return function(ends[0] + mp.mpf(10) ** -30)
    return mp.quad(function, ends)


def written(tree, style, leaves):
    """`leaves` maps a name to its text, and to how tightly that binds."""
    return _Writer(style, leaves).text(tree)


class _Writer:
    def __init__(self, style, leaves):
        self.style, self.leaves, self.tex = style, leaves, style.is_tex

    def text(self, tree, least=SUM):
        text, binding = self._bound(tree)
        return text if binding >= least else self.style.bracketed(text)

    def _bound(self, tree):
        match tree:
            case ast.Constant(number):
                return self.style.decimal(str(number)), ATOM
            case ast.Name(name):
                return self.leaves.get(name) or (self.style.letter(name), ATOM)
            case ast.UnaryOp(_, operand):
                return "-" + self.text(operand, PRODUCT), SUM
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                return f"{self.text(left)} {'+' if isinstance(sign, ast.Add) else '-'} {self.text(right, PRODUCT)}", SUM
            case ast.BinOp(left, ast.Mult(), right):
                left, right = self.text(left, PRODUCT), self.text(right, PRODUCT)
                is_implied = self.tex and self.style.implies_products and not self.leaves and not right[0].isdigit()
                return left + (" " if is_implied else self.style.times) + right, PRODUCT
            case ast.BinOp(above, ast.Div(), below) if self.tex:
                return rf"\frac{{{self.text(above)}}}{{{self.text(below)}}}", POWER
            case ast.BinOp(above, ast.Div(), below):
                return f"{self.text(above, POWER)}/{self.text(below, POWER)}", PRODUCT
            case ast.BinOp(base, ast.Pow(), exponent):
                raised = f"{{{self.text(exponent)}}}" if self.tex else self.text(exponent, ATOM)
                return f"{self.text(base, ATOM)}^{raised}", POWER
            case ast.Call(ast.Name(name), [argument]):
                return self._call(name, argument), POWER
            case ast.Call(ast.Name(name), [body, *others]):
                return self._calculus(name, self.text(body, PRODUCT), *map(self.text, others)), SUM

    def _call(self, name, argument):
        inner = self.text(argument)
        if name == "abs":
            return rf"\left|{inner}\right|" if self.tex else f"|{inner}|"
        if name == "transpose":
            return self.text(argument, ATOM) + "^T"
        if name == "sqrt" and self.tex:
            return rf"\sqrt{{{inner}}}"
        name = {"lg": self.style.common_log, "atan": "arctan", "asin": "arcsin"}.get(name, name)
        return "\\" * self.tex + name + self.style.bracketed(inner)

    def _calculus(self, name, body, x, low="", high=""):
        return {
            "diff": (f"d/d{x} ({body})", rf"\frac{{d}}{{d {x}}} \left({body}\right)"),
            "integral": (f"∫_({low})^({high}) {body} d{x}", rf"\int_{{{low}}}^{{{high}}} {body} \, d {x}"),
            "total": (f"sum({body}, {x}, {low}, {high})", rf"\sum_{{{x}={low}}}^{{{high}}} {body}"),
            "limit": (f"lim_({x}→{low}) {body}", rf"\lim_{{{x} \to {low}}} {body}"),
        }[name][self.tex]


def spoilt(tree):
    """Each copy of a formula with one slip in it, after the kind of that slip."""
    for index, node in enumerate(ast.walk(tree)):
        for kind, other in _slips(node):
            whole = copy.deepcopy(tree)
            yield kind, _Replacer(list(ast.walk(whole))[index], other).visit(whole)


class _Replacer(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


def _slips(node):
    match node:
        case ast.BinOp(ast.Constant(10 | 20 as factor), ast.Mult(), ast.Call(ast.Name("lg")) as logarithm):
            yield "10 log for 20 log", ast.BinOp(ast.Constant(30 - factor), ast.Mult(), logarithm)
        case ast.BinOp(ast.Constant(), ast.Mult(), rest) | ast.BinOp(rest, ast.Div(), ast.Constant()):
            yield "factor", rest
        case ast.BinOp(left, ast.Add(), right):
            yield "sign", ast.BinOp(left, ast.Sub(), right)
        case ast.BinOp(left, ast.Sub(), right):
            yield "sign", ast.BinOp(left, ast.Add(), right)
            yield "swapped operands", ast.BinOp(right, ast.Sub(), left)
        case ast.BinOp(left, ast.Mult(), right):
            yield "operator", ast.BinOp(left, ast.Div(), right)
            yield "swapped product", ast.BinOp(right, ast.Mult(), left)
        case ast.BinOp(left, ast.Div(), right):
            yield "operator", ast.BinOp(left, ast.Mult(), right)
            yield "swapped operands", ast.BinOp(right, ast.Div(), left)
        case ast.BinOp(inner, ast.Pow(), ast.Constant()) | ast.Call(ast.Name("sqrt" | "transpose"), [inner]):
            yield "lost operation", inner
        case ast.UnaryOp(_, inner) | ast.Call(ast.Name("abs"), [inner]):
            yield "sign", inner
        case ast.Call(ast.Name(name), arguments) if name in MISTAKEN:
            yield "function", ast.Call(ast.Name(MISTAKEN[name]), arguments, [])
