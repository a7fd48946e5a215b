"""The sides of a chain, read with what earlier lines say of its names."""

from dataclasses import replace

from derive.notation.chains import Side, read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Apply, Measure, Name, name_of
from derive.working.comparing import symbol_letters
from derive.working.scope import Scope


def sides_in(scope: Scope, tokens: list[list[Token]], known: Context, *, are_compared: bool) -> tuple[Side, ...]:
    facts = scope.facts
    values = frozenset(key.text for key, fact in facts.items() if isinstance(key, Name) and not fact.may_be_product)
    values |= symbol_letters(tokens) if are_compared else frozenset()
    words = frozenset(key.text for key, fact in facts.items() if isinstance(key, Name) and fact.may_be_product)
    defined = {key.name: fact for key, fact in facts.items() if isinstance(key, Apply) and not key.arguments}
    functions = frozenset(defined).union(*(_partials(name, fact.parameters) for name, fact in defined.items()))
    letters = frozenset(
        key.text for key, fact in facts.items() if isinstance(key, Name) and _is_own_unit(key, fact.side)
    )
    context = replace(
        known,
        values=values,
        functions=functions,
        words=words,
        unit_letters=letters,
        vectors=frozenset(name_of(key) for key, fact in facts.items() if fact.side.is_vector) - {""},
        axes=frozenset().union(*(fact.side.axes for fact in facts.values())),
    )
    commas = any(fact.firm and fact.side.has_decimal_comma for fact in facts.values())
    return tuple(read_sides(tokens, replace(context, commas=commas)))


def _is_own_unit(name: Name, value: Side) -> bool:
    """`V = 12 V`."""
    return isinstance(value.usual, Measure) and value.usual.text.endswith(name.text)


def _partials(name: str, parameters: tuple[str, ...]) -> list[str]:
    """The f_x and f_xy of a function of several variables."""
    return [f"{name}_{one}{other}" for one in parameters for other in ("", *parameters)] if parameters[1:] else []
