"""The many ways to write a modulus or a remainder, brought to one each."""

from derive.documents.chains import WrittenChain
from derive.language import cue_words
from derive.notation.tokens.scanner import SPACE, TIGHT, Token

_DIVISIONS = ("÷", "/", ":", "\\frac")


def with_moduli(tokens: list[Token]) -> list[Token]:
    """`(mod n)` becomes `mod (n)`, whose word `opens` to show that it ends a congruence. So does a last `[n]`."""
    texts = [token.text for token in tokens]
    if "mod" not in texts and "≡" not in texts:
        return _with_remainders(tokens)
    found = list(tokens)
    for index in reversed(range(1, len(tokens) - 2)):
        token = tokens[index]
        word = token._replace(kind="word", text="mod", gap=SPACE, upright=True, opens=True)
        if texts[index : index + 2] == ["(", "mod"]:
            found[index : index + 2] = [word, token._replace(gap=TIGHT)]
        elif token.text == "mod":
            found[index] = token._replace(gap=SPACE)
        elif texts[index::2] == ["[", "]"] and tokens[index + 1].kind == "number" and "mod" not in texts:
            found[index:index] = [word] * (token.gap > TIGHT or tokens[index - 1].kind == "number")
    return found


def with_signs_settled(chain: WrittenChain) -> WrittenChain:
    """Without a modulus, ≡ defines. Before `(mod n)`, in a chain that has no ≡, each = is one."""
    moduli = [[token for token in side if token.text == "mod"] for side in chain.sides]
    if not any(moduli):
        old, new = "≡", "≔"
    elif any(token.opens for token in moduli[-1]) and not any(moduli[0]) and all(s.text != "≡" for s in chain.signs):
        old, new = "=", "≡"
    else:
        return chain
    chain.signs = [sign._replace(text=new) if sign.text == old else sign for sign in chain.signs]
    return chain


def _with_remainders(tokens: list[Token]) -> list[Token]:
    """The word in `17 ÷ 5 = 3 remainder 2` or `3 R 2` becomes the sign `rem`."""
    for index in range(5, len(tokens) - 1):
        sign, whole, word, rest = tokens[index - 2 : index + 2]
        if sign.text == "=" and whole.text.isdigit() and word.kind in ("word", "text") and rest.text.isdigit():
            divides = any(token.text in _DIVISIONS for token in tokens[max(0, index - 9) : index])
            is_last = all(token.text in (",", ".", ";", "\\\\") for token in tokens[index + 2 : index + 3])
            if divides and is_last and word.text.strip(" .:").lower() in cue_words("remainder"):
                tokens = [*tokens[:index], word._replace(kind="sign", text="rem"), *tokens[index + 1 :]]
    return tokens
