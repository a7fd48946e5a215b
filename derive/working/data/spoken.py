"""A result that only the words after its formula give: "τ = RC. This gives 100 ms"."""

import re
from dataclasses import replace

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
from derive.working.premises import Facts
from derive.working.roles import UNLESS_NEAR_MISS, Datum, Evaluation
from derive.working.statements import Statement

_LEADS_TO_RESULT = re.compile(
    rf"""(?: [\s$.,;:}}] | \\[])] | \\end\{{\w+\*?\}} ){{0,12}} (?P<subject> (?:[^\s.=\d]+[ ]){{0,8}}? )
         (?: {cue_pattern("concluding")} | {cue_pattern("amounts_to")}
           | {cue_pattern("therefore")} | {cue_pattern("answer")} )
         (?P<object> (?:[ ][^\W\d_]+){{1,5}}? [ ]{cue_pattern("has_value")} )?
         (?: [ ](?:{cue_pattern("roughly")}) )? :? \s+ (?= (?:\$|\\\(|\\SI\{{|\\qty\{{)? \d )""",
    re.VERBOSE | re.IGNORECASE,
)
_MOST_LINES = 5
_ENDS_CLAUSE = re.compile(r"(?:[$}*]|\\\))*(?:[.,;](?!\d)|[ \t]*(?:\n\s*\n|\n?\Z))")


def spoken_result(before: Statement, facts: Facts, number: int, document: Document) -> Statement | None:
    """Words such as "the loss" may name another quantity, and so may any words after a result of the chain's own."""
    chain, premises = before.chain, replace(before.premises, facts=dict(facts))
    end = chain.sides[-1].span.end if chain.sides[-1].tokens else 0
    found = _LEADS_TO_RESULT.match(document.visible, end) if end else None
    if found and chain.is_datum and chain.is_lone:  # The data may stand between.
        earlier = (each for line in premises.lines[::-1][:_MOST_LINES] for each in line.chains[::-1])
        chain = next((each for each in earlier if not (each.is_datum and each.is_lone)), chain)
    last = chain.sides[-1]
    found = found if isinstance(chain.trees[0], Name) and not (chain.is_datum and chain.is_lone) else None
    if not (found and is_plain(last.usual) and all(sign.text in CLAIMS for sign in chain.signs)):
        return None
    result = measure_at(document, found.end())
    if not (result and _ENDS_CLAUSE.match(document.visible, result.side.span.end)):
        return None
    is_meant = re.fullmatch(rf"(?i)(?:{cue_pattern('the_formula')}[ ,]+)*", found["subject"]) and not found["object"]
    is_sure = is_meant and names_in(last.usual) and not (chain.doubtful or chain.qualified)
    excuses = (*excuses_in_words(chain), *[UNLESS_NEAR_MISS] * (not is_sure))
    around = Surroundings(doubted=doubted_constants(document, result.at, names_in(last.usual)))
    role = Evaluation(last, around, (chain.signs[-1].start,), is_concluded=True, excuses=excuses)
    sign = Token("sign", "≈", result.at, result.at)
    return Statement(Chain((chain.sides[0], result.side), (sign,), (number,)), 0, (role, Datum()), premises)
