"""The claim that a link solves a linear system, or restates it, where one of the two is written with matrices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.vectors import judge_entries
from derive.language import Reason
from derive.notation.meaning.operations import Quantity
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Exact, Expr, Name, Product, name_of
from derive.notation.vectors import unmarked
from derive.notation.vocabulary import words
from derive.proof.matrices import echelon, is_exact, rows_outside, spelt
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.forms import names_in, nodes_of
from derive.working.matrices.systems import is_column_of_names
from derive.working.roles import Solves

_OF_SYSTEMS = words("A B C G K M Y Z b c d")
_SUBJECT = Reason("matrices.solution")
_MOST_ENTRIES = 16
_ROUNDED_OPERANDS = sp.Rational(1, 200)


class _System(NamedTuple):
    """Its last column holds the right sides. It has no `unknowns` where one name stands for them all."""

    matrix: sp.MatrixBase
    unknowns: Sequence[sp.Symbol]


def judge_solution(role: Solves, claim: Claim) -> Outcome:
    outcomes = [_judged(system, role, claim) for system in _systems(role, claim)]
    best = min(outcomes, key=lambda each: (not each.stands, not each.is_mismatch), default=left_open())
    return replace(best, equations=(role.at,))


def _judged(system: _System, role: Solves, claim: Claim) -> Outcome:
    meaning = _meaning(claim, system.unknowns)
    right = meaning.value(claim.right).expr
    if not isinstance(claim.left, Name) or not (right.is_Matrix or right.is_number):
        own = _linear(_residuals(meaning.value(claim.left).expr, right), system.unknowns)
        outcome = _restated(own.matrix, system) if own else left_open()
        is_variant = own and _is_in_numbers(role) and own.matrix.shape == system.matrix.shape and own.matrix.rows > 1
        return left_open() if is_variant and outcome.is_mismatch else outcome
    if role.equations[1:] and unmarked(claim.left.text) not in ("x", "X"):
        return _copied(right, system.matrix) if unmarked(claim.left.text) in _OF_SYSTEMS else left_open()
    if not is_exact(system.matrix) or system.matrix.free_symbols:
        return left_open()
    return _vector(claim, system.matrix) if right.is_Matrix else _value(claim, system)


def _is_in_numbers(role: Solves) -> bool:
    """Nobody copies a matrix equation in numbers but to change it."""
    trees = [side.usual for pair in role.equations for side in pair if side]
    columns = [node for node in nodes_of(*trees) if is_column_of_names(node)]
    return len(trees) == 2 and names_in(*trees) == names_in(*columns)


def _meaning(claim: Claim, unknowns: Sequence[sp.Symbol]) -> Meaning:
    names = {each.name for each in unknowns} | {name_of(claim.left)}
    return replace(claim, facts={key: fact for key, fact in claim.facts.items() if name_of(key) not in names}).meaning


def _systems(role: Solves, claim: Claim) -> Iterator[_System]:
    """A matrix without a bar may be augmented, or that of a homogeneous system."""
    pairs = [(left and left.tree(claim.reading), right.tree(claim.reading)) for left, right in role.equations]
    left, right = pairs[0]
    if left is None:
        matrix = claim.meaning.value(right).expr
        padded = [matrix.row_join(sp.zeros(matrix.rows, 1))] if matrix.is_Matrix and not role.is_augmented else []
        for each in [matrix, *padded] if matrix.is_Matrix else ():
            if (unknowns := _by_place(claim, each.cols - 1)) is not None:
                yield _System(each, unknowns)
        return
    trees = [tree for pair in pairs for tree in pair if tree]
    columns = [node for node in nodes_of(*trees, claim.left, claim.right) if is_column_of_names(node)]
    names = list(map(name_of, columns[0].children)) if columns else sorted(names_in(*trees) - _given(claim, role))
    meaning = _meaning(claim, unknowns := list(map(sp.Symbol, names)))
    if isinstance(left, Product) and left.factors[1:] == (claim.left,):
        matrix, constants = meaning.value(left.factors[0]).expr, meaning.value(right).expr
        if matrix.is_Matrix and (constants == 0 or (constants.is_Matrix and len(constants) == matrix.rows)):
            yield _System(matrix.row_join(sp.Matrix(list(constants) if constants.is_Matrix else [0] * matrix.rows)), ())
            return
    is_solved_for = isinstance(claim.left, Name) and not pairs[1:] and claim.left.text in names_in(*trees)
    if is_solved_for and (value := claim.values[1].expr).is_Matrix:
        yield from _for_vector(claim, trees, value.shape)
        return
    sides = [[meaning.value(tree).expr for tree in pair if tree] for pair in pairs]
    if found := _linear([each for pair in sides for each in _residuals(*pair)], unknowns):
        yield found


def _for_vector(claim: Claim, sides: list[Expr], shape: tuple[int, int]) -> Iterator[_System]:
    """An equation such as `2v + u = w` or `XA = B`, if it fixes the vector or matrix that the claim names."""
    unknown = sp.ImmutableMatrix(*shape, lambda *_: sp.Dummy())
    meaning, bound = _meaning(claim, ()), {name_of(claim.left): Quantity(unknown, loose=True)}
    residuals = _residuals(*(meaning.binding(bound, tree).expr for tree in sides))
    system = _linear(residuals, list(unknown)) if len(unknown) <= _MOST_ENTRIES else None
    if system and not system.matrix.free_symbols and is_exact(system.matrix) and None not in _fixed(system.matrix):
        yield from [_System(system.matrix, ())] * all(claim.facts[key].firm for key in meaning.used)


def _given(claim: Claim, role: Solves) -> set[str]:
    return {name_of(key) for key, fact in claim.facts.items() if fact.at < role.at} - {name_of(claim.left)}


def _by_place(claim: Claim, count: int) -> list[sp.Symbol] | None:
    """The unknowns that the columns stand for, if the claim's names are x, y and z, or x₁, x₂ and so on."""
    if isinstance(claim.left, Name) and claim.values[1].expr.is_Matrix:
        return [] if count and unmarked(claim.left.text) in ("x", "X") else None
    names = names_in(claim.left, claim.right)
    spellings = ([f"x_{number + 1}" for number in range(count)], list("xyz"[:count] if count <= 3 else ""))
    return next((list(map(sp.Symbol, each)) for each in spellings if names <= set(each)), None)


def _residuals(left: sp.Expr, right: sp.Expr) -> list[sp.Expr]:
    if not left.is_Matrix:
        return [] if right.is_Matrix else [left - right]
    others = list(right) if right.is_Matrix else [right] * len(left) * (right == 0)
    return [one - other for one, other in zip(left, others, strict=True)] if len(others) == len(left) else []


def _linear(residuals: list[sp.Expr], unknowns: Sequence[sp.Symbol]) -> _System | None:
    if not (residuals and unknowns):
        return None
    column = sp.Matrix(residuals)
    slopes, rest = column.jacobian(unknowns), column.xreplace(dict.fromkeys(unknowns, sp.S.Zero))
    return None if slopes.has(*unknowns) or slopes.is_zero_matrix else _System(slopes.row_join(-rest), unknowns)


def _fixed(matrix: sp.MatrixBase) -> list[sp.Expr | None]:
    """The value of each unknown that has a row to itself, unless another row says that 0 is 1."""
    reduced, count = echelon(matrix), matrix.cols - 1
    rows = {tuple(reduced[row, :-1]): reduced[row, -1] for row in range(reduced.rows)}
    return [None if (0,) * count in rows else rows.get(tuple(sp.eye(count)[index, :])) for index in range(count)]


def _value(claim: Claim, system: _System) -> Outcome:
    unknown, values = sp.Symbol(name_of(claim.left)), _fixed(system.matrix)
    place = system.unknowns.index(unknown) if unknown in system.unknowns else None
    if place is None or values[place] is None:
        return left_open()
    outcome = judge_numbers(replace(claim, left=Exact(values[place]), subject=_SUBJECT))
    return _unless_rounded(outcome, system.matrix, {place: claim.values[1].expr})


def _vector(claim: Claim, matrix: sp.MatrixBase) -> Outcome:
    """Where there are many solutions it must be one, whatever its parameters are."""
    values, written = _fixed(matrix), claim.values[1].expr
    if len(written) != len(values) or (1 not in written.shape and None in values):
        return left_open()
    if None not in values:
        if written.free_symbols:
            return left_open()
        outcome = judge_entries(
            replace(claim, left=Exact(sp.ImmutableMatrix(*written.shape, values)), subject=_SUBJECT), judge_numbers
        )
        return _unless_rounded(outcome, matrix, dict(enumerate(written)))
    image = (matrix[:, :-1] * written.reshape(len(written), 1)).expand()
    if image == matrix[:, -1] and is_exact(written):
        return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.solves")))
    if image.is_zero_matrix or not is_exact(written) or any(each.decimals for each in claim.meaning.numbers):
        return left_open()
    true, given = spelt(matrix[:, -1]), spelt(image)
    return _mismatch(Reason("matrices.gives_instead", true=true, written=given), true, given)


def _last_place(entry: sp.Expr) -> sp.Expr:
    """Of a decimal with three figures or more, which may have been rounded; else 0."""
    places = next((count for count in range(1, 13) if entry.is_Rational and (entry * 10**count).is_Integer), 0)
    is_rounded = places and not entry.is_Integer and abs(entry) * 10**places >= 100
    return sp.Rational(1, 10**places) if is_rounded else sp.S.Zero


def _unless_rounded(outcome: Outcome, matrix: sp.MatrixBase, written: dict[int, sp.Expr]) -> Outcome:
    """The system may have been solved before its coefficients were rounded."""
    doubt, values = matrix.applyfunc(_last_place), _fixed(matrix) if outcome.is_mismatch else [None]
    if None in values or doubt.is_zero_matrix or matrix.rows != len(values):
        return outcome
    spread = matrix[:, :-1].inv().applyfunc(abs) * doubt * sp.Matrix([*values, 1]).applyfunc(abs)
    if any(abs(values[at] - value) > spread[at] + _last_place(value) for at, value in written.items()):
        return outcome
    reason = Reason("matrices.rounded_system", reason=outcome.judgement.reason or "")
    return replace(outcome, judgement=replace(outcome.judgement, verdict=Verdict.ROUNDING, reason=reason, slip=None))


def _unlike(true: sp.MatrixBase, written: sp.MatrixBase) -> list[int]:
    """The entries that differ by more than rounding."""

    def agree(one: sp.Expr, other: sp.Expr) -> bool:
        gap = sp.cancel(one - other)
        is_decimal = gap.is_number and other.is_Rational and not other.is_Integer and one.is_number
        return bool(gap == 0 or (is_decimal and abs(gap) <= max(_last_place(other), _ROUNDED_OPERANDS * abs(one))))

    return [at for at, pair in enumerate(zip(true, written, strict=True)) if not agree(*pair)]


def _is_near_miss(true: sp.MatrixBase, written: sp.MatrixBase, symbols: set[sp.Symbol]) -> bool:
    """Whether one entry differs. It is no slip to put in a value for a symbol, or a symbol for a value."""
    unlike = _unlike(true, written)
    if len(unlike) != 1 or not any(entry != 0 for at, entry in enumerate(true) if at not in unlike):
        return False
    old, new = true[unlike[0]].free_symbols, written[unlike[0]].free_symbols
    return bool(old) == bool(new) and new <= symbols


def _restated(own: sp.MatrixBase, system: _System) -> Outcome:
    """Each row must follow. One that does not is a slip if it is one entry away from a row that does."""
    earlier = system.matrix
    rows = [earlier[index, :] * sign for index in range(earlier.rows) for sign in (1, -1)]
    strange = [at for at in range(own.rows) if not any((row - own[at, :]).expand().is_zero_matrix for row in rows)]
    if strange and is_exact(earlier, own):
        if not rows_outside(sp.eye(earlier.cols)[-1, :], earlier):
            return left_open()  # Anything follows from a system that has no solution.
        strange, reduced = rows_outside(own, earlier), echelon(earlier)
        rows += [reduced[index, :] * sign for index in range(reduced.rows) for sign in (1, -1)]
    if not strange:
        return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.same_system")))
    wrong = [own[at, :] for at in strange if all(_unlike(row, own[at, :]) for row in rows)]
    is_total = own.rows == 1 and set(own) == {1}  # Shares add up to 1.
    for row in rows if len(wrong) == 1 and not is_total else ():
        if _is_near_miss(row, wrong[0], earlier.free_symbols):
            return _differs(*(_equation(each, system.unknowns) for each in (row, wrong[0])))
    return left_open()


def _copied(written: sp.Expr, system: sp.MatrixBase) -> Outcome:
    """The augmented matrix of a system, its coefficients or its right sides."""
    for part in (system, system[:, :-1], system[:, -1]):
        if written.is_Matrix and written.shape == part.shape:
            if (part - written).expand().is_zero_matrix:
                return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.of_system")))
            if len(part) > 2 and _is_near_miss(part, written, system.free_symbols):
                return _differs(spelt(part), spelt(written))
    return left_open()


def _mismatch(phrase: Reason, true: str, written: str) -> Outcome:
    return Outcome(Judgement(Verdict.REFUTED, phrase, values=(true, written), evidence=Observation.DIGITS))


def _differs(true: str, written: str) -> Outcome:
    return _mismatch(Reason("matrices.system_has", true=true, written=written), true, written)


def _equation(row: sp.MatrixBase, unknowns: Sequence[sp.Symbol]) -> str:
    shown = [sp.N(each, 6) if each.is_Rational and each.q > 100 else each for each in row]
    return f"{sum(factor * unknown for factor, unknown in zip(shown, unknowns, strict=False))} = {shown[-1]}"
