"""The derivatives and differentials of physics, derivative, esdiff, diffcoeff and commath, spelt as fractions."""

import re

from derive.language import Reason
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import Token, braced, joined, take_argument, take_option, tex_tokens
from derive.notation.vocabulary import spelt, words

_DERIVATIVES = spelt(
    r"""d \dv \odv \derivative \diff \od \dod \tod \deriv
    ∂ \pdv \pderivative \partialderivative \diffp \pd \dpd \tpd \pderiv"""
)
_DIFFERENTIALS = spelt(r"d \odif; ∂ \pdif")
COMMANDS = frozenset((*_DERIVATIVES, *_DIFFERENTIALS)) - words("d ∂")
# Without two arguments in braces, the others may be a writer's own sign for d or ∂.
_SURE = words(r"\dv \odv \derivative \pdv \pderivative \partialderivative")


def spelt_out(call: Token, pending: list[Token]) -> list[Token] | None:
    """What one of the `COMMANDS` stands for. Its arguments are popped, unless they have another form."""
    rest = list(pending)
    is_starred = _skip(rest, "*")
    orders = _orders(take_option(rest) or [], call)
    if call.text in _DIFFERENTIALS:
        found = _differentials(_DIFFERENTIALS[call.text], _items(take_argument(rest, call)), orders, call)
    else:
        groups = [take_argument(rest, call)] if call.text in _SURE else []
        if call.text in (r"\odv", r"\pdv") and joined(rest[:-3:-1]) == "/{":
            rest.pop()
        is_evaluated = is_starred and call.text in (r"\diff", r"\diffp")
        most = 3 if is_evaluated or (call.text in _SURE and _DERIVATIVES[call.text] == "∂") else 2
        while len(groups) < most and joined(rest[-1:]) == "{":
            groups.append(take_argument(rest, call))
        if len(groups) < 2 and call.text not in _SURE:
            return _differential_sign(call, pending) if call.text == r"\diff" else None
        point = groups.pop() if is_evaluated and groups[2:] else []
        body, variables = (groups[0], groups[1:]) if groups[1:] else ([], groups)
        found = _fraction(body, [each for group in variables for each in _items(group)], orders, call)
        found += [*tex_tokens("|_", call), *braced(point, call)] if point else []
    end = pending[len(rest)].end if len(rest) < len(pending) else call.end
    pending[:] = rest
    return [token._replace(start=call.start, end=max(end, call.end)) for token in found]


def _differential_sign(call: Token, pending: list[Token]) -> list[Token]:
    return _differentials("d", [[]], _orders(take_option(pending) or [], call), call)


def _skip(pending: list[Token], text: str) -> bool:
    return joined(pending[-1:]) == text and bool(pending.pop())


def _items(tokens: list[Token]) -> list[list[Token]]:
    """Those of `x, y` or of `{x}{y}`."""
    pending, items = tokens[::-1], list[list[Token]]()
    while joined(pending[-1:]) == "{":
        items.append(take_argument(pending, pending[-1]))
    if items and not pending:
        return items if items[1:] else _items(items[0])
    items, depth = [[]], 0
    for token in tokens:
        depth += (token.text in "{(") - (token.text in "})")
        if token.text == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return items


def _orders(option: list[Token], call: Token) -> list[list[Token]]:
    if re.match(r"ord(er)?=", joined(option)):
        option = option[2:]
    if "=" in joined(option):
        raise Unreadable(Reason("grammar.unfollowed_option", command=call.text), call.start)
    return _items(option) if option else []


def _raised(order: list[Token], call: Token) -> list[Token]:
    return [*tex_tokens("^", call), *braced(order, call)] if joined(order) not in ("", "1") else []


def _differentials(sign: str, variables: list[list[Token]], orders: list[list[Token]], call: Token) -> list[Token]:
    mark = tex_tokens(r"\,\mathrm{d}" if sign == "d" else sign, call)
    return [
        token
        for variable, order in zip(variables, [*orders, *[[]] * len(variables)], strict=False)
        for token in (*mark, *_raised(order, call), *variable)
    ]


def _fraction(body: list[Token], variables: list[list[Token]], orders: list[list[Token]], call: Token) -> list[Token]:
    sign = tex_tokens(_DERIVATIVES[call.text], call)
    if variables[1:] and call.text in (r"\pdv", r"\pderivative", r"\partialderivative") and len(orders) == 1:
        orders = [] if joined(orders[0]) == str(len(variables)) else orders  # It is the order of the whole.
    orders = [*orders, *[tex_tokens("1", call)] * len(variables)][: len(variables)]
    below = [
        token for each, order in zip(variables, orders, strict=True) for token in (*sign, *each, *_raised(order, call))
    ]
    is_counted = all(joined(order).isdigit() for order in orders)
    total = tex_tokens(str(sum(int(joined(order)) for order in orders)), call) if is_counted else orders[0]
    above = [*sign, *_raised(total, call), *(braced(body, call) if body else [])]
    return [*tex_tokens(r"\frac", call), *braced(above, call), *braced(below, call)]
