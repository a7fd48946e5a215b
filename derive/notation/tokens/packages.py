"""The macros of common LaTeX packages (physics, steinmetz), for documents that use them."""

from derive.notation.tokens.scanner import Macro, Token, scan, take_argument, take_option


def _macro(parameters: int, body: str) -> Macro:
    return Macro(parameters, tuple(scan(body, 0, len(body), tex=True)))


MACROS = {
    r"\abs": _macro(1, r"\left|#1\right|"),
    r"\norm": _macro(1, r"\left\|#1\right\|"),
    r"\vb": _macro(1, r"\mathbf{#1}"),
    r"\va": _macro(1, r"\vec{#1}"),
    r"\vu": _macro(1, r"\hat{#1}"),
    r"\eval": _macro(1, "#1|"),
    r"\phase": _macro(1, r"\angle{#1}"),
    r"\flatfrac": _macro(2, r"\frac{#1}{#2}"),
}
DERIVATIVES = {r"\dv": "d", r"\odv": "d", r"\pdv": r"\partial"}


def spelt_derivative(command: Token, pending: list[Token]) -> list[Token]:
    r"""`\dv{x}`, `\dv{f}{x}` or `\dv[2]{f}{x}` as a fraction. The arguments are popped from `pending`."""

    def own(text: str) -> list[Token]:
        return [token._replace(start=command.start, end=command.end) for token in scan(text, 0, len(text), tex=True)]

    order = take_option(pending)
    power = [*own("^{"), *order, *own("}")] if order else []
    body, variable = [], take_argument(pending, command)
    if pending and pending[-1].text == "{":
        body, variable = variable, take_argument(pending, command)
    d = own(DERIVATIVES[command.text])
    return [*own(r"\frac{"), *d, *power, *body, *own("}{"), *d, *variable, *power, *own("}")]
