"""Which letters change with a variable, by all that is in force: functions, rates, equations and words."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from derive.language import cue_pattern, cue_words
from derive.notation.letters import PARAMETERS, UNKNOWNS_OF_CURVES, VARIABLES
from derive.notation.tree import ANY, Apply, Derivative, Expr, Integral, Limit, Name, Number, Series, name_of
from derive.notation.vectors import unmarked
from derive.working.chains import Chain
from derive.working.forms import is_number, names_in, nodes_of
from derive.working.premises import Nature, Premises
from derive.working.rates import UNSAID, has_rates, mention_of, mentions_in
from derive.working.statements import Statement, Unread

_GLUED = re.compile(r"(?!d)[^\W\d_]{2,3}")  # the pV of `pV = C`
_DIFFERENTIAL = re.compile(r"d([^\W\d_])")
_MOST_LATER = 8  # links
_STATED_ALONE, _PARAMETER, _QUANTITY, _UNKNOWN = range(4)  # how readily a letter is what varies


@dataclass(frozen=True)
class _Tie:
    """An equation in some `names`. It may define a `head` by the others, or have one of them `alone` on its right."""

    names: frozenset[str]
    head: str = ""
    alone: str = ""
    is_law: bool = True  # It follows from no other.

    def readiness(self, name: str) -> int:
        if name in UNKNOWNS_OF_CURVES:
            return _UNKNOWN
        if name == self.alone:
            return _STATED_ALONE
        return _PARAMETER if _is_parameter(name) else _QUANTITY


@dataclass
class Dependence:
    """`chains` are those in force, with the link's own. The `laws` among them follow from no others."""

    premises: Premises
    chains: Sequence[Chain]
    laws: Sequence[Chain]

    def varying(self, variable: str, held: frozenset[str], *, is_total: bool) -> frozenset[str]:
        """Those of the `held` letters that cannot be constant. A partial derivative heeds only outright functions."""
        said = (each for each in self.premises.declarations if each.nature is Nature.VARYING)
        named = {name for each in said if variable in each.by or (is_total and not each.by) for name in each.names}
        found = {variable, *(name for name, by in self._functions if variable in by)}
        if is_total:
            found |= {each for name, by in self._rates if name == variable and len(by) == 1 for each in by}
            while more := next(self._carried_along(variable, found, held), None):
                found |= more
        return frozenset(name for name in held if not {name, _stem(name)}.isdisjoint(found - {variable} | named))

    @cached_property
    def constants(self) -> frozenset[str]:
        """The letters that are said to be so, in words or as `T = const`."""
        said = (name for each in self.premises.declarations if each.nature is Nature.CONSTANT for name in each.names)
        return frozenset([*said, *(name_of(each.trees[0] or ANY) for each in self.chains if _says_constant(each))])

    def has_value(self, name: str) -> bool:
        fact = self.premises.facts.get(Name(name))
        return fact is not None and fact.is_datum

    def _carried_along(self, variable: str, found: set[str], held: frozenset[str]) -> Iterator[set[str]]:
        """What must change once the letters that are `found` do, the surest first."""
        yield from ({name} for name, by in (*self._functions, *self._rates) if name not in found and by & found)
        ties = [each for each in self._ties if each.names & found]
        yield from ({each.head} for each in ties if each.head not in found and self._is_free(each.head))
        for tie in (each for each in ties if each.is_law and len(each.names & found) == 1):
            # One more letter must make up for the change. If that may be one which is not held, nothing follows.
            others = {name for name in tie.names - found if name in UNKNOWNS_OF_CURVES or self._is_free(name)}
            most = max(map(tie.readiness, others), default=_STATED_ALONE)
            likeliest = {name for name in others if tie.readiness(name) == most}
            is_place = variable not in tie.names or (tie.head == variable and not _is_parameter(variable))  # x = L
            if likeliest and (likeliest <= held or len(likeliest) == 1):
                yield from [likeliest] * (most > _PARAMETER or not is_place)

    def _is_free(self, name: str) -> bool:
        return bool(name) and name not in self.constants and not self.has_value(name)

    @cached_property
    def _functions(self) -> list[tuple[str, frozenset[str]]]:
        """Each letter that is written with arguments somewhere, and those."""
        defined = [(name_of(key), frozenset(fact.parameters)) for key, fact in self.premises.facts.items()]
        return [*(each for each in defined if each[1]), *(each for chain in self.chains for each in _functions(chain))]

    @cached_property
    def _rates(self) -> list[tuple[str, frozenset[str]]]:
        """Each letter that has a derivative of its own, and the variables that this may be by."""
        keys = (key for key, fact in self.premises.facts.items() if isinstance(key, Name) and not fact.is_zero)
        stated = (
            each for chain in self.chains if not (is_partial(chain) or _is_level(chain)) for each in _rates(chain)
        )
        return [*_rates_in(keys, VARIABLES), *stated]

    @cached_property
    def _ties(self) -> list[_Tie]:
        """A formula that has given way to a value for its name still ties its letters."""
        stated = (tie for chain in self.laws for tie in _ties(chain))
        return [*self._formulas(), *(x for x in stated if not self._is_free(x.head) or _is_parameter(x.head))]

    def _formulas(self) -> Iterator[_Tie]:
        """The C of `pV = C` has none."""
        derived = {sign.start for chain in self.chains if chain not in self.laws for sign in chain.signs}
        for key, fact in self.premises.facts.items():
            is_turned = any(token.start < fact.at for token in fact.side.tokens[:1])
            is_letter = isinstance(key, Name) and _letters(key) == {key.text}
            if is_letter and not (is_turned or _has_calculus(key, fact.side.usual)):
                yield _Tie(_letters(key, fact.side.usual), name_of(key), is_law=fact.at not in derived)


def with_afterthoughts(statements: Sequence[Statement | Unread], text: str) -> Iterator[Statement | Unread]:
    """A link is bound by what its sentence goes on to state, as in "…, where pV = 10"."""
    for index, each in enumerate(statements):
        if isinstance(each, Statement) and _has_calculus(*each.chain.trees):
            later = (x.chain for x in statements[index + 1 : index + _MOST_LATER] if isinstance(x, Statement))
            if chains := tuple(_added(each.chain, later, text)):
                each = replace(each, premises=replace(each.premises, afterthoughts=chains))
        yield each


def _added(chain: Chain, later: Iterable[Chain], text: str) -> Iterator[Chain]:
    leads = f"{cue_pattern('where')}|{cue_pattern('with_value')}|{cue_pattern('grounding')}"
    for other in later:
        if other.at > chain.at:
            end, start = (
                (chain.sides[-1].tokens or chain.signs)[-1].end,
                (other.sides[0].tokens or other.signs)[0].start,
            )
            if not re.fullmatch(rf"[^\w.]*(?:\\\w+[^\w.]*)*(?:{leads})\b[^.=]{{0,40}}", text[end:start]):
                return
            yield other
            leads = cue_pattern("and")
        chain = other


def is_partial(chain: Chain) -> bool:
    return any(token.text == "∂" for side in chain.sides for token in side.tokens)


def _stem(name: str) -> str:
    """The x of ẋ, which may change wherever x does."""
    named = mention_of(Name(name))
    return named.name if named else name


def _is_parameter(name: str) -> bool:
    return name in PARAMETERS or name.partition("_")[2].isdigit()


def _is_level(chain: Chain) -> bool:
    """`dr/dt = 0` shows no change."""
    last = chain.trees[-1]
    return chain.is_lone and mention_of(chain.trees[0]) is not None and isinstance(last, Number) and not last.value


def _says_constant(chain: Chain) -> bool:
    return "".join(token.text for token in chain.sides[-1].tokens).lower().rstrip(".") in cue_words("constant")


def _has_calculus(*trees: Expr | None) -> bool:
    return has_rates(*trees) or any(isinstance(x, Derivative | Integral | Series | Limit) for x in nodes_of(*trees))


def _letters(*trees: Expr | None) -> frozenset[str]:
    return frozenset(each for name in names_in(*trees) for each in (name if _GLUED.fullmatch(name) else [name]))


@lru_cache(maxsize=256)
def _functions(chain: Chain) -> list[tuple[str, frozenset[str]]]:
    """A value such as v(0) shows a function too, of one of the usual variables."""
    applied = (node for node in nodes_of(*chain.trees) if isinstance(node, Apply))
    found = [(unmarked(_stem(node.name)), names_in(*node.arguments) or VARIABLES) for node in applied]
    return found + (_rates(chain) if is_partial(chain) and not _is_level(chain) else [])


@lru_cache(maxsize=256)
def _rates(chain: Chain) -> list[tuple[str, frozenset[str]]]:
    unsaid, differential = VARIABLES | names_in(*chain.trees), _DIFFERENTIAL.fullmatch(name_of(chain.trees[0] or ANY))
    return _rates_in(chain.trees, unsaid) + ([(differential[1], unsaid)] if differential else [])


def _rates_in(trees: Iterable[Expr | None], unsaid: frozenset[str]) -> list[tuple[str, frozenset[str]]]:
    rates = (each for each in mentions_in(*trees) if each.by)
    return [(each.name, unsaid if UNSAID in each.by else frozenset(each.by)) for each in rates]


@lru_cache(maxsize=256)
def _ties(chain: Chain) -> list[_Tie]:
    """In `P = 2x + 2y = 20`, the number leaves P no freedom."""
    first, last = chain.trees[0], chain.trees[-1]
    if _has_calculus(*chain.trees) or len(chain.sides) < 2:
        return []
    if _says_constant(chain) or is_number(last):
        return [_Tie(_letters(chain.trees[-2]))]
    if isinstance(first, Apply):
        return []
    alone = next((name_of(each) for each in (last, first) if isinstance(each, Name)), "")
    head = first.text if isinstance(first, Name) and first.text in _letters(first) else ""
    return [_Tie(_letters(first, last), head, alone)]
