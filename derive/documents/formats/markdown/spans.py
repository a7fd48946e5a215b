"""What stands within the lines of Markdown: code, comments, the delimiters of formulas, and marks that are no maths."""

import re

from derive.documents.cues import HALF_SAID
from derive.documents.delimiters import delimited
from derive.documents.formats.markdown.draft import Draft
from derive.documents.prose import HOLE, Piece
from derive.documents.skipping import Skip, Skipped
from derive.language import cue_pattern
from derive.notation.tokens.glyphs import FILLER

MASK = "\0"  # It stands for each letter of a formula. No text holds it.
_UNKNOWN = "…"  # It stands for a value that is put in when the page is made.

_LITERAL = re.compile(
    r"""(?=[$`{<%\[\\]) (?:
        \$`(?P<github>[^`\f]{1,4000})`\$ | \{math\}`(?P<role>[^`\f]{1,4000})` | `\$(?P<quoted>[^`$\n]+)\$`(?!`)
      | \{(?P<script>su[bp])(?:script|erscript)?\}`(?P<raised>[^`\n]+)`
      | (?P<struck> \{(?:del|strike)\}`[^`\n]+` )
      | (?P<computed> `(?:r|\{\w+\}|=)[ ][^`\n]+` | \{(?:eval|glue[:\w]*)\}`[^`\n]+`
                    | \{\{<[ ]*(?:var|meta)[ ][^\n>]*>\}\} )
      | (?P<inclusion> \{\{<[ ]*(?:include|embed)[ ][^\n>]*>\}\} )
      | (?P<comment> <!--(?:(?!<!--)[^\f])*?--> | (?<![\d\\%])%%(?!%)(?:(?!%%)[^\f])++%%(?!%|(?<=\n%%)[ ]*\w)
                   | \{>>[^\n{}]*<<\} | (?<![^\n])\[(?://|comment)\]:[ ][^\n]* )
      | (?P<picture> <math\b(?:(?!<math)[^\f])*?</math> )
      | (?P<code> <(?P<tag>code|pre|script|style)\b(?:(?!<(?P=tag))[^\f])*?</(?P=tag)>
                | (?:\{[\w:-]+\})?(?<!`)(?P<ticks>`{1,3})(?!`)(?:[^`\n]|(?!(?P=ticks))`)++(?P=ticks) )
      | \\\\(?P<opener>[(\[])(?P<escaped>(?:(?!\\\\[()\[\]]|\n\n)[^\f]){1,4000}+)\\\\[)\]] )""",
    re.VERBOSE,
)
_LINE_COMMENT = re.compile(r"(?m)^[ \t]*%.*")
# After a number, % is a per cent sign unless a blank and words follow.
_COMMENT_IN_MATHS = re.compile(r"(?:(?<![\\\d\s}])[ ]*%|(?<=[\d}])[ ]+%[ ]*(?P<word>[^\W\d_]{2,})).*(?=\n)")
_ESCAPED_TWICE = re.compile(r"(?<!\\)\\\\(?=[{}]|[,;!%]\s*[^\s\\]|[,;!]\\[a-z]|%)")
_OPERATOR = re.compile(r"[-+*/^=≈×·÷]|\\(?:cdot|times)")

_PICTURE = re.compile(r"!\[[^\[\]\n]*\]\([^\n)]*\)|<img\b[^<>]*>|!\[\[[^\[\]\n]+\]\]")
_OF_FORMULA = re.compile(r"(?i)codecogs|math[=?]|latex|cht=tx|equation|formula|\beqn?[-_\d]|(?:\[|alt=\")[^\]\"\0]*=")
_BLOCK_TAGS = "p|br|hr|div|table|thead|tbody|tr|td|th|li|ul|ol|dd|dt|center|details|summary|blockquote|fig\\w+|h[1-6]"
_ATTRIBUTES = r"""(?:\s+[\w-]+=[^<>]*|\s+open)?\s?/?>"""
_STRUCK = re.compile(
    r"""(?<!~)~~(?=[^\s~])(?:(?!~~|\n\n)[^\f]){1,4000}+(?<=\S)~~ | \{--[^{}\n]*--\}
      | <(?P<tag>del|s|strike)>(?:(?!<(?P=tag)>|\n\n)[^\f])*?</(?P=tag)>""",
    re.VERBOSE,
)
_LAYOUT = re.compile(
    rf"""</?(?:{_BLOCK_TAGS}){_ATTRIBUTES} | \\$
       | ^[ \t]*(?: \[\^[^\]\s]+\]: | \[[^\]\n]+\]:[ ]+(?:https?:|[./\#<]).* | \([\w:.-]+\)=[ ]*$ | \+\+\+(?:[ ].*)?$
                  | \|[ ](?=[^|\n]*$) )""",
    re.VERBOSE | re.MULTILINE,
)
# Of these, only the group `kept` is text.
_MARKS = [
    re.compile(pattern, re.VERBOSE | re.MULTILINE)
    for pattern in (
        rf"</?(?:a|b|i|u|em|img|ins|kbd|mark|small|big|span|strong|font|var){_ATTRIBUTES}",
        r"""!?\[(?P<kept>[^\[\]\n]*)\]
            (?: \((?=[^()\s]*[/.\#][a-z]{2}|\#)(?:[^()\s]|\([^()\s]*\))*(?:[ ]"[^"\n]*")?\)
              | \{[.\#][a-z][^{}\n]*\} )""",
        r"https?://\S+",
        # Citations, the marks of notes and callouts, and links to other notes
        r"""\[(?: [^\[\]\n@]{0,40}(?<!\w)@[^\W\d][^\[\]\n]* | \^[\w-]+ | ![\w-]+ | \[[^\W\d_]{2}[^\[\]\n,]*\] )\]
            (?:(?<=\w\])[-+](?=\s))?""",
        r"\^\[(?=[^\[\]\n]*[^\W\d_]{3})[^\[\]\n=]*\] | \^(?:st|nd|rd|th)\^ | \^(?<=[ ]\^)(?=\d*[a-z])[a-z\d-]{5,}$",
        r"\[(?<=[-*+][ ]\[)[ xX]\](?=[ ][^-+*/=])",
        # Attributes, shortcodes, and the label of an equation
        r"""\{(?: :?[ ]?[.\#][a-z][^{}\n]* | (?:width|height|fig-[\w-]+)=[^{}\n]* | \{[<%][^{}\n]*[>%]\} )\}
          | \((?<=\$\$[ ]\()[a-zA-Z][\w:.-]+\)[ ]*$ | \(\\\#eq:[\w-]+\)""",
        r"==(?<![=\w)]==)(?P<kept>[^\s=](?:(?!==).){0,400}+)(?<=\S)==(?![=\w])",
        # Emphasis on a formula or a number; that on a name is a part of its spelling.
        r"(?<![\w)*$])(?P<stars>\*{1,3}|__?)(?P<kept>(?:\$|\\\()\0+(?:\$|\\\))|[\d.,]+)(?P=stars)(?![\w(*$])",
        r"\{\+\+(?P<kept>[^{}\n]*)\+\+\}",
    )
]
_NOTE = re.compile(r"\^\[(?=[^\[\]\n]*[^\W\d_]{3})[^\[\]\n]*\]")
_TEMPLATE = re.compile(r"\{\{[ ]*[A-Za-z_][\w.]+[ ]*\}\}")
_SUPERSCRIPT = re.compile(
    r"\^(?<=[\w)]\^)(?:(?P<simple>[-−+]?(?:\d+(?:\.\d+)?|[^\W\d_])|\([^\s^()]+\))\^(?![\d({\\])"
    r"|(?P<compound>[^\s^{}=]{2,20})\^[ .,])"
)
_SUBSCRIPT = re.compile(r"~(?<=[^\W\d_]~)[^\W_]{1,8}~(?![a-z\d\\$~])")
_DEGREES = re.compile(rf"[ ](?<=\d[ ]){cue_pattern('degrees')}\b(?![ ][CFKЦ])")
_ESCAPE = re.compile(r"\\(?<!\\\\)[-+=<>.#]")


def read_spans(draft: Draft) -> str:
    """Also gives the words alone: the visible text with a mask over each formula."""
    for found in _LITERAL.finditer(visible := draft.visible):
        _literal(draft, found, visible)
    for found in _LINE_COMMENT.finditer(draft.visible):
        draft.skip(*found.span(), Skipped.COMMENT)
    visible = draft.visible
    formulas = list(delimited(visible, has_prices=True))
    words = Draft(visible)
    for formula in formulas:
        _formula(draft, formula, visible)
        words.put(formula.start, MASK * (formula.end - formula.start))
    _marks(draft, words)
    return words.visible


def _literal(draft: Draft, found: re.Match[str], visible: str) -> None:
    start, end = found.span()
    if found["github"] or found["quoted"]:
        draft.put(start, f"\\({found[0][2:-2]}\\)")
    elif found["role"]:
        draft.put(start, f"${found['role']}$".rjust(end - start, HOLE))
    elif found["script"]:
        draft.put(start, f"{'^' if found['script'] == 'sup' else '_'}{{{found['raised']}}}".ljust(end - start, FILLER))
    elif found["opener"]:
        inside = re.sub(r"\\\\", lambda _: FILLER + "\\", found["escaped"])
        draft.put(start, f" \\{found['opener']}{inside}\\{found[0][-1]} ")
    elif found["computed"] or (found["code"] and _is_operand(visible, start, end)):
        draft.put(start, _UNKNOWN + re.sub(r"[^\n]", HOLE, found[0][1:]))
    elif found["inclusion"] or found["picture"]:
        draft.skips.append(Skip(start, Skipped.PICTURE if found["picture"] else Skipped.INCLUSION))
        draft.blank(start, end)
    elif found["struck"]:
        draft.close_up(start, end)
    else:
        draft.skip(start, end, Skipped.CODE if found["code"] else Skipped.COMMENT)


def _is_operand(text: str, start: int, end: int) -> bool:
    """Code between two operators, or between one and an `=`, is a term that the formula cannot do without."""
    before, after = text[max(0, start - 8) : start], text[end : end + 8]
    return bool(re.search(rf"[\w)][ ]?(?:{_OPERATOR.pattern})[ ]?$", before) and _OPERATOR.match(after.lstrip(" ")))


def _formula(draft: Draft, formula: Piece, visible: str) -> None:
    """Take out of a formula what belongs to the Markdown around it, and its comments."""
    start, end = formula.start, formula.end
    source = visible[start:end]
    if "\n" in source:
        line = visible[visible.rfind("\n", max(0, start - 400), start) + 1 : start][:400]
        if depth := line[: len(line) - len(line.lstrip("> \t"))].count(">"):
            for quote in re.compile(rf"(?<=\n)(?:[ \t]*>){{1,{depth}}}").finditer(visible, start, end):
                draft.blank(*quote.span())
        for comment in _COMMENT_IN_MATHS.finditer(visible, start, end) if "%" in source else ():
            if (comment["word"] or "").lower() not in HALF_SAID:
                draft.skip(*comment.span(), Skipped.COMMENT)
    if "\\\\" in source and ("\\\\}" in source or "\\\\{" not in source):
        for escape in _ESCAPED_TWICE.finditer(visible, start, end):
            draft.put(escape.start(), FILLER)


def _marks(draft: Draft, words: Draft) -> None:
    """Each change is made to both, and is found in `words`, where no formula can pass for markup."""

    def put(start: int, letters: str) -> None:
        draft.put(start, letters)
        words.put(start, letters)

    def close_up(start: int, end: int) -> None:
        draft.close_up(start, end)
        words.close_up(start, end)

    for found in _PICTURE.finditer(words.visible):
        is_note = found[0].startswith("![[") and not re.search(r"\.\w{3,4}[|\]]", found[0])
        if is_note or _OF_FORMULA.search(found[0]):
            draft.skips.append(Skip(found.start(), Skipped.INCLUSION if is_note else Skipped.PICTURE))
            close_up(*found.span())
    for found in _STRUCK.finditer(words.visible):
        close_up(*found.span())
    for found in _LAYOUT.finditer(words.visible):
        put(found.start(), re.sub(r"[^\n]", " ", found[0]))
    for mark in _MARKS:
        for found in mark.finditer(words.visible):
            start, end = found.span("kept") if "kept" in mark.groupindex else (found.end(), found.end())
            close_up(found.start(), start)
            close_up(end, found.end())
    text = words.visible
    for found in _NOTE.finditer(text):
        put(found.start(), "; ")
        put(found.end() - 1, ";")
    for found in _TEMPLATE.finditer(text):
        put(found.start(), _UNKNOWN.ljust(len(found[0]), HOLE))
    for found in _SUPERSCRIPT.finditer(text):
        put(found.start(), f"^{found['simple']}{FILLER}" if found["simple"] else f"^{{{found['compound']}}}")
    for found in _SUBSCRIPT.finditer(text):
        put(found.start(), f"_{found[0][1:-1]}{' ' if text[found.end() : found.end() + 1].isalpha() else FILLER}")
    for found in _DEGREES.finditer(text):
        put(found.start(), "°".ljust(len(found[0]), HOLE))
    for found in re.finditer(r"\?(?<=\s\?)=(?=\s)", text):
        put(found.start(), f"≟{HOLE}")
    for found in _ESCAPE.finditer(text):
        put(found.start(), FILLER)
