"""A vector that is said to solve x' = Ax."""

import sympy as sp

from derive.checking.claims.differential.case import NEW_EQUATION, Case, names_of, shown, worded
from derive.checking.claims.differential.equations import ARBITRARY, Part, parts
from derive.checking.claims.outcome import Outcome, all_of
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Name, Product
from derive.working.rates import mention_of

_TIME = sp.Symbol("t")


def judge_vector_solution(case: Case) -> Outcome | None:
    link, history = case.link, case.history
    if case.index or not link.head or link.varying or "t" not in link.right_names or not link.sides[1].is_vector:
        return None
    names = [name for name, part in parts(link.head.name) if part is not Part.PARTICULAR]
    equation = next((each for each in history.written if each.head and each.head.by and each.head.name in names), None)
    if equation is None or equation.head is None or equation.head.order != 1:
        return None
    match equation.trees[1]:
        case Product((*factors, last)) if (unknown := mention_of(last)) and unknown.name == equation.head.name:
            facts = {key: fact for key, fact in history.facts.items() if fact.firm and key != Name("t")}
            meaning = Meaning(case.reading, facts)
            matrix, vector = (meaning.value(tree).expr for tree in (Product(tuple(factors)), link.trees[1]))
        case _:
            return None
    if not (matrix.is_Matrix and vector.is_Matrix and matrix.is_square and vector.shape == (matrix.rows, 1)):
        return None
    if matrix.free_symbols or not all(map(ARBITRARY.fullmatch, names_of(vector) - {"t"})):
        return None
    jets = case.jets("t")
    jets.used.append(equation)
    slope, wanted = vector.diff(_TIME), matrix * vector
    outcome = all_of(case.compare(jets, one, other) for one, other in zip(slope, wanted, strict=True))
    failure = Reason("calculus.does_not_solve", residual=shown(sp.Tuple(*(slope - wanted).expand())))
    outcome = worded(outcome, Reason("calculus.solves"), failure)
    is_answered = any(each.at > equation.at and each.head == link.head and each.is_derived for each in history.written)
    is_offered = (case.goes_on or case.says(Topic.SOLUTION)) and not (case.says(Topic.TRIAL) or is_answered)
    return case.after_slips(outcome.excused(None if is_offered else NEW_EQUATION), equation.at)
