"""One factor with what is written after it: powers, factorials, primes and subscripts."""

import re
from dataclasses import replace
from fractions import Fraction

from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.grammar import angles, numbers, operators, primaries
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.lookahead import at_power
from derive.notation.limits import LARGEST_MAGNITUDE, Unreadable
from derive.notation.tokens.scanner import SPACE, TIGHT, joined
from derive.notation.tree import (
    ANY,
    ONE,
    Apply,
    Brackets,
    Call,
    Derivative,
    Expr,
    Indexed,
    Matrix,
    Name,
    Number,
    OneSided,
    Opaque,
    Power,
    Product,
    Vector,
    name_of,
    without_minus,
)
from derive.notation.vectors import is_vector
from derive.notation.vocabulary import BRACKETS, CLOSERS, GREEK_NAMES

_NORMS = {"2": "norm", "1": "norm_1", "∞": "norm_∞", "F": "norm_F"}


def signed_factor(cursor: Cursor) -> Expr:
    start = cursor.at
    return cursor.with_sign(cursor.take_sign(), factor(cursor), start)


def factor(cursor: Cursor) -> Expr:
    start = cursor.at
    if cursor.sees("{") and cursor.peek().tex:
        _open_braces(cursor)
    with cursor.deeper():
        return postfix(cursor, primaries.primary(cursor), start)


def _open_braces(cursor: Cursor) -> None:
    """TeX prints `{mv}^2` as mv² and `2{a+b}` as 2a+b, while the writer may have meant brackets."""
    group = cursor.group()
    depth, outer = 0, []
    for token in group[1:-1]:
        depth -= token.text in CLOSERS
        outer += [token] * (not depth)
        depth += token.text in BRACKETS
    before, after = cursor.peek(-1), cursor.peek(len(group))
    is_product = len(joined(outer)) > 1 and all(token.kind in ("word", "number") for token in outer)
    is_product = is_product and after.text == "^" and outer[-1].kind == "word" and not outer[-1].upright
    is_sum = any(token.text in ("+", "-") for token in outer) and outer[0].text not in ("+", "-")
    is_sum = is_sum and (before.kind == "number" or before.text in ("-", "*", "×") or after.text in ("^", "*", "×"))
    if not (is_sum or is_product) or joined(outer) in GREEK_NAMES or joined(outer) in cursor.context.values:
        return
    ways = Reason("ways.braces_group"), Reason("ways.braces_unseen")
    if not cursor.reading.choose(*ways, said=Said.IF_UNCHECKED):
        cursor.tokens[cursor.at : cursor.at + len(group)] = group[1:-1]


def postfix(cursor: Cursor, base: Expr, start: int) -> Expr:
    while cursor.peek().text in ("^", "!", "'", "_"):
        if isinstance(base, Number):
            _mend_degree(cursor)
        if _at_bounds(cursor, base):
            base = operators.evaluated(cursor, base, start)
        elif at_power(cursor):
            cursor.next()
            base = raised(cursor, base, start)
        elif cursor.peek().gap < SPACE and cursor.take("!"):
            if cursor.sees("!"):
                raise Unreadable(Reason("grammar.double_factorial"), cursor.peek().start)
            may_exclaim = isinstance(base, Number) and cursor.peek(-1) == cursor.context.exclamation
            if not may_exclaim or cursor.reading.choose(Reason("ways.factorial"), Reason("ways.exclamation")):
                base = Call("factorial", (base,), span=cursor.since(start))
        elif _may_have_prime(base) and cursor.take("'"):
            base = Derivative(base, cursor.implied(ANY), cursor.implied(ONE), span=cursor.since(start))
        elif isinstance(base, Brackets | Call | Matrix) and cursor.sees("_"):
            cursor.next()
            base = _indexed(cursor, base, cursor.spell_group(), start)
        elif (
            isinstance(base, Power)
            and isinstance(base.base, Call)
            and base.base.function == "norm"
            and cursor.take("_")
        ):
            base = replace(
                base, base=_indexed(cursor, base.base, cursor.spell_group(), start), span=cursor.since(start)
            )
        elif isinstance(base, Derivative) and cursor.sees("_"):
            base = operators.evaluated(cursor, base, start)
        elif isinstance(base, Opaque | Vector | Power | Apply) and cursor.take("_"):
            base = Opaque(Reason("opaque.operator", sign=f"_{cursor.spell_group()}"), (base,), span=cursor.since(start))
        else:
            break
    return base


def _indexed(cursor: Cursor, base: Expr, index: str, start: int) -> Expr:
    """The index of a given vector's norm says which one it is."""
    is_norm = isinstance(base, Call) and base.function == "norm" and index in _NORMS
    if is_norm and is_vector(base.children[0], cursor.context.vectors):
        return Call(_NORMS[index], base.children, span=cursor.since(start))
    return Indexed(base, index, span=cursor.since(start))


def _at_bounds(cursor: Cursor, base: Expr) -> bool:
    """Those of `[x²]₀¹`. After a round bracket a raised script that comes first is a power."""
    if not isinstance(base, Brackets | Call | Matrix) or not (cursor.sees("_") or cursor.sees("^")):
        return False
    form = cursor.peek(-1).text + cursor.peek().text + cursor.peek(1 + len(cursor.group(1))).text
    is_name = isinstance(base.bare, Name) and base.bare.text not in cursor.context.variables
    return form in ("]_^", ")_^", "]^_") and not is_name


def _may_have_prime(base: Expr) -> bool:
    """`f(x)'` and `sin(x)'` are derivatives, as `(…)'` is."""
    return isinstance(base, Brackets | Derivative) or (
        isinstance(base, Apply | Call) and bool(base.names - {name_of(base)})
    )


def _mend_degree(cursor: Cursor) -> None:
    """A raised letter o, or a raised zero, stands for the degree sign that was not to hand."""
    is_braced = cursor.sees("^", "{")
    if not cursor.sees("^") or cursor.context.identities or (is_braced and cursor.peek(3).text != "}"):
        return
    token = cursor.peek(1 + is_braced)
    is_zero = token.text == "0" and cursor.peek(-1).text not in ("2", "10")
    if token.text in ("o", "oC") or (
        is_zero and cursor.reading.choose(Reason("ways.zero_is_degree"), Reason("ways.zero_is_power"), first=False)
    ):
        degree = token._replace(kind="sign", text="°", gap=TIGHT, end=cursor.peek(1 + 2 * is_braced).end)
        rest = [token._replace(text="C", gap=TIGHT)] * (token.text == "oC")
        cursor.tokens[cursor.at : cursor.at + 2 + 2 * is_braced] = [degree, *rest]


def raised(cursor: Cursor, base: Expr, start: int) -> Expr:
    """The base with what follows its ^, which need not be a power."""
    is_matrix = is_vector(base, cursor.context.vectors)
    if is_matrix and cursor.peek().tex and cursor.peek().text[:1] in ("T", "t") and not cursor.peek().upright:
        cursor.split()  # A^TA
    mark = "".join(token.text for token in cursor.group() if token.text not in ("{", "}"))
    if mark == "H" and is_matrix and "H" not in cursor.context.values:
        mark = "†"
    if mark in ("*", "†", "\\top", "\\intercal") or (
        (mark == "T" or (mark == "t" and is_matrix and "t" not in cursor.context.values))
        and _is_transposed(cursor, base)
    ):
        cursor.spell_group()
        if isinstance(base, Vector) and mark not in "*†":  # It is a column already.
            return replace(base, span=cursor.since(start))
        return Call({"*": "conj", "†": "adjoint"}.get(mark, "transpose"), (base,), span=cursor.since(start))
    if mark in ("⊥", "∥") or (mark in ("+", "-") and isinstance(base, Brackets) and _is_whole_script(cursor)):
        sign = cursor.spell_group()  # a complement, a generalised inverse, or a positive part
        return Opaque(Reason("opaque.operator", sign=f"^{sign}"), (base,), span=cursor.since(start))
    if mark in ("+", "-") and isinstance(base, Number) and (cursor.sees("{") or cursor.peek(1).text in ("", ")", "}")):
        return OneSided(base, cursor.spell_group(), span=cursor.since(start))
    power = exponent(cursor)
    if isinstance(base, Number) and base.text == "10" and not cursor.sees("^"):
        unsigned = without_minus(power.bare)
        if (decades := numbers.whole(unsigned)) is not None and decades <= LARGEST_MAGNITUDE:
            decades *= 1 if unsigned is power.bare else -1
            value = Fraction(10) ** decades
            return Number(f"10^{decades}", value, value, span=cursor.since(start))
    return Power(base, power, span=cursor.since(start))


def _is_whole_script(cursor: Cursor) -> bool:
    """Whether a raised sign stands alone, unlike that of `(1 + r)^-n`."""
    return cursor.sees("{") or cursor.peek(1).kind == "end" or cursor.peek(1).gap > TIGHT


def _is_transposed(cursor: Cursor, base: Expr) -> bool:
    has_matrix = any(
        isinstance(node, Matrix | Vector) or (isinstance(node, Name) and node.text != "e") for node in base.walk()
    )
    is_usual = "T" not in cursor.context.values and not cursor.context.identities
    names = [node.text for node in base.walk() if isinstance(node, Name)]
    if is_usual and names and all(name[0].isupper() for name in names):
        return True
    return has_matrix and cursor.reading.choose(Reason("ways.transposes"), Reason("ways.t_is_power"), first=is_usual)


def exponent(cursor: Cursor) -> Expr:
    """In TeX one letter or one group; in plain text a signed factor, so that `2^3^2` is 2^9."""
    sign_start, sign = cursor.at, cursor.take_sign()
    start, token = cursor.at, cursor.peek()
    with cursor.deeper():
        if token.kind == "word" and token.tex and not token.upright:
            cursor.split()
            cursor.brace()
        power = primaries.primary(cursor)
        if at_power(cursor) and token.text != "{":
            cursor.next()
            power = raised(cursor, power, start)
    is_phase = not token.tex and token.text in ("i", "j") and cursor.peek(-3 - bool(sign)).text == "e"
    is_glued = not token.tex and cursor.peek().gap == TIGHT and cursor.peek().kind == "word"
    if is_glued and re.fullmatch(r"[ij]|[\d.]+", token.text) and cursor.peek(-3 - bool(sign)).text == "e":
        power = Product((power, factor(cursor)), span=cursor.since(start))  # e^2x in plain text
    elif is_phase and cursor.peek().kind == "number" and cursor.peek().gap == TIGHT:  # e^j30°
        power = Product((power, angles.angle(cursor, bare_degrees=False)), span=cursor.since(start))
    return cursor.with_sign(sign, power, sign_start)
