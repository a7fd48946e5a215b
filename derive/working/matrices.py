"""When a value is stated as an eigenvalue or an eigenvector of an earlier matrix, or as the solution of its system."""

import re
from collections.abc import Iterator

from derive.language import Reason, cue_pattern
from derive.notation.chains import Side
from derive.notation.letters import FACTORS_OF_MATRICES, MULTIPLIERS
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Expr, Matrix, Measure, Name, Product, Vector, name_of
from derive.notation.vectors import is_vector
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.premises import Fact, Premises
from derive.working.roles import Eigenvalue, Eigenvector, Excuse, Named, Solves, When

_REACH = 400  # characters
_MOST_OTHERS = 8
_MOST_LINES = 12
_EIGENVALUE = re.compile(r"(?:λ|lambda)(?:_.{1,5})?")
_SENTENCE_END = re.compile(r"[.!?]\s|\n\s*\n(?=\s*[^\s$\\])")
_DERIVED = re.compile(r"[A-Z]\}?\s*(?:\^|[-+]\s*\d*\s*[A-Z]\s*\$)|\$\s*\d+\s*[A-Z]")  # A^2, A + 2I, 3A
_AUGMENTED = re.compile(r"c\s*[|:]\s*[cr]|r\s*[|:]\s*r|&\s*(?:\||\\mid|\\vert)|\\middle")
_UNLISTED = Excuse(When.ALWAYS)


def is_reduction(sign: Token, left: Side, right: Side) -> bool:
    """Whether `∼` leads to a matrix from another."""
    is_matrix = right.usual is not None and isinstance(right.usual.bare, Matrix)
    return sign.text == "∼" and is_matrix and left.is_vector


def roles_by_matrices(
    chain: Chain, index: int, premises: Premises, text: str
) -> Iterator[Eigenvalue | Eigenvector | Solves]:
    """`text` is that of the document, whose words may say what is meant."""
    left, right = chain.trees[index : index + 2]
    if not isinstance(left, Name) or right is None or any(not isinstance(each, Name) for each in chain.trees[:index]):
        return
    if not names_in(right) and (solves := _solves(chain, left, premises, text)):
        yield solves
    is_value = bool(_EIGENVALUE.fullmatch(left.text)) and not names_in(right) and not isinstance(right, Measure)
    if (is_value or _is_column(right)) and (matrices := _square_matrices(premises, text, chain.at)):
        start = max(0, min(each.at for each in matrices) - _REACH)
        words = _Words(text, start, chain.signs[index].start, chain.sides[-1].span.end)
        role = (
            _eigenvalue(chain, left, premises, matrices, words)
            if is_value
            else _eigenvector(chain, left, premises, matrices, words)
        )
        yield from [role] if role else []


class _Words:
    """The text of an exercise up to a sign, and the sentence of that sign."""

    def __init__(self, text: str, start: int, sign: int, end: int) -> None:
        self.sign, self.line_start = sign, text.rfind("\n", 0, sign)
        self.so_far = text[start:sign]
        self.before = _SENTENCE_END.split(self.so_far[-_REACH:])[-1]
        self.after = re.split(r"[.!?\n]", text[end : end + _REACH], maxsplit=1)[0]
        self.sentence = f"{self.before} {self.after}"

    def doubts(self, chain: Chain) -> Iterator[Excuse]:
        yield from excuses_in_words(chain)
        if _has(cue_pattern("denial"), self.after[:40]) or _has(cue_pattern("trial"), self.before):
            yield _UNLISTED
        if _has(cue_pattern("eigen"), self.before) and _DERIVED.search(self.before):
            yield Excuse(When.ALWAYS, Reason("matrices.other_matrix"))


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"(?i)\b{pattern}\b", text))


def _is_column(tree: Expr) -> bool:
    """A tuple or a column of numbers, or a multiple of one."""
    last = (tree.factors[-1] if isinstance(tree, Product) else tree).bare
    nodes = [node for node in last.walk() if isinstance(node, Vector | Matrix)]
    is_thin = len(nodes) == 1 and (isinstance(nodes[0], Vector) or 1 in (len(nodes[0].rows), len(nodes[0].rows[0])))
    return is_thin and is_vector(last) and not names_in(last) and names_in(tree) <= MULTIPLIERS | {"span", "Span"}


def _is_square(side: Side) -> bool:
    nodes = nodes_of(side.usual) if side.is_vector and not names_in(side.usual) else ()
    return any(isinstance(node, Matrix) and len(node.rows) == len(node.rows[0]) > 1 for node in nodes)


def _square_matrices(premises: Premises, text: str, at: int) -> tuple[Named, ...]:
    """The likeliest first, which is the last to be mentioned. One without a name needs words that speak of it."""
    subjects: list[Named] = []
    others = [
        Named("", chain.sides[-1], chain.at, firm=True)  # a product such as AᵀA
        for line in premises.lines
        for chain in line.chains
        if names_in(chain.trees[0]) and not key_of(chain.trees[0]) and _is_square(chain.sides[-1])
        if names_in(chain.trees[0]).isdisjoint("IλE")
    ]
    for key, fact in premises.facts.items():
        name, side, tree = re.sub(r"[\u0300-\u036f\u20d0-\u20ff]", "", name_of(key)), fact.side, fact.side.usual
        if name.endswith("'") and isinstance(tree, Product) and len(tree.factors) == 2:  # x' = Ax
            name, side = "", side.reading_as(tree.factors[0])
        if _is_square(side):
            is_meant = name[:1] != "[" or _has(
                cue_pattern("eigen"), _Words(text, max(0, fact.at - _REACH), fact.at, side.span.end).sentence
            )
            (subjects if is_meant else others).append(Named(name * (name[:1] != "["), side, fact.at, fact.firm))

    def mention(matrix: Named) -> int:
        letter = rf"(?<![\w\\]){re.escape(matrix.name[:1] or '∎')}(?![^\W_]| [a-z]{{3}})"
        return matrix.at + max((each.start() for each in re.finditer(letter, text[matrix.at : at])), default=0)

    subjects.sort(key=lambda each: (each.name in FACTORS_OF_MATRICES, not each.firm, -mention(each)))
    return (*subjects, *others[-_MOST_OTHERS:]) if subjects else ()


def _values(premises: Premises) -> dict[str, Fact]:
    return {
        name_of(key): fact
        for key, fact in premises.facts.items()
        if _EIGENVALUE.fullmatch(name_of(key)) and fact.is_datum
    }


def _eigenvalue(
    chain: Chain, name: Name, premises: Premises, matrices: tuple[Named, ...], words: _Words
) -> Eigenvalue | None:
    is_said = _has(cue_pattern("eigen"), words.so_far + words.after) or re.search(
        r"(?:det|tr)\W{1,8}[A-Z]|(?:λ|lambda)\W*(?:mathbf\W)?I", words.so_far
    )
    if not is_said and "_" not in name.text:
        return None
    excuses = [*words.doubts(chain), *[Excuse(When.ALWAYS, Reason("matrices.other_letter"))] * (not is_said)]
    beside = [fact for key, fact in _values(premises).items() if key != name.text and fact.at >= words.line_start]
    return Eigenvalue(matrices, tuple(each.side for each in beside), tuple(excuses))


def _eigenvector(
    chain: Chain, name: Name, premises: Premises, matrices: tuple[Named, ...], words: _Words
) -> Eigenvector | None:
    values = {key: fact for key, fact in _values(premises).items() if fact.at > matrices[0].at}
    is_said = _has(cue_pattern("eigenvector"), words.before) or _has(cue_pattern("eigenvector"), words.after[:60])
    letter, number = name.text[0], name.text.partition("_")[2]
    is_paired = (
        bool(values) and letter in "vξ" and (f"λ_{number}" in values or _has(cue_pattern("eigenvector"), words.so_far))
    )
    if not (
        is_said or is_paired or (values and letter in "uwxepkKX" and _has(cue_pattern("eigenvector"), words.so_far))
    ):
        return None
    is_sure = is_paired or (is_said and letter not in "by" and number != "0")
    excuses = [*words.doubts(chain), *[Excuse(When.ALWAYS, Reason("matrices.other_vector"))] * (not is_sure)]
    stated = _its_value(list(values.values()), words) if is_said else None
    value = stated or values.get(f"λ_{number}") or max(values.values(), key=lambda fact: fact.at, default=None)
    return Eigenvector(matrices, value, stated is not None, tuple(excuses))


def _its_value(values: list[Fact], words: _Words) -> Fact | None:
    """The one eigenvalue that its sentence gives before it."""
    near = [fact for fact in values if words.sign - fact.at <= len(words.before)]
    is_alone = len(re.findall(r"λ|lambda", words.sentence)) == 1
    return near[0] if len(near) == 1 and is_alone else None


def _solves(chain: Chain, name: Name, premises: Premises, text: str) -> Solves | None:
    """The last system that was written with matrices, unless its unknowns have had their values since."""
    excuses = (*excuses_in_words(chain), *[_UNLISTED] * (chain.lead.is_apart or chain.qualified))
    alone = [fact for key, fact in premises.facts.items() if name_of(key)[:1] == "[" and _has_bar(fact.side, text)]
    for earlier in (each for above in reversed(premises.lines[-_MOST_LINES:]) for each in reversed(above.chains)):
        last = earlier.sides[-1]
        if alone and alone[-1].at > earlier.signs[-1].start:
            break
        if earlier.trees[0] == name and not names_in(*earlier.trees[1:]):
            return None
        if not last.is_vector or earlier.cues.is_rejected:
            continue
        if earlier.signs[-1].text == "∼":
            is_said = _has(cue_pattern("augmented"), text[max(0, earlier.at - 4 * _REACH) : chain.at])
            doubt = () if _has_bar(last, text) or is_said else (_UNLISTED,)
            return None if names_in(last.usual) else Solves(None, last, earlier.signs[-1].start, (*excuses, *doubt))
        if earlier.is_lone and not key_of(earlier.trees[0]) and name.text in names_in(earlier.trees[0]):
            return Solves(earlier.sides[0], last, earlier.at, excuses)
    is_near = alone and alone[-1].firm and chain.at - alone[-1].side.span.end < _REACH
    return Solves(None, alone[-1].side, alone[-1].at, excuses) if is_near else None


def _has_bar(side: Side, text: str) -> bool:
    return bool(_AUGMENTED.search(text, side.span.start, side.span.end))
