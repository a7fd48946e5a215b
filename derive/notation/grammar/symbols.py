"""What a name stands for: a symbol, a constant, or the writer's own function with its arguments."""

import re
from dataclasses import replace

from derive.language import Reason
from derive.notation.grammar import bessel, brackets, names, powers, primaries
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.lookahead import at_power
from derive.notation.letters import FUNCTION_LETTERS, MULTIPLIERS, STEPS
from derive.notation.tokens.scanner import SPACE, TIGHT, Token, joined
from derive.notation.tree import Apply, Axis, Call, Constant, Expr, Name, Number, Opaque, Power, Span, without_minus
from derive.notation.vectors import coordinate_of, is_marked
from derive.notation.vocabulary import CLAIMS, COMPARISONS, MARKS, words

_IN_EVENTS = CLAIMS | COMPARISONS | words("→ ∩ ∪")
_INFINITIES = ("oo", "inf", "infinity")
_POINTS = re.compile(r"(?:[A-Z](?:_\{?\w\}?)?){2}")  # the ends of an arrow
_UNFINISHED = Name("?")  # the base of a power that stands inside its name


def variable(cursor: Cursor) -> Expr:
    """A name, without any power or bracket after it."""
    start, stem = cursor.at, accented(cursor)
    if not isinstance(stem, str):
        return stem
    index = names.index(cursor) if cursor.take("_") else ""
    primes = ""
    while cursor.take("'"):
        primes += "'"
    return _meant(cursor, _joined(stem, index, primes), cursor.since(start), upright=False)


def accented(cursor: Cursor) -> str | Expr:
    """The stem of a name with its accents; or, for an accent over a formula, what that means."""
    if cursor.peek().text not in MARKS:
        if cursor.peek().kind not in ("word", "text", "command"):
            raise cursor.surprise(Reason("grammar.a_name"))
        return names.stem(cursor)
    start, accent = cursor.at, cursor.next().text
    inside = primaries.atom(cursor)
    if isinstance(inside, Name | Constant | Axis):
        return re.sub(r"^([^_'^]+)", rf"\1{MARKS[accent]}", inside.text)
    if accent == "\\vec" and (points := _POINTS.fullmatch(joined(cursor.tokens[start + 2 : cursor.at - 1]))):
        return points[0].replace("_", "").replace("{", "").replace("}", "") + MARKS[accent]
    if accent == "\\vec" and isinstance(inside, Number) and not inside.value:
        return inside
    if accent == "\\bar":
        return Call("conj", (inside,), span=cursor.since(start))
    if accent in ("\\underline", "\\mathbf"):
        return inside
    return Opaque(Reason("opaque.accented", accent=accent), (inside,), span=cursor.since(start))


def named(cursor: Cursor) -> Expr:
    if known := bessel.bessel_call(cursor):
        return known
    start, first = cursor.at, cursor.peek()
    stem = accented(cursor)
    if isinstance(stem, Number) and not stem.value and cursor.take("_"):  # the zero vector of a space
        cursor.spell_group()
    if not isinstance(stem, str):
        return stem
    index = labels = ""
    raised: Expr | None = None
    end = cursor.at
    while cursor.peek().text in ("_", "^", "'"):
        if not index and cursor.take("_"):
            index, end = names.index(cursor), cursor.at
        elif label := names.label(cursor):
            labels, end = labels + label, cursor.at
        elif raised is None and cursor.sees("^") and _has_more_after_power(cursor):
            cursor.next()
            raised = powers.raised(cursor, _UNFINISHED, start)
        else:
            break
    text = _joined(stem, index, labels)
    if text.upper() == "PI" and cursor.take("(", ")"):
        text, end = "π", cursor.at
    if _at_call(cursor, text):
        base = called(cursor, text, start)
    else:
        base = _meant(cursor, text, cursor.since(start, end), upright=first.upright)
    if isinstance(raised, Call):
        return replace(raised, arguments=(base,), span=cursor.since(start))
    if not isinstance(raised, Power):
        return base
    if isinstance(base, Apply) and without_minus(raised.exponent.bare) is not raised.exponent.bare:
        return Opaque(Reason("opaque.inverse_function"), (base,), span=cursor.since(start))
    return replace(raised, base=base, span=cursor.since(start))


def called(cursor: Cursor, name: str, start: int) -> Expr:
    """A function's value, or the name of an event such as `P(X > 1)`."""
    group = cursor.group()
    if any(token.text in _IN_EVENTS for token in group) or _is_conditional(group):
        return Name(name + cursor.spell_group(), span=cursor.since(start))
    is_decimal = len(group) == 3 and not (cursor.context.pairs or cursor.context.has_vectors) and group[1].gap == TIGHT
    arguments = brackets.bracketed(cursor) if is_decimal else brackets.listed(cursor)
    return Apply(name, tuple(arguments), span=cursor.since(start))


def _joined(stem: str, index: str, labels: str) -> str:
    if not index:
        return stem + labels
    return f"{stem}{'' if '_' in stem else '_'}{index}{labels}"


def _has_more_after_power(cursor: Cursor) -> bool:
    """`I^2_a` and `J_1^2(x)` have more of the name, or its argument, after the power."""
    return cursor.peek(1 + len(cursor.group(1))).text in ("_", "'", "(") and at_power(cursor)


def _meant(cursor: Cursor, name: str, span: Span, *, upright: bool) -> Expr:
    context = cursor.context
    if name == "π" or (name in _INFINITIES and name not in context.values):
        return Constant("π" if name == "π" else "∞", span=span)
    if context.surveyed and name in context.axes:
        return Axis(name, coordinate_of(name), span=span)
    if name in context.operators:
        return Opaque(Reason("opaque.operator", sign=name), span=span)
    is_taken = not upright and (name in context.values or name in context.variables)
    if name not in ("e", "i", "j") or is_taken or not context.surveyed:
        return Name(name, span=span)
    constant = Reason("ways.eulers_number") if name == "e" else Reason("ways.imaginary_unit", name=name)
    is_usual = upright or name in context.constants
    if is_usual or cursor.reading.choose(constant, Reason("ways.symbol", name=name), first=False):
        return Constant(name, span=span)
    return Name(name, span=span)


def _at_call(cursor: Cursor, name: str) -> bool:
    """Whether the bracket after a name holds its arguments, and is not a factor."""
    context = cursor.context
    is_value = name in context.values or name in context.bare
    if name in context.operators or (context.surveyed and name in context.axes):
        return False
    if cursor.sees("[") and cursor.peek().gap < SPACE and not is_value:
        index = "".join(token.text for token in cursor.group()[1:-1])
        return name in ("E", "δ") or bool(re.fullmatch(r"\d+|-?[ijkmn]([-+]\d+)?", index))  # a mean, or a sample
    is_current = cursor.peek(1).text == "t" or (name in context.functions and cursor.peek(1).text in ("0", "∞"))
    if name == "π" and cursor.sees("(") and (name in context.functions or _defines_pi(cursor)):
        return True
    if not cursor.sees("(") or name in ("π", "e") or (name in ("i", "j") and not is_current):
        return False
    group = cursor.group()
    inside = [token.text for token in group[1:-1]]
    is_event = ("_" not in inside and not _IN_EVENTS.isdisjoint(inside)) or _is_conditional(group)
    if not context.surveyed or name in context.functions or is_event:
        return True
    if context.has_vectors and name[0] in MULTIPLIERS and "," in "".join(inside) and not is_marked(name):
        return any(map(str.isalpha, inside))  # t(1, 0, 2)
    if context.has_vectors and name in ("q", "m") and "\\vec" in inside and "," not in inside:
        return False  # q(E⃗ + v⃗ × B⃗)
    if re.fullmatch(r"J_\w", name) and not is_value:
        return True
    if name in context.called:
        is_number = not any(map(str.isalpha, inside))
        if not is_value or "," in inside:
            return True
        is_usual = not (is_number and name in context.values and inside != ["0"])
    elif is_value:
        return False
    elif name in FUNCTION_LETTERS and cursor.peek().gap < SPACE:
        return True
    else:
        is_usual = name in STEPS and inside[:1] == ["t"]
    ways = Reason("ways.function", name=name), Reason("ways.multiplies_bracket", name=name)
    return cursor.reading.choose(*ways, first=is_usual)


def _defines_pi(cursor: Cursor) -> bool:
    """A left side such as the profit `π(q)`. With a radius or a diameter in the bracket it is a product."""
    is_left = not (cursor.is_last_side or cursor.context.head)
    return is_left and bool(re.fullmatch(r"π\([qQxypPLK]\)", joined(cursor.tokens)))


def _is_conditional(group: list[Token]) -> bool:
    return sum(token.text == "|" for token in group) % 2 == 1 and all(token.text != "_" for token in group)
