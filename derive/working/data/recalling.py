"""The values that a formula needs, where they stand in an earlier part, in another section or only in the words."""

import re
from dataclasses import replace

from derive.notation.choices import Reading
from derive.notation.tree import Expr, Measure, Name
from derive.quantities.letters import usual_letters
from derive.quantities.nature import standards_named
from derive.working.data.inserted import inserted_values
from derive.working.data.page import Page
from derive.working.data.surroundings import REACH
from derive.working.forms import is_result, names_in, unbarred
from derive.working.made import MadeSide
from derive.working.premises import Fact, Facts, free_names
from derive.working.printed import printed
from derive.working.statements import Statement
from derive.working.uncertainties import tolerance_of

_UNCERTAINTY = re.compile("(?:[σsSu]_|Δ_?)(.+)")
_MOST_NAMES = 8
_MOST_LINES = 3
_NEAR = 1000  # characters, beyond which another problem may have begun unnoticed


def with_sole_values(statement: Statement, page: Page) -> Statement:
    """A datum of an earlier part is in no doubt if its name has no other value, and the words suggest none."""
    facts, at = statement.premises.facts, statement.sign.start
    chains = (statement.chain, *(chain for line in statement.premises.lines[-_MOST_LINES:] for chain in line.chains))
    names = names_in(*(tree for chain in chains for tree in chain.trees))
    used = {key: facts[key] for key in map(Name, sorted(names)) if key in facts}
    found: dict[Expr, Fact] = {}
    for name, fact in used.items():
        is_firm = not _has_twin(name, facts) and (fact.firm or _is_sole(name, fact, at, page))
        found |= {name: replace(fact, firm=is_firm)} if is_firm != fact.firm else {}
    return replace(statement, premises=replace(statement.premises, facts={**facts, **found})) if found else statement


def _has_twin(name: Name, facts: Facts) -> bool:
    """I_c may be a later value of I_C."""
    root, _, index = name.text.partition("_")
    twin = facts.get(Name(f"{root}_{index.swapcase()}"))
    return twin is not None and twin.is_datum and twin.at > facts[name].at


def _is_sole(name: Name, fact: Fact, at: int, page: Page) -> bool:
    """Without a unit, it takes a subscript or a worked result of three figures to set it apart from an exercise's x."""
    own, shown = fact.side.usual, printed(fact.side.usual)
    unit = own.unit if isinstance(own, Measure) else None
    is_marked = "_" in name.text and is_result(own)
    is_worked = bool(fact.working and shown and shown.real and shown.real.figures > 2)
    is_outer = fact.at < page.section.start  # It is given for all the sections within its own.
    start = max(0 if unit else page.section.start, at - _NEAR * (1 + (is_marked or is_outer)))
    if not (fact.is_datum and start <= fact.at and (unit or is_worked or (is_marked and fact.working))):
        return False
    values = [
        each
        for each in page.elsewhere.values(name, at)
        if min(fact.at, page.section.start) <= each.at < page.section.end
    ]
    if not (values and all(each.firm and each.side.usual == own for each in values)):
        return False
    others = (each.side.usual for each in page.measures(at) if each.side.usual != own)
    dimensions = {each.unit.dimension for each in others if isinstance(each, Measure) and each.unit}
    has_rival = unit is not None and unit.dimension in dimensions
    return not (has_rival or page.speaks_of_change(max(page.section.start, at - REACH), at))


def recalled(formula: Expr, facts: Facts, statement: Statement, page: Page) -> dict[Expr, Fact]:
    """For the names that the facts leave open. None is firm unless it is the one value of its name."""
    at, missing = statement.sign.start, sorted(free_names(formula, facts, Reading()))
    # A general law for f does not say what the words give for it.
    missing += sorted(x for x in names_in(formula) if Name(x) in facts and free_names(Name(x), facts, Reading()))
    found: dict[Expr, Fact] = {}
    for name in map(Name, missing if len(missing) <= _MOST_NAMES else ()):
        if name == statement.chain.trees[0]:
            continue
        told = None if name.text == "g" else _told(name, at, page)
        stated = page.elsewhere.value(name, at) or _of_mean(name, at, page)
        stated = stated if stated and is_result(stated.side.usual) else _uncertainty(name, facts, at, page)
        if fact := (stated if stated and (not told or stated.at >= page.section.start) else told):
            found[name] = fact
    distant = [name for name in map(Name, missing) if name not in found or found[name].at < page.section.start]
    return found | inserted_values([name for name in distant if name != statement.chain.trees[0]], statement, page)


def is_complete(formula: Expr, facts: Facts) -> bool:
    """Whether it lacks no value but those of constants of nature."""
    return all(map(standards_named, free_names(formula, facts, Reading())))


def _of_mean(name: Name, at: int, page: Page) -> Fact | None:
    """One measured value of d is its mean too."""
    plain = unbarred(name)
    return page.elsewhere.value(plain, at) if plain else None


def _uncertainty(name: Name, facts: Facts, at: int, page: Page) -> Fact | None:
    """The σ_d or Δd of `d = (1.24 ± 0.02) mm`."""
    found = _UNCERTAINTY.fullmatch(name.text)
    measured = found and (facts.get(Name(found[1])) or page.elsewhere.value(Name(found[1]), at))
    tolerance = measured and tolerance_of(measured.side)
    return Fact(MadeSide(tolerance), measured.at, firm=measured.firm) if measured and tolerance else None


def _told(name: Name, at: int, page: Page) -> Fact | None:
    """The f of "the frequency is 50 Hz", if no other measure in the words can go by that letter."""
    found = {
        tree: each
        for each in page.measures(at)
        if isinstance(tree := each.side.usual, Measure) and tree.unit and name.text in usual_letters(tree.unit)
    }
    return replace(*found.values(), firm=False) if len(found) == 1 else None
