"""The links that give what a formula comes to at the data, wherever the formula and the data stand."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from derive.documents.document import Document, Section
from derive.documents.leads import Lead, lead_of
from derive.language import Reason, cue_pattern
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import ONE, Apply, Calculus, Expr, Matrix, Name, Number, Opaque, Product, Span, name_of
from derive.notation.vocabulary import CLAIMS
from derive.quantities.nature import standards_named
from derive.runtime.faults import internal_error
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import is_number, key_of, names_in, nodes_of
from derive.working.made import MadeSide, solved_for
from derive.working.premises import Fact, Facts, free_names
from derive.working.printed import printed
from derive.working.roles import Evaluation, Excuse, Identity, Rewriting, Role, Tabulated, When
from derive.working.statements import Statement, Unread
from derive.working.stepping import NEW_EQUATION
from derive.working.surroundings import REACH, Surroundings, doubted_constants, numbers_in_words, told_values

_NEAR = 3  # chains between a result and the last thing that it rests on
_MOST_LATER = 12
_EXPLAINING = re.compile(rf"(?<![^\W\d_]){cue_pattern('explaining')}\b|\b(?i:{cue_pattern('where')})\b")
_MEASURED = re.compile(rf"(?i)\b{cue_pattern('measured')}\b")
_MARKUP = re.compile(r"\\(?:begin|end|label|tag)\{[^{}]*\}|\\[A-Za-z]+|[$&{}*]|\\.")
_SENTENCE_END = re.compile(r"[.!?]\s+[A-ZА-Я]")


def with_evaluations(
    statements: Sequence[Statement | Unread], document: Document, section: Section
) -> Iterator[Statement | Unread]:
    """Those of a section. The role is found last, since the data may come after the formula."""
    finder = _Finder([each for each in statements if isinstance(each, Statement)], document, section)
    return (_with_role(each, finder) if isinstance(each, Statement) else each for each in statements)


def _with_role(statement: Statement, finder: "_Finder") -> Statement | Unread:
    if isinstance(statement.roles[0], Identity | Tabulated) or not statement.right.usual:
        return statement
    try:
        statement = finder.informed(statement)
        role = finder.role_of(statement)
    except Exception as error:
        return Unread(statement.left, statement.sign, statement.right, internal_error(error), is_internal_error=True)
    return replace(statement, roles=(*statement.roles, role)) if role else statement


class _Finder:
    def __init__(self, statements: list[Statement], document: Document, section: Section) -> None:
        self._document, self._section = document, section
        # A chain that goes on over several rows is taken at its longest.
        self._chains = list({each.chain.at: each.chain for each in statements}.values())
        self._places = {chain.at: place for place, chain in enumerate(self._chains)}

    @cached_property
    def _told(self) -> list[tuple[Expr, Fact]]:
        return list(told_values(self._document, Span(self._section.start, self._section.end)))

    def informed(self, statement: Statement) -> Statement:
        """With the data that words told before it, and those that follow it."""
        facts = statement.premises.facts
        told = {key: fact for key, fact in self._told if fact.at < statement.sign.start}
        data = {key: fact for key, fact in told.items() if key not in facts or facts[key].at < fact.at}
        data |= self._later(self._places[statement.chain.at])
        data.pop(statement.chain.trees[0] or ONE, None)
        return replace(statement, premises=replace(statement.premises, facts={**facts, **data})) if data else statement

    def role_of(self, statement: Statement) -> Role | None:
        left = statement.left.usual
        if not names_in(left) or names_in(statement.right.usual):
            return None
        if any(isinstance(node, Calculus | Matrix | Opaque) for node in nodes_of(left)):
            return None
        if isinstance(left, Name):
            return self._result(statement, left) if statement.index == 0 else None
        rewriting = next((role for role in statement.roles if isinstance(role, Rewriting)), None)
        if not (rewriting and left) or isinstance(left, Apply):
            return None
        missing = free_names(left, statement.premises.facts, Reading())
        may_assume = not statement.chain.is_lone and not printed(statement.right.usual)
        if not (missing and (may_assume or all(map(standards_named, missing)))):
            return None
        around = self._around(statement, missing)
        return Evaluation(statement.left, around, may_assume=may_assume, excuses=rewriting.excuses)

    def _later(self, place: int) -> dict[Expr, Fact]:
        """The data that explain a worked formula: `I = U/R = 3 A, where U = 12 V and R = 4 Ω`."""
        chain = self._chains[place]
        found: dict[Expr, Fact] = {}
        following = self._chains[place + 1 : place + 1 + _MOST_LATER]
        if not (following and key_of(chain.trees[0]) and not chain.is_lone and is_number(chain.trees[-1])):
            return {}
        for last, each in zip([chain, *following], following, strict=False):
            words = self._words_between(last, each)
            is_apart = _SENTENCE_END.search(words) or len(words) > 120 or "\n\n" in words.strip(" \t")
            goes_on = not is_apart if found else _EXPLAINING.search(words[:40]) and len(words) < 120
            key = key_of(each.trees[0])
            if not (goes_on and key and each.is_datum and each.is_lone and not each.arrow):
                break
            if key in found or key == chain.trees[0]:
                return {}  # They are those of another case.
            found[key] = Fact(each.sides[-1], each.at, firm=not (each.doubtful or each.listed))
        return found

    def _words_between(self, first: Chain, second: Chain) -> str:
        ends = [side.span.end for side in first.sides if side.tokens] or [first.at]
        starts = [side.span.start for side in second.sides if side.tokens] or [second.at]
        return _MARKUP.sub(" ", self._document.visible[max(ends) : min(starts)])

    def _around(self, statement: Statement, missing: frozenset[str]) -> Surroundings:
        if not missing:
            return Surroundings()
        at, facts = statement.sign.start, statement.premises.facts
        place = self._places[statement.chain.at]
        near = self._chains[max(0, place - 60) : place + 1]
        spans = [side.span for chain in near for side in chain.sides if side.tokens]
        numbers = numbers_in_words(self._document, Span(max(self._section.start, at - REACH), at), spans)
        results = (node.value for each in near[:-1] for node in nodes_of(each.trees[-1]) if isinstance(node, Number))
        known = set(map(name_of, facts))
        equations = (chain for line in statement.premises.lines for chain in line.chains if not key_of(chain.trees[0]))
        tied = {name for each in equations if len(names := names_in(*each.trees) - known) == 1 for name in names}
        doubted = doubted_constants(self._document, at, missing)
        return Surroundings(numbers, frozenset(results), doubted, frozenset(tied))

    def _result(self, statement: Statement, name: Name) -> Evaluation | None:
        """`I = 3 A` or `I = 12/4`, after a formula that has I in it."""
        facts = {key: fact for key, fact in statement.premises.facts.items() if key != name}
        is_printed = bool(printed(statement.right.usual))
        for chain, formula, at in _formulas(statement, name):
            assert formula.usual
            own = {key: fact for key, fact in facts.items() if fact.at not in (sign.start for sign in chain.signs)}
            missing = free_names(formula.usual, own, Reading())
            may_assume = not is_printed and chain.trees[0] == name
            if name.text not in missing and (may_assume or all(map(standards_named, missing))):
                operands = [own[key] for key in formula.usual.walk() if key in own]
                if missing and not operands and is_printed and not statement.chain.units:
                    return None
                latest = max([at, *(fact.at for fact in operands)])
                excuses, is_concluded = self._excuses(statement, name, latest)
                return Evaluation(
                    formula, self._around(statement, missing), (at,), may_assume, is_concluded, tuple(excuses)
                )
        return None

    def _excuses(self, statement: Statement, name: Name, latest: int) -> tuple[list[Excuse], bool]:
        """Why it may be a new datum, and no result; and whether the words say that it is a result."""
        chain, place = statement.chain, self._places[statement.chain.at]
        words = self._words_between(self._chains[place - 1], chain)[-240:] if place else ""
        sentence = _SENTENCE_END.split(words)[-1]
        lead = Lead.ASSERTED if chain.arrow or chain.cues.infers else lead_of(words, len(words))
        is_concluded = lead in (Lead.ASSERTED, Lead.WORKED, Lead.CONCLUDED)
        old = statement.premises.facts.get(name)
        excuses = list(excuses_in_words(chain))
        between = [each for each in self._chains[max(0, place - 20) : place] if each.at > latest]
        is_again = old is not None and old.is_datum and old.at > latest
        is_said_otherwise = lead.is_apart or chain.cues.supposes or _MEASURED.search(sentence)
        if is_again or is_said_otherwise or chain.doubtful or chain.qualified or chain.cues.conditional:
            excuses.append(Excuse(When.ALWAYS))
        if chain.cues.value or (old and not old.firm):
            excuses.append(Excuse(When.ALWAYS, Reason("excuses.changed_data")))
        if is_concluded or not printed(statement.right.usual):
            return excuses + [Excuse(When.ALWAYS, NEW_EQUATION)] * (len(between) > 2 * _NEAR), is_concluded
        if len(between) > _NEAR or not statement.chain.units:
            excuses.append(Excuse(When.ALWAYS))
        elif self._is_in_list(place, words):
            excuses.append(Excuse(When.ALWAYS, Reason("excuses.one_of_the_data")))
        return [*excuses, Excuse(When.NEAR, NEW_EQUATION)], False

    def _is_in_list(self, place: int, words: str) -> bool:
        """Whether it stands among data. In "for R = 2 Ω and C = 1 F, τ = 2 s" the "and" has closed their list."""
        chain = self._chains[place]
        if (
            not place
            or not self._chains[place - 1].is_datum
            or re.search(r"\w{3}", re.sub(cue_pattern("and"), "", words))
        ):
            return False
        following = self._chains[place + 1 : place + 2]
        goes_on = any(
            each.is_datum and not re.search(r"\w{4}|\.", self._words_between(chain, each)) for each in following
        )
        is_led = lead_of(self._document.visible, chain.at).is_apart
        is_closed = place > 1 and self._chains[place - 1].cues.is_added
        is_sole = place < 2 or not self._chains[place - 2].is_datum
        is_apodosis = is_led and (":" in words or ("," in words and (is_closed or is_sole))) and not chain.cues.is_added
        is_displayed = self._chains[place - 1].inline and not chain.inline
        return goes_on or not (is_apodosis or is_displayed)


def _formulas(statement: Statement, name: Name) -> Iterator[tuple[Chain, Side, int]]:
    """What the earlier equations give for a name, the latest first. One that was evaluated has had its turn."""
    for line in reversed(statement.premises.lines[-12:]):
        for chain in line.chains[::-1] if len(line.cases) == 1 else ():
            is_plain = all(sign.text in CLAIMS for sign in chain.signs) and all(chain.trees)
            if name.text not in names_in(*chain.trees) or not is_plain or (chain.is_datum and chain.is_lone):
                continue
            if chain.doubtful or chain.qualified or chain.cues.is_rejected or is_number(chain.trees[-1]):
                return
            if any(isinstance(node, Calculus | Matrix | Opaque | Apply) for node in nodes_of(*chain.trees)):
                return
            if formula := solved_for(name, _spelt_out(chain.sides[0], statement.premises.facts), chain.sides[-1]):
                yield chain, formula, chain.signs[-1].start
            if chain.trees[0] == name:
                return


def _spelt_out(side: Side, facts: Facts) -> Side:
    """The PV of `PV = nRT` is a product once its letters have values."""
    letters = [Name(letter) for letter in side.usual.text] if isinstance(side.usual, Name) else []
    return MadeSide(Product(tuple(letters))) if letters[1:] and all(each in facts for each in letters) else side
