"""A result that only the words after its formula give: "τ = RC. This gives 100 ms"."""

import re

from derive.documents.document import Document
from derive.language import cue_pattern
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Name
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.data.results import is_plain
from derive.working.data.surroundings import Surroundings, doubted_constants, measure_at
from derive.working.excuses import excuses_in_words
from derive.working.forms import names_in
from derive.working.premises import Premises
from derive.working.roles import UNLESS_NEAR_MISS, Datum, Evaluation
from derive.working.statements import Statement

_LEADS_TO_RESULT = re.compile(
    rf"""(?: [\s$.,;:}}] | \\[])] | \\end\{{\w+\*?\}} ){{0,12}} (?P<subject> (?:[^\W\d_]+[ ,]+){{0,4}}? )
         (?: {cue_pattern("concluding")} | {cue_pattern("amounts_to")} | {cue_pattern("therefore")} )
         (?: [ ](?:{cue_pattern("roughly")}) )? :? \s+ (?= (?:\$|\\\(|\\SI\{{|\\qty\{{)? \d )""",
    re.VERBOSE | re.IGNORECASE,
)
_ENDS_CLAUSE = re.compile(r"(?:[$}*]|\\\))*(?:[.,;](?!\d)|[ \t]*(?:\n\s*\n|\n?\Z))")


def spoken_result(chain: Chain, premises: Premises, number: int, document: Document) -> Statement | None:
    """Words such as "the loss" may name another quantity, and so may any words after a result of the chain's own."""
    last, head = chain.sides[-1], chain.trees[0]
    found = _LEADS_TO_RESULT.match(document.visible, last.span.end) if isinstance(head, Name) and last.tokens else None
    if not (found and is_plain(last.usual) and all(sign.text in CLAIMS for sign in chain.signs)):
        return None
    result = measure_at(document, found.end())
    if not (result and _ENDS_CLAUSE.match(document.visible, result.side.span.end)):
        return None
    is_meant = re.fullmatch(rf"(?i)(?:{cue_pattern('the_formula')}[ ,]+)*", found["subject"])
    is_sure = is_meant and names_in(last.usual) and not (chain.doubtful or chain.qualified)
    excuses = (*excuses_in_words(chain), *[UNLESS_NEAR_MISS] * (not is_sure))
    around = Surroundings(doubted=doubted_constants(document, result.at, names_in(last.usual)))
    role = Evaluation(last, around, (chain.signs[-1].start,), is_concluded=True, excuses=excuses)
    sign = Token("sign", "≈", result.at, result.at)
    return Statement(Chain((chain.sides[0], result.side), (sign,), (number,)), 0, (role, Datum()), premises)
