"""The data that a statement has besides the equations above it."""

import re
from bisect import bisect
from dataclasses import replace

from derive.language import cue_pattern
from derive.notation.tree import Expr
from derive.working.data.page import SENTENCE_END, Page
from derive.working.forms import is_number, key_of, names_in
from derive.working.premises import Fact
from derive.working.statements import Statement

_MOST = 12  # of each kind
_LONGEST_GAP = 120  # characters between two of them


def informed(statement: Statement, page: Page) -> Statement:
    facts, stop = statement.premises.facts, bisect(page.told, statement.sign.start, key=lambda each: each[1].at)
    data = {key: fact for key, fact in page.told[max(0, stop - _MOST) : stop] if key not in facts}
    data |= _unshaken(statement) | _later(page, page.place(statement))
    data = {key: fact for key, fact in data.items() if key != statement.chain.trees[0]}
    return replace(statement, premises=replace(statement.premises, facts={**facts, **data})) if data else statement


def _unshaken(statement: Statement) -> dict[Expr, Fact]:
    """In `P = 60 W`, `P = UI`, `I = 0.26 A` the law puts P in doubt, but it was only stated to be solved for I."""
    asked, facts = statement.chain.trees[0], statement.premises.facts
    found: dict[Expr, Fact] = {}
    for line in statement.premises.lines[-_MOST:] if key_of(asked) else ():
        for chain in line.chains:
            key = chain.trees[0]
            if not (key and (fact := facts.get(key)) and not fact.firm):
                continue
            is_plain = chain.is_lone and len(line.cases) == 1 and not (chain.qualified or chain.doubtful)
            if is_plain and chain.units and chain.is_datum and fact.side is chain.sides[-1]:
                found[key] = fact
            elif is_plain and key in found and names_in(asked) <= names_in(chain.trees[-1]):
                found[key] = replace(fact, firm=True)
            else:
                found.pop(key, None)
    return found


def _later(page: Page, place: int) -> dict[Expr, Fact]:
    """The data that explain a worked formula: `I = U/R = 3 A, where U = 12 V and R = 4 Ω`."""
    chain = page.chains[place]
    found: dict[Expr, Fact] = {}
    if chain.is_lone or not key_of(chain.trees[0]) or not is_number(chain.trees[-1]):
        return {}
    for later, each in enumerate(page.chains[place + 1 : place + 1 + _MOST], place + 1):
        key = key_of(each.trees[0])
        if not (key and each.is_datum and each.is_lone) or each.arrow:
            break
        words = page.words_before(later)
        goes_on = not (SENTENCE_END.search(words) or "\n\n" in words) if found else _explains(words)
        if not goes_on or len(words) > _LONGEST_GAP:
            break
        if key in found or key == chain.trees[0]:
            return {}  # They are those of another case.
        found[key] = Fact(each.sides[-1], each.at, firm=not (each.doubtful or each.listed))
    return found


def _explains(words: str) -> bool:
    """Only "where" and its like do so in a new sentence."""
    return bool(re.match(rf"\W*(?:{cue_pattern('explaining')}|(?i:{cue_pattern('where')}))\b", words))
