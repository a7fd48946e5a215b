"""Which links apply a transform, and which give the counterpart of an earlier function, as x(t) does of X(s)."""

from derive.documents.leads import Lead
from derive.notation.transforms import FOURIER, TRANSFORMS, Transform
from derive.notation.tree import Apply, Expr
from derive.notation.vocabulary import MARKS
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import names_in, parameters_of
from derive.working.premises import Facts
from derive.working.roles import Counterpart, Excuse, When

_ACCENTS = [MARKS[accent] for accent in ("\\hat", "\\tilde", "\\bar")]


def counterpart(chain: Chain, facts: Facts) -> Counterpart | None:
    """Of the first link of a chain, from the latest function that has its name in the other domain."""
    head = chain.trees[0]
    if not isinstance(head, Apply) or len(head.arguments) != 1 or not parameters_of(head):
        return None
    (own,) = parameters_of(head)
    for key, fact in reversed(list(facts.items())):
        if not isinstance(key, Apply) or len(fact.parameters) != 1 or _stem(key.name) != _stem(head.name):
            continue
        for kind in TRANSFORMS.values():
            is_signal = _are_paired(kind, (head.name, own), (key.name, fact.parameters[0]))
            if is_signal or _are_paired(kind, (key.name, fact.parameters[0]), (head.name, own)):
                is_quiet = chain.lead is Lead.OTHER_CASE or _is_answered(head, fact.at, facts) or not fact.firm
                excuses = (*excuses_in_words(chain), *[Excuse(When.ALWAYS)] * is_quiet)
                return Counterpart(kind, key, is_signal, excuses)
    return None


def _stem(name: str) -> str:
    return "".join(letter for letter in name.lower() if letter not in _ACCENTS)


def _are_paired(kind: Transform, signal: tuple[str, str], image: tuple[str, str]) -> bool:
    """Each is a name with its variable. The image has a capital or an accent."""
    is_marked = any(accent in image[0] for accent in _ACCENTS)
    if not (is_marked or image[0][0].isupper()):
        return False
    if kind is FOURIER and is_marked:
        return signal[1] in kind.times and image[1] in kind.frequencies
    frequencies = ("ω", "f") if kind is FOURIER else kind.frequencies
    return signal[1] in kind.times and signal[1] != "x" and image[1] in frequencies


def _is_answered(head: Apply, since: int, facts: Facts) -> bool:
    """Whether the function has been given in full since then, so that this is another one."""
    key: Expr = Apply(head.name, ())
    old = facts.get(key)
    return old is not None and old.at > since and old.firm and names_in(old.side.usual) <= {*old.parameters, "u", "δ"}
