"""A definition by cases that gathers the formulas found just before it."""

from dataclasses import replace

from derive.checking.claims.differential.case import Case, lines_give, names_of
from derive.checking.claims.outcome import Outcome
from derive.notation.tree import Cases


def judge_gathered(case: Case) -> Outcome | None:
    """If all its rows but one repeat the last formulas for its name, that one must too. Nothing proves their ranges."""
    link, cases = case.link, case.link.trees[1]
    if not (isinstance(cases, Cases) and link.head and link.is_formula):
        return None
    last_forms = {each.chain.at: each for each in reversed(case.history.written) if each.head == link.head}
    pieces = list(last_forms.values())[-len(cases.values) :]
    rows = [row for row in cases.values if all(row != each.trees[1] for each in pieces)]
    left_out = [each for each in pieces if each.trees[1] not in cases.values]
    if len(pieces) < len(cases.values) or len(rows) != 1 or len(left_out) != 1:
        return None
    jets = case.jets("", held=link.right_names)
    true, written = jets.side(left_out[0], 1), jets.value(rows[0])
    if not names_of(true) or names_of(true) != names_of(written):
        return None
    jets.used.clear()  # Each piece is stated under its condition, which casts no doubt on it here.
    outcome = case.compare(jets, true, written)
    if not outcome.is_mismatch:
        return None
    return replace(outcome.saying(lines_give(link.head.name, true)), equations=(left_out[0].at,))
