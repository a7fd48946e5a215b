"""The smallest operands: which rule reads the next one, and those that a sign or a command opens."""

import re

from derive.language import Reason
from derive.notation.grammar import (
    applications,
    arithmetic,
    brackets,
    measures,
    numbers,
    operators,
    powers,
    symbols,
    transforms,
    vectors,
)
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.lookahead import (
    at_closing_differential,
    at_leibniz_fraction,
    at_leibniz_slash,
    function_here,
    starts_factor,
)
from derive.notation.tokens.scanner import SEALED
from derive.notation.tree import ELIDED, ONE, Call, Constant, Expr, Measure, Name, Opaque, Quotient, Signed, Vector
from derive.notation.vectors import mentions_vector
from derive.notation.vocabulary import FIELD_OPERATORS, MARKS, PREFIX_WITHOUT_VALUE


def primary(cursor: Cursor) -> Expr:
    start, token = cursor.at, cursor.peek()
    if token.kind == "number":
        return numbers.recurring(cursor)
    if token.kind == SEALED or token.text == "∅":
        return Opaque(Reason("opaque.notation", text=cursor.next().text), span=cursor.since(start))
    if token.text in PREFIX_WITHOUT_VALUE:
        return operators.without_value(cursor)
    if at_leibniz_fraction(cursor) or at_leibniz_slash(cursor):
        return operators.derivative(cursor)
    if at_closing_differential(cursor):
        cursor.integrands[-1].variables.append(operators.differential(cursor)[0])
        return cursor.implied(ONE)
    if applied := transforms.transform(cursor):
        return applied
    if name := function_here(cursor):
        if name in FIELD_OPERATORS:
            return vectors.field_operator(cursor)
        return operators.limit(cursor) if name == "lim" else applications.function(cursor, name)
    if _at_unit_operand(cursor) and (spelt := measures.unit(cursor, after_number=False)):
        return Measure(cursor.implied(ONE), spelt.text, spelt.unit, span=cursor.since(start))
    is_symbol_macro = token.text in cursor.context.symbol_macros and cursor.peek(1).text != "{"
    if token.kind in ("word", "text") or token.text in MARKS or (token.kind == "command" and is_symbol_macro):
        return symbols.named(cursor)
    return construct(cursor)


def _at_unit_operand(cursor: Cursor) -> bool:
    """An upright unit after an operator, as in `5 \\cdot \\mathrm{kg}`."""
    token = cursor.peek()
    return (
        token.upright
        and cursor.at > 1
        and cursor.peek(-1).text in ("*", "/")
        and token.text not in cursor.context.values
    )


def construct(cursor: Cursor) -> Expr:
    start = cursor.at
    match cursor.peek().text:
        case "(" | "[" | "\\{" | "{":
            return brackets.bracket(cursor)
        case "\\frac":
            cursor.next()
            return Quotient(argument(cursor), argument(cursor), span=cursor.since(start))
        case "\\binom":
            cursor.next()
            parts = argument(cursor), argument(cursor)
            # Where the other side is a vector, it is the quickest way to type a column.
            is_column = cursor.context.has_vectors and all(each.kind not in ("word", "text") for each in cursor.tokens)
            return (
                Vector(parts, span=cursor.since(start))
                if is_column
                else Call("binomial", parts, span=cursor.since(start))
            )
        case "√":
            return root(cursor)
        case "|" | "‖":
            return modulus(cursor)
        case "⌊" | "⌈" as opening:
            inside, span = brackets.bracketed(cursor), cursor.since(start)
            return applications.applied("floor" if opening == "⌊" else "ceil", inside, span, cursor.peek().start)
        case "⟨":
            if len(items := vectors.components(cursor)) > 1:
                return vectors.of_items(items, cursor, start)
            return Opaque(Reason("opaque.mean"), tuple(items), span=cursor.since(start))
        case "∫" | "∬" | "∭" | "∮":
            return operators.integral(cursor)
        case "∑" | "∏":
            return operators.series(cursor)
        case "\\begin":
            return brackets.matrix(cursor)
        case "∞":
            return Constant(cursor.next().text, span=cursor.since(start))
        case "∠" | "△":
            return figure(cursor)
        case "…" | "?":
            return Opaque(ELIDED[cursor.next().text], span=cursor.since(start))
        case "∇" | "∂":
            return vectors.field_operator(cursor)
        case "^" | "_" if cursor.peek(-1).text == "}" or cursor.peek(1 + len(cursor.group(1))).text[:1].isupper():
            return prescripted(cursor)
        case "%" if cursor.peek(1).kind in ("word", "text") or cursor.peek(1).text == "_":
            return percentage(cursor)
    raise cursor.surprise(Reason("grammar.a_value"))


def prescripted(cursor: Cursor) -> Expr:
    """Scripts before their letter: the transpose ᵗA, or else an isotope or a staggered index."""
    start, scripts = cursor.at, ""
    while cursor.peek().text in ("^", "_"):
        cursor.next()
        if cursor.peek().kind == "word":
            cursor.split()
        scripts += cursor.peek(-1).text + cursor.spell_group()
    operands = (powers.factor(cursor),) if starts_factor(cursor) else ()
    if scripts == "^t" and operands and mentions_vector(operands[0], cursor.context.vectors):
        return Call("transpose", operands, span=cursor.since(start))
    return Opaque(Reason("opaque.operator", sign=scripts), operands, span=cursor.since(start))


def percentage(cursor: Cursor) -> Expr:
    """A name such as `%OS` or `% error`."""
    start, text = cursor.at, cursor.next().text
    while cursor.peek().kind in ("word", "text") or cursor.take("_"):
        text += cursor.spell_group()
    return Name(text, span=cursor.since(start))


def argument(cursor: Cursor) -> Expr:
    """One TeX argument: `\\frac12` has two."""
    if cursor.peek().kind == "number" and cursor.peek().text[1:2].isdigit():
        cursor.split()
    return atom(cursor)


def atom(cursor: Cursor) -> Expr:
    """One token or group, which takes no script of its own."""
    start, is_negative = cursor.at, cursor.take("-")
    if cursor.peek().kind == "word":
        if cursor.peek().tex:
            cursor.split()
        cursor.brace()
    with cursor.deeper():
        value = primary(cursor)
    return Signed("-", value, span=cursor.since(start)) if is_negative else value


def root(cursor: Cursor) -> Expr:
    start = cursor.at
    cursor.next()
    cursor.take("[", "]")  # Editors leave the degree of a square root empty.
    if cursor.sees("[") and cursor.peek().tex:
        degree = brackets.bracketed(cursor)[0]
        return Call("root", (atom(cursor), degree), span=cursor.since(start))
    with cursor.deeper():
        radicand = symbols.variable(cursor) if cursor.peek().kind == "word" and not cursor.peek().tex else atom(cursor)
    return Call("sqrt", (radicand,), span=cursor.since(start))


def modulus(cursor: Cursor) -> Expr:
    start, bar = cursor.at, cursor.next().text
    cursor.bars += 1
    inside = arithmetic.expression(cursor)
    cursor.bars -= 1
    cursor.expect(bar)
    return Call("abs" if bar == "|" else "norm", (inside,), span=cursor.since(start))


def figure(cursor: Cursor) -> Expr:
    """`∠ABC` and `△ABC` are names, and `∠Z` is the argument of Z."""
    start, sign = cursor.at, cursor.next().text
    if sign == "△" or re.fullmatch("[A-Z]{3}", cursor.peek().text):
        return Name(sign + (cursor.next().text if cursor.peek().kind == "word" else ""), span=cursor.since(start))
    return Call("arg", (powers.factor(cursor),), span=cursor.since(start))
