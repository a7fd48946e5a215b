"""Bytes to text: encodings and line ends."""

import codecs
import re
import unicodedata

from derive.errors import InputError
from derive.language import Reason
from derive.notation.limits import LARGEST_FILE

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"\\usepackage\[(latin[129]|cp125\d|koi8-r|cp866)\]\{inputenc\}")
_CODE_PAGES = ("cp1252", "cp1251", "cp1250", "koi8-r", "cp866", "mac-roman", "cp437")
_SIGNS_IN_USE = "°±²³µ·×÷½¼¾–—‘’“”«»…§№√π≈≤≥Ω\u2126∞∑∫∂∆∙\u00a0"


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16 or a legacy code page."""
    if len(data) > LARGEST_FILE:
        raise InputError(Reason("documents.file_too_large", megabytes=LARGEST_FILE // 10**6))
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if encoding == "utf-8" and max(even, odd) > 4 * min(even, odd) + len(data[:4000]) // 20:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(Reason("documents.damaged", encoding=encoding)) from None
        declared = _DECLARED.search(data)
        pages = [declared[1].decode()] if declared else _CODE_PAGES
        text = min((data.decode(page, "replace") for page in pages), key=_oddness)
    if "\0" in text:
        raise InputError(Reason("documents.not_text"))
    return text


def _oddness(text: str) -> int:
    """How unlike working the text looks. General detectors go by prose, and take a lone × for a letter."""
    sample = text[:200_000]
    strange = sum(not sign.isalpha() and sign not in _SIGNS_IN_USE for sign in re.findall(r"[^\0-\x7f]", sample))
    mixed = re.findall(r"[A-Za-z][Ѐ-ӿ]|[Ѐ-ӿ][A-Za-z]|[À-ÖØ-öø-ɏ]{3}|[а-я][А-Я]{2}|[^\W\d_][×÷±][À-ÖØ-öø-ÿ]", sample)
    stray = re.findall(r"(?<![^\W\d_])[À-ÖØ-ßá-öø-ɏЂ-ЏЧЙЫЬЪђ-џҐґ]+(?![^\W\d_])", sample)
    return 2 * strange + len(mixed) + len(stray)


def tidy(text: str) -> str:
    """One kind of line end and of blank, and composed letters. Lines and columns stay as an editor shows them."""
    text = re.sub(r"\r\n?|[\u2028\u2029\x85]", "\n", text.removeprefix("\ufeff"))
    return re.sub("[\u00a0\u2000-\u200a\u202f\u205f\u3000\x0c\x1a]", " ", unicodedata.normalize("NFC", text))
