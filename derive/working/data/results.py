"""A value such as `I = 3 A` or `I = 12/4`, after a formula that has its name in it."""

import re
from collections.abc import Iterator

from derive.documents.leads import Lead, lead_of
from derive.language import Reason, cue_pattern
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Apply, Calculus, Call, Expr, Matrix, Measure, Name, Number, Opaque, Product, Quotient
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.data.page import SENTENCE_END, Page
from derive.working.data.recalling import is_complete, recalled
from derive.working.excuses import excuses_in_words
from derive.working.forms import is_number, names_in, nodes_of
from derive.working.made import MadeSide, solved_for
from derive.working.premises import Facts, free_names
from derive.working.printed import printed
from derive.working.roles import UNLESS_NEAR_MISS, Evaluation, Excuse, When
from derive.working.statements import Statement
from derive.working.stepping import NEW_EQUATION

_NEAR = 3  # chains between a result and the last thing that it rests on
_MOST_LINES = 12


def is_plain(*trees: Expr | None) -> bool:
    return all(trees) and not any(isinstance(node, Calculus | Matrix | Opaque | Apply) for node in nodes_of(*trees))


def is_put_in(statement: Statement, page: Page) -> bool:
    """Whether its right side holds numbers that are yet to be worked out. At the end, 3/2 and 4√2 are results."""
    tree, chain = statement.right.usual, page.chains[page.place(statement)]
    count = sum(isinstance(node, Number) for node in nodes_of(tree))
    is_exact = isinstance(tree, Quotient) or any(isinstance(node, Call) for node in nodes_of(tree))
    is_last = statement.sign == chain.signs[-1]
    is_whole = all(node.text.isdigit() for node in nodes_of(tree) if isinstance(node, Number)) and not chain.units
    return not printed(tree) and count > 1 and not (count == 2 and is_exact and is_last and is_whole)


def is_worked_out(statement: Statement) -> bool:
    shown = printed(statement.right.usual)
    return bool(shown and shown.real and shown.real.figures > (1 if statement.chain.units else 2))


def result_role(statement: Statement, name: Expr, page: Page) -> Evaluation | None:
    facts = {key: fact for key, fact in statement.premises.facts.items() if key != name}
    for chain, formula, at in _formulas(statement, name):
        assert formula.usual
        own = {key: fact for key, fact in facts.items() if fact.at != at}
        missing = free_names(formula.usual, own, Reading())
        may_assume = chain.trees[0] == name and is_put_in(statement, page)
        if not missing.isdisjoint(names_in(name)):
            continue
        values = recalled(formula.usual, own, statement, page) if may_assume or is_worked_out(statement) else {}
        if not (may_assume or is_complete(formula.usual, own | values)):
            continue
        operands = [own[key] for key in formula.usual.walk() if key in own]
        latest = max([at, *(fact.at for fact in operands)])
        has_had_its_turn = is_number(chain.trees[-1]) and latest == at
        if (
            has_had_its_turn
            or isinstance(formula.usual, Name)
            or not (operands or values or may_assume or statement.chain.units)
        ):
            return None
        excuses, is_concluded = _excuses(statement, name, latest, page)
        excuses += [Excuse(When.ALWAYS)] * _opens_new_data(statement, formula.usual, page)
        around = page.around(statement, missing, values, may_assume=may_assume)
        return Evaluation(formula, around, (at,), may_assume, is_concluded, tuple(excuses))
    return None


def _opens_new_data(statement: Statement, formula: Expr, page: Page) -> bool:
    """Whether its sentence goes on to give an operand of the formula a value."""
    place = page.place(statement)
    for later, chain in enumerate(page.chains[place + 1 : place + 1 + _NEAR], place + 1):
        if not (chain.is_datum and chain.is_lone) or re.search(r"\w{4}|\.", page.words_before(later)):
            return False
        if chain.trees[0] in set(formula.walk()):
            return True
    return False


def _formulas(statement: Statement, name: Expr) -> Iterator[tuple[Chain, Side, int]]:
    """What the earlier equations give for a name, the latest first. Only a quantity with a unit is solved for."""
    for line in reversed(statement.premises.lines[-_MOST_LINES:]):
        for chain in line.chains[::-1] if len(line.cases) == 1 else ():
            if (chain.is_datum and chain.is_lone) or name not in nodes_of(*chain.trees):
                continue
            is_sure = not (chain.doubtful or chain.qualified or chain.cues.is_rejected)
            if not (is_sure and is_plain(*chain.trees) and all(sign.text in CLAIMS for sign in chain.signs)):
                return
            if chain.trees[0] == name:
                index = max(index for index, tree in enumerate(chain.trees) if names_in(tree))
                yield from [(chain, chain.sides[index], chain.signs[index - 1].start)] if index else []
                return
            if is_number(chain.trees[-1]) or not (isinstance(name, Name) and statement.chain.units):
                return
            formula = solved_for(name, _spelt_out(chain.sides[0], statement.premises.facts), chain.sides[-1])
            if formula and (_is_acute(statement.right.usual) or not _has_angle(formula)):
                yield chain, formula, chain.signs[-1].start


def _has_angle(formula: Side) -> bool:
    return any(isinstance(node, Call) and node.function in ("asin", "acos", "atan") for node in nodes_of(formula.usual))


def _is_acute(tree: Expr | None) -> bool:
    return isinstance(tree, Measure) and tree.text == "°" and isinstance(tree.value, Number) and tree.value.value < 90


def _spelt_out(side: Side, facts: Facts) -> Side:
    """The PV of `PV = nRT` is a product once its letters have values."""
    letters = [Name(letter) for letter in side.usual.text] if isinstance(side.usual, Name) else []
    return MadeSide(Product(tuple(letters))) if letters[1:] and all(each in facts for each in letters) else side


def _excuses(statement: Statement, name: Expr, latest: int, page: Page) -> tuple[list[Excuse], bool]:
    """Why it may be a new datum, and no result; and whether the words say that it is a result."""
    chain, place = statement.chain, page.place(statement)
    words = page.words_before(place)[-240:]
    lead = Lead.ASSERTED if chain.arrow or chain.cues.infers else lead_of(words, len(words))
    is_concluded = lead.is_drawn
    old = statement.premises.facts.get(name)
    excuses = list(excuses_in_words(chain))
    between = sum(each.at > latest for each in page.chains[max(0, place - 20) : place])
    is_again = old is not None and old.is_datum and old.at > latest
    is_measured = re.search(rf"(?i)\b{cue_pattern('measured')}\b", SENTENCE_END.split(words)[-1])
    is_said_otherwise = lead is Lead.OTHER_CASE or chain.cues.supposes or is_measured
    if is_again or is_said_otherwise or chain.doubtful or chain.qualified or chain.cues.conditional:
        excuses.append(Excuse(When.ALWAYS, is_weak=not (is_measured or is_again)))
    if chain.cues.value or (old and not old.firm and not old.is_datum):
        excuses.append(Excuse(When.ALWAYS, Reason("excuses.changed_data"), is_weak=True))
    if is_concluded or is_put_in(statement, page):
        return excuses + [Excuse(When.ALWAYS, NEW_EQUATION, is_weak=True)] * (between > 2 * _NEAR), is_concluded
    if between > _NEAR or not chain.units:
        excuses.append(UNLESS_NEAR_MISS)
    elif _is_in_list(page, place):
        excuses.append(Excuse(When.ALWAYS, Reason("excuses.one_of_the_data"), is_weak=True))
    return [*excuses, Excuse(When.NEAR, NEW_EQUATION, is_weak=True)], False


def _is_in_list(page: Page, place: int) -> bool:
    """Whether it stands among data. In "for R = 2 Ω and C = 1 F, τ = 2 s" the "and" has closed their list."""
    chains, words = page.chains, page.words_before(place)
    if not (place and chains[place - 1].is_datum) or re.search(r"\w{3}", re.sub(cue_pattern("and"), "", words)):
        return False
    has_next = any(each.is_datum for each in chains[place + 1 : place + 2])
    if has_next and not re.search(r"\w{4}|\.", page.words_before(place + 1)):
        return True
    last, chain = chains[place - 1 : place + 1]
    sentence = re.split(r"[.!?]\s", page.document.visible[max(0, chain.at - 240) : chain.at])[-1]
    leads = rf"(?i)\W*(?:{cue_pattern('condition')}|{cue_pattern('explaining')})\b"
    is_led = any(re.match(leads, line) for line in sentence.split("\n")) and not chain.cues.is_added
    is_closed = last.cues.is_added or place < 2 or not chains[place - 2].is_datum
    is_displayed = last.inline and not chain.inline
    return not (is_displayed or (is_led and (":" in words or ("," in words and is_closed))))
