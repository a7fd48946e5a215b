"""Which links are reckoned modulo a number, and which number that is."""

from derive.notation.chains import Side
from derive.notation.meaning.residues import modulus_of
from derive.notation.tree import REMAINDER, Opaque
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.lines import Line
from derive.working.roles import Congruence, Division, Excuse, When


def modular_side(chain: Chain, index: int) -> Side | None:
    """The side whose modulus governs a link: the next that has one, or else the last before it."""
    is_congruent = chain.signs[index].text == "≡"
    sides = (*chain.sides[index + 1 :], *(chain.sides[index::-1] if is_congruent else chain.sides[index : index + 1]))
    return next((side for side in sides if modulus_of(side.usual)), None)


def modular_role(chain: Chain, index: int, line: Line, above: Line | None) -> Congruence | Division | None:
    right = chain.trees[index + 1]
    if isinstance(right, Opaque) and right.what == REMAINDER:
        return Division(tuple(excuses_in_words(chain)))
    if not (side := modular_side(chain, index)):
        return None
    excuses = [Excuse(When.ALWAYS)] * (chain.cues.is_rejected or chain.cues.conditional)
    return Congruence(side, line, above, tuple(excuses))
