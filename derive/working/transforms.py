"""Which links apply a transform, and which give the counterpart of an earlier function, as x(t) does of X(s)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.transforms import FOURIER, LAPLACE, TRANSFORMS, Transform, Z, transform_of
from derive.notation.tree import (
    Apply,
    Constant,
    Evaluated,
    Expr,
    Integral,
    Name,
    Power,
    Product,
    Quotient,
    Series,
    name_of,
)
from derive.notation.vocabulary import CLAIMS, MARKS
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.lines import Line
from derive.working.premises import Facts
from derive.working.roles import Counterpart, Excuse, Transformation, When

_ACCENTS = [MARKS[accent] for accent in ("\\hat", "\\tilde", "\\bar")]
_QUIET = Excuse(When.ALWAYS)


@dataclass(frozen=True)
class _Function:
    """A name whose `value` in a `variable` is stated at an offset. It is `marked` as a transform by ℒ or an accent."""

    name: str
    variable: str
    value: Side
    at: int
    is_marked: bool
    is_firm: bool = True


def transformation(chain: Chain, index: int) -> Transformation | None:
    is_applied = any(
        transform_of(node) or _is_laplace_integral(node) or _sifts(node)
        for node in nodes_of(*chain.trees[index : index + 2])
    )
    return Transformation(tuple(_excuses(chain, index))) if is_applied else None


def _is_laplace_integral(tree: Expr) -> bool:
    """One up to ∞ with s and t in an exponent of e, or the bracket that it leaves."""
    is_endless = isinstance(tree, Integral | Evaluated) and tree.children[3:] == (Constant("∞"),)
    return is_endless and any(
        isinstance(node, Power) and name_of(node.base) == "e" and {"s", "t"} <= names_in(node.exponent)
        for node in tree.walk()
    )


def _sifts(tree: Expr) -> bool:
    is_total = isinstance(tree, Series) or (isinstance(tree, Integral) and bool(tree.bounds))
    return is_total and any(isinstance(node, Apply) and node.name == "δ" for node in tree.walk())


def counterpart(chain: Chain, index: int, above: Line | None, facts: Facts, former: Facts) -> Counterpart | None:
    """Of the link that gives a name its formula, from the latest function that has its name in the other domain.

    After words for another case, or in a `former` section, one is meant only if the two are much alike.
    """
    own = _function(chain.trees[0], chain.sides[index + 1], chain.at)
    if not own or (index and not all(map(key_of, chain.trees[: index + 1]))):
        return None
    ended = {
        key: fact
        for key, fact in former.items()
        if key not in facts or (not facts[key].firm and facts[key].at == fact.at)
    }
    facts = {**facts, **ended}
    for other in sorted(_namesakes(own, above, facts), key=lambda each: -each.at):
        for kind in TRANSFORMS.values():
            signal, image = (own, other) if _are_paired(kind, own, other) else (other, own)
            if _are_paired(kind, signal, image):
                is_next = above is not None and any(other.value in each.sides for each in above.chains)
                if any(token.text == "*" and token.opens for token in other.value.tokens):
                    return None  # It may be a convolution.
                is_quiet = chain.cues.is_premise or not other.is_firm or _is_answered(chain, other.at, facts)
                needs_likeness = chain.lead.is_apart or any(fact.at == other.at for fact in ended.values())
                excuses = (*_excuses(chain, 0), *[_QUIET] * is_quiet, *[replace(_QUIET, is_weak=True)] * needs_likeness)
                variables = signal.variable, image.variable
                return Counterpart(kind, other.value, other.at, variables, signal is own, is_next, excuses)
    return None


def _excuses(chain: Chain, index: int) -> Iterator[Excuse]:
    yield from excuses_in_words(chain)
    if any(token.text == "*" and token.opens for side in chain.sides[index : index + 2] for token in side.tokens):
        yield Excuse(When.ALWAYS, Reason("transforms.convolution"))


def _function(head: Expr | None, value: Side, at: int, *, is_firm: bool = True) -> _Function | None:
    """From `x(t)`, `X(jω)`, `ℒ{x}` or a bare name."""
    is_transform = head is not None and transform_of(head) == (LAPLACE, False)
    head = head.children[0] if head and is_transform else head
    if not isinstance(head, Name | Apply):
        return None
    variable = _variable_in(value) if is_transform or isinstance(head, Name) else _argument(head)
    is_marked = is_transform or any(accent in name_of(head) for accent in _ACCENTS)
    return _Function(name_of(head), variable, value, at, is_marked, is_firm) if variable else None


def _argument(head: Apply) -> str:
    match head.arguments:
        case (Name(text),):
            return text
        case (Product((unit, Name(text))),) if name_of(unit) in ("i", "j"):
            return text
    return ""


def _variable_in(value: Side) -> str:
    """The t of a formula that has no s; or its s, if that is in a denominator and there is no t."""
    names = names_in(value.usual)
    if ("t" in names) == ("s" in names):
        return ""
    if "t" in names:
        return "t"
    return (
        "s" if any(isinstance(node, Quotient) and "s" in names_in(node.below) for node in nodes_of(value.usual)) else ""
    )


def _namesakes(own: _Function, above: Line | None, facts: Facts) -> Iterator[_Function]:
    plain = "".join(letter for letter in own.name if letter not in _ACCENTS)
    first, rest = plain[0], plain[1:]
    names = {plain, first.swapcase() + rest, plain.swapcase(), *(first + accent + rest for accent in _ACCENTS)}
    for key in (key for name in sorted(names) for key in (Apply(name, ()), Name(name))):
        if fact := facts.get(key):
            head = Apply(key.name, tuple(map(Name, fact.parameters))) if isinstance(key, Apply) else key
            yield from filter(None, [_function(head, fact.side, fact.at, is_firm=fact.firm)])
    for chain in above.chains[-1:] if above else ():
        if not key_of(chain.trees[0]) and chain.trees[-1] and all(sign.text in CLAIMS for sign in chain.signs):
            found = _function(chain.trees[0], chain.sides[-1], chain.signs[-1].start, is_firm=not chain.doubtful)
            yield from [found] if found and found.name in names else []


def _are_paired(kind: Transform, signal: _Function, image: _Function) -> bool:
    """Without a mark, a transform needs a capital or a fraction in s, and the commonest variables."""
    if image.is_marked:
        return not signal.is_marked and signal.variable in kind.times and image.variable in kind.frequencies
    frequencies = ("ω", "f") if kind is FOURIER else kind.frequencies
    times = kind.times if kind is Z else kind.times[:1]
    is_image = image.name[0].isupper() or (image.name == signal.name and _variable_in(image.value) == "s")
    return is_image and signal.variable in times and image.variable in frequencies


def _is_answered(chain: Chain, since: int, facts: Facts) -> bool:
    """Whether its function has been given in full since then, so that this is another one."""
    old = facts.get(key) if (key := key_of(chain.trees[0])) else None
    return bool(old and old.at > since and old.firm and names_in(old.side.usual) <= {*old.parameters, *"tsuδ"})
