"""Python's and sympy's own complaints about a derivation file, with what to write instead."""

import re
from difflib import get_close_matches

import sympy

from derive.model.ledger import Ledger

_ADVICE = {
    "Cannot convert expression to float|loop of ufunc": "take functions from sympy, not from math or numpy",
    r"operand type\(s\) for \^": "write a power as **",
    "cannot determine truth value": "join conditions as (a < b) & (b < c), and choose with Piecewise, Min or Max",
    "'str'|SympifyError": 'inside a formula, write a number with its unit as exact("2 s")',
    r"'\S+ \d{6}' object is not callable": "put a value into a named quantity with .subs(x, value)",
    "calculate derivative wrt": "only an input, an unknown or a variable can vary on its own",
    r"d\.result\(\).*'to'": "a result takes closed_form=",
    "argument 'closed_form'": "a step takes to=",
}


def explained(error: BaseException) -> str:
    message = re.sub(r"^[A-Z]\w+\.(?=\w+\(\) )", "d.", str(error)) if _is_about_a_step(error) else str(error)
    message = " ".join(f"{type(error).__name__}: {message}".split())
    advice = _for_a_name(error) or next((text for sign, text in _ADVICE.items() if re.search(sign, message)), "")
    return re.sub(r"'(\S+) \d{6}'", r"'\1'", f"{message}; {advice}" if advice else message)


def _is_about_a_step(error: BaseException) -> bool:
    """Whether a method of `d` was called wrongly. Python names the class that defines it, which authors never see."""
    kinds = [Ledger]
    for kind in kinds:
        kinds += kind.__subclasses__()
    return isinstance(error, TypeError) and str(error).partition(".")[0] in {kind.__name__ for kind in kinds}


def _for_a_name(error: BaseException) -> str:
    if isinstance(error, NameError) and error.name in ("Derivation", "Family", "derivation", "exact"):
        return "import it from derive"
    if isinstance(error, NameError) and len(error.name or "") > 1 and error.name in sympy.__all__:
        return "import it from sympy, or declare it"
    if isinstance(error, AttributeError) and isinstance(error.obj, Ledger):
        near = get_close_matches(error.name or "", [name for name in dir(error.obj) if name[0] != "_"], n=1)
        return f"did you mean d.{near[0]}?" if near else "name a formula with d.let, and an input with d.given"
    return ""
