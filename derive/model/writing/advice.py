"""Python's and sympy's own complaints about a derivation file, with what to write instead."""

import re
from difflib import get_close_matches

import sympy

from derive.language import Reason
from derive.model.ledger import Ledger

# By a pattern in the complaint.
_ADVICE = {
    "Cannot convert expression to float|loop of ufunc": Reason("advice.functions"),
    r"operand type\(s\) for \^": Reason("advice.power"),
    "cannot determine truth value": Reason("advice.conditions"),
    "'str'|SympifyError": Reason("advice.units"),
    r"'\S+ \d{6}' object is not callable": Reason("advice.substitution"),
    "calculate derivative wrt": Reason("advice.variation"),
    r"d\.result\(\).*'to'": Reason("advice.closed_form"),
    "argument 'closed_form'": Reason("advice.to"),
}


def explained(error: BaseException) -> Reason:
    # Python names the class of a method that was called wrongly, but authors know it as `d`.
    said = re.sub(r"^Derivation\.(?=\w+\(\) )", "d.", str(error)) if isinstance(error, TypeError) else str(error)
    said = " ".join(f"{type(error).__name__}: {said}".split())
    advice = _for_a_name(error) or next((each for sign, each in _ADVICE.items() if re.search(sign, said)), None)
    said = re.sub(r"'(\S+) \d{6}'", r"'\1'", said)
    return Reason("advice.advised", complaint=said, advice=advice) if advice else Reason("errors.verbatim", text=said)


def _for_a_name(error: BaseException) -> Reason | None:
    if isinstance(error, NameError) and error.name in ("Derivation", "Family", "derivation", "exact"):
        return Reason("advice.from_derive")
    if isinstance(error, NameError) and len(error.name or "") > 1 and error.name in sympy.__all__:
        return Reason("advice.from_sympy")
    if isinstance(error, AttributeError) and isinstance(getattr(error.obj, "ledger", None), Ledger):
        near = get_close_matches(error.name or "", [name for name in dir(type(error.obj)) if name[0] != "_"], n=1)
        return Reason("advice.nearest", name=near[0]) if near else Reason("advice.naming")
    return None
