"""Derivatives, integrals, sums, products, limits, and the bars that evaluate a formula."""

import re

from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.grammar import arithmetic, powers, primaries, symbols
from derive.notation.grammar.cursor import Cursor, Integrand
from derive.notation.grammar.lookahead import at_closing_differential, at_differential, function_here, starts_factor
from derive.notation.letters import VARIABLES
from derive.notation.tree import (
    ANY,
    ONE,
    Brackets,
    Constant,
    Derivative,
    Evaluated,
    Expr,
    Integral,
    Limit,
    Name,
    Opaque,
    Product,
    Series,
    Sum,
    name_of,
)
from derive.notation.vocabulary import BRACKETS, CLAIMS, CLOSERS, COMPARISONS, GREEK_NAMES

_FOLDS = {"∫": 1, "∮": 1, "∬": 2, "∭": 3}


def differential(cursor: Cursor) -> tuple[Expr, Expr]:
    """The variable and the order of `dx` or `dx^2`."""
    cursor.split()
    cursor.next()
    if cursor.sees("(") or (function_here(cursor) and cursor.peek().upright):  # d(x²) and d sin x are no variables.
        inside = powers.factor(cursor)
        return Opaque(Reason("opaque.operator", sign="d"), (inside,), span=inside.span), cursor.implied(ONE)
    if cursor.peek().text not in GREEK_NAMES:
        cursor.split()
    return symbols.variable(cursor), powers.exponent(cursor) if cursor.take("^") else cursor.implied(ONE)


def derivative(cursor: Cursor) -> Expr:
    start, is_fraction = cursor.at, cursor.take("\\frac", "{")
    cursor.split()
    cursor.next()
    if cursor.take("^"):
        powers.exponent(cursor)
    outer, cursor.integrands = cursor.integrands, []
    body_start = cursor.at
    body = None if cursor.peek().text in ("}", "/") else cursor.product(arithmetic.run(cursor), body_start)
    for text in "}{" if is_fraction else "/":
        cursor.expect(text)
    steps = [differential(cursor)]
    while is_fraction and at_differential(cursor):
        steps.append(differential(cursor))
    if is_fraction:
        cursor.expect("}")
    cursor.integrands = outer
    body = body or operand(cursor)
    for variable, order in steps:
        span = cursor.since(start)
        if isinstance(variable, Opaque):
            return Opaque(variable.what, (body, variable), span=span)
        body = Derivative(body, variable, order, span=span)
    return body


def operand(cursor: Cursor) -> Expr:
    """What d/dx acts on."""
    cursor.take("*")
    if not starts_factor(cursor) and not cursor.sees("-"):
        return cursor.implied(Opaque(Reason("opaque.no_operand")))
    start = cursor.at
    if cursor.peek().text in ("(", "[", "\\{"):
        bracket = powers.factor(cursor)
        goes_on = starts_factor(cursor) or cursor.peek().text in ("*", "/")
        ways = Reason("ways.derivative_takes_product"), Reason("ways.derivative_takes_bracket")
        if not goes_on or not cursor.reading.choose(*ways):
            return bracket
        cursor.at = start
    return arithmetic.signed(cursor)


def bounds(cursor: Cursor) -> tuple[Expr | None, Expr | None, Expr | None]:
    """The variable, the lower and the upper bound in the scripts of ∫, ∑ or a bar."""
    variable: Expr | None = None
    ends: dict[str, Expr] = {}
    outer, cursor.integrands = cursor.integrands, []
    while cursor.peek().text in ("_", "^") and cursor.peek().text not in ends:
        script, start = cursor.next().text, cursor.at
        texts = [token.text for token in cursor.group()]
        if "," in texts or not COMPARISONS.isdisjoint(texts):
            ends[script] = Opaque(Reason("opaque.range", text=cursor.spell_group()), span=cursor.since(start))
        elif "=" in texts or "→" in texts:
            closing = {"{": "}", "(": ")"}.get(cursor.next().text, "]")
            variable = arithmetic.expression(cursor)
            if not cursor.take("→"):
                cursor.expect("=")
            ends[script] = arithmetic.expression(cursor)
            cursor.expect(closing)
        else:
            ends[script] = primaries.atom(cursor)
    cursor.integrands = outer
    return variable, ends.get("_"), ends.get("^")


def integral(cursor: Cursor) -> Expr:
    start, sign = cursor.at, cursor.next().text
    _, low, high = bounds(cursor)
    variables: list[Expr] = []
    cursor.integrands.append(Integrand(cursor.depth, variables))
    body = arithmetic.expression(cursor)
    while len(variables) < _FOLDS[sign] and at_closing_differential(cursor):
        variables.append(differential(cursor)[0])
    cursor.integrands.pop()
    # Physicists put the differential first.
    is_unwritten = body == ONE and body.span.start == body.span.end
    if is_unwritten and starts_factor(cursor) and not (cursor.integrands and at_differential(cursor)):
        body = arithmetic.term(cursor)
    ends = tuple(filter(None, (low, high)))
    match variables:
        case [Opaque(_, (inside,))] if (
            len(names := inside.names & VARIABLES or inside.names) == 1 and not ends
        ):  # d(x²) is 2x dx.
            variables = [cursor.implied(Name(min(names)))]
            slope = Derivative(inside, variables[0], cursor.implied(ONE), span=inside.span)
            body = Product((body, slope), span=body.span)
    if sign != "∫" or len(variables) != 1 or len(ends) == 1 or isinstance(variables[0], Opaque):
        return Opaque(Reason("opaque.region_integral"), (body, *variables, *ends), span=cursor.since(start))
    return Integral(body, variables[0], ends, span=cursor.since(start))


def series(cursor: Cursor) -> Expr:
    start, is_product = cursor.at, cursor.next().text == "∏"
    variable, low, high = bounds(cursor)
    body_start, body = cursor.at, arithmetic.signed(cursor)
    if not is_product and variable and high and _sums_next_terms(cursor, body, variable, high):
        body = Sum((body, arithmetic.expression(cursor)), span=cursor.since(body_start))
    if not isinstance(variable, Name | Constant) or low is None or high is None:
        what = Reason("opaque.unbounded_product") if is_product else Reason("opaque.unbounded_sum")
        is_whole = high is None and (low is None or isinstance(low, Name | Constant))  # Else it may be over a part.
        return Opaque(what, (body, *[cursor.implied(ANY)] * (not is_whole)), span=cursor.since(start))
    return Series(body, variable, low, high, is_product, span=cursor.since(start))


def _sums_next_terms(cursor: Cursor, body: Expr, variable: Expr, high: Expr) -> bool:
    """Whether the brackets of `∑ 2k - 1` were left out. They surely were if the index goes on."""
    if cursor.peek().text not in ("+", "-") or isinstance(body, Brackets) or cursor.integrands or cursor.bars:
        return False
    depth, rest = 0, []
    for token in cursor.tokens[cursor.at :]:
        depth += (token.text in BRACKETS) - (token.text in CLOSERS)
        if depth < 0:
            break
        rest.append(token)
    index = name_of(variable)
    has_index = any(token.text == index for token in rest) and index not in ("i", "j", *cursor.context.values)
    is_finite = name_of(high) != "∞" and not cursor.context.identities
    if any(token.text in ("∑", "∏", "…") for token in rest) or not (has_index or is_finite):
        return False
    ways = Reason("ways.series_takes_sum"), Reason("ways.series_takes_term")
    return cursor.reading.choose(*ways, first=has_index, said=Said.IF_UNCHECKED)


def limit(cursor: Cursor) -> Expr:
    start = cursor.at
    cursor.next()
    script = cursor.group(1) if cursor.sees("_", "{") else []
    has_side = len(script) > 2 and script[-2].text in ("+", "-")
    side = cursor.tokens.pop(cursor.at + len(script) - 1).text if has_side else ""
    variable, point, _ = bounds(cursor)
    body_start, body = cursor.at, arithmetic.signed(cursor)
    ways = Reason("ways.limit_takes_term"), Reason("ways.limit_takes_sum")
    if cursor.peek().text in ("+", "-") and not cursor.reading.choose(*ways):
        body = Sum((body, arithmetic.expression(cursor)), span=cursor.since(body_start))
    if variable is None or point is None:
        return Opaque(Reason("opaque.limit_without_point"), (body,), span=cursor.since(start))
    return Limit(body, variable, point, side, span=cursor.since(start))


def without_value(cursor: Cursor) -> Expr:
    """An operator such as sup or dim, with its scripts and its operand."""
    start, sign = cursor.at, cursor.next().text
    while cursor.take("_") or cursor.take("^"):
        cursor.spell_group()
    with cursor.deeper():
        operands = (arithmetic.term(cursor),) if starts_factor(cursor) else ()
    return Opaque(Reason("opaque.operator", sign=sign), operands, span=cursor.since(start))


def evaluated(cursor: Cursor, body: Expr, start: int) -> Expr:
    """The scripts of `F|_a^b` and `f|_{x=0}`. A bar that states other conditions only labels its formula."""
    condition = [token.text for token in cursor.group(1)] if cursor.sees("_") else []
    if "," in condition and (at_point := _at_point(cursor, body, start)):
        return at_point
    if sum(text in CLAIMS for text in condition) > 1 or {"→", "?", ",", "<", ">", "≠"} & set(condition):
        cursor.next()
        return Opaque(Reason("opaque.value_where", text=cursor.spell_group()), (body,), span=cursor.since(start))
    variable, low, high = bounds(cursor)
    is_implied = variable is None and low is not None and high is not None
    if is_implied:
        inside = {node.text for node in body.walk() if isinstance(node, Name)}
        names = (name for name in cursor.context.variables if name in inside - _yet_to_integrate(cursor))
        variable = cursor.implied(next(map(Name, names), ANY))
    if variable is None or low is None or not (is_implied or isinstance(variable, Name)):
        parts = (body, *filter(None, (variable, low)))
        return Opaque(Reason("opaque.conditional_value"), parts, span=cursor.since(start))
    return Evaluated(body, variable, tuple(filter(None, (low, high))), span=cursor.since(start))


def _at_point(cursor: Cursor, body: Expr, start: int) -> Expr | None:
    """The scripts of `f|_{x=1, y=2}`, whose coordinates are numbers."""
    script = "".join("0" if token.kind == "number" else token.text for token in cursor.group(1))
    if not re.fullmatch(r"\{x=-?0,y=-?0(,z=-?0)?\}", script):
        return None
    cursor.next()
    while cursor.next().text != "}":
        variable = symbols.variable(cursor)
        cursor.expect("=")
        body = Evaluated(body, variable, (arithmetic.signed(cursor),), span=cursor.since(start))
    return body


def _yet_to_integrate(cursor: Cursor) -> set[str]:
    """The z of `∫ [y² + yz]₀² dz`, where the bracket is the result of an inner integral."""
    rest = "".join(token.text for token in cursor.tokens[cursor.at :]) if cursor.integrands else ""
    return set(re.findall(r"d(\w)", rest)[: len(cursor.integrands)])
