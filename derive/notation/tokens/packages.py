"""The macros of physics, braket, mathtools and other packages, and the extras of KaTeX and MathJax."""

from derive.notation.tokens.macros import Macro, Parameter, signature
from derive.notation.tokens.scanner import tex_tokens

_MATRIX = r"\begin{matrix}#1\end{matrix}"
_QUAD_WORDS = "if then else otherwise unless given using assume since let for all even odd integer and or as in"

# The names, their parameters as xparse spells them, and what they stand for.
_ROWS = (
    ("abs absolutevalue vqty vab envert", "s o m", r"\left|#3\right|"),
    ("norm Vab enVert", "s o m", r"\left\|#3\right\|"),
    ("pqty pab paren parens", "s m", r"\left(#2\right)"),
    ("bqty bab sbr", "s m", r"\left[#2\right]"),
    ("Bqty Bab cbr set Set", "s m", r"\left\{#2\right\}"),
    ("quantity", "", r"\qty"),
    ("eval evaluated", "s g d[| d(|", r"{\IfValueT{#2}{#2}\IfValueT{#3}{#3}\IfValueT{#4}{#4}}|"),
    ("order", "s m", r"O(#2)"),
    ("comm commutator", "s m m", "[#2, #3]"),
    ("acomm acommutator anticommutator pb poissonbracket", "s m m", r"\{#2, #3\}"),
    ("expval expectationvalue ev", "s m g", r"\langle #2\IfValueT{#3}{, #3}\rangle"),
    ("aab", "s m", r"\langle #2\rangle"),
    ("bra Bra", "s m", r"\langle #2|"),
    ("ket Ket", "s m", r"|#2\rangle"),
    ("braket Braket innerproduct ip", "s m g", r"\langle #2\IfValueT{#3}{|#3}\rangle"),
    ("ketbra dyad outerproduct", "s m g", r"|#2\rangle\langle\IfValueTF{#3}{#3}{#2}|"),
    ("matrixelement matrixel mel", "s m m m", r"\langle #2|#3|#4\rangle"),
    ("inner innerprod inprod", "s m g", r"\langle #2\IfValueT{#3}{, #3}\rangle"),
    ("lp", "", "("),
    ("rp", "", ")"),
    ("numprint", "o m", r"\num{#2}\IfValueT{#1}{\,\mathrm{#1}}"),
    ("textsc", "", r"\text"),
    ("textsubscript", "m", "_{#1}"),
    ("half", "", r"\frac{1}{2}"),
    ("adif", "m", r"\Delta #1"),
    ("prescript", "m m m", "{}^{#1}_{#2}#3"),
    ("sysdelim", "m m", ""),
    ("vb vectorbold", "s m", r"\mathbf{#2}"),
    ("va vectorarrow", "s m", r"\vec{#2}"),
    ("vu vectorunit", "s m", r"\hat{#2}"),
    ("bfvec bvec vect vecb", "m", r"\mathbf{#1}"),
    ("uvec unitvec unitvector uvect", "m", r"\hat{#1}"),
    *((f"{letter}hat hat{letter}", "", rf"\hat{{{letter}}}") for letter in "ijkxyzrn"),
    *((f"{letter}hat", "", rf"\hat{{\{letter}}}") for letter in ("theta", "phi", "rho")),
    ("ds", "", r"\displaystyle"),
    ("vdot dotproduct", "", r"\cdot"),
    ("cross cp crossproduct", "", r"\times"),
    ("grad gradient", "", r"\nabla"),
    ("divergence", "", r"\nabla\cdot"),
    ("curl", "", r"\nabla\times"),
    ("laplacian", "", r"\nabla^2"),
    ("Tr Trace trace", "", r"\tr"),
    ("flatfrac", "m m", r"\frac{#1}{#2}"),
    ("dd differential dif ud rmd", "o", r"\,\mathrm{d}\IfValueT{#1}{^{#1}}"),
    (
        "mqty matrixquantity smqty smallmatrixquantity",
        "s g d() o d||",
        r"""\IfValueTF{#5}{\mdet{#5}}{\pmqty{\IfValueT{#2}{#2}\IfValueT{#3}{#3}\IfValueT{#4}{#4}}}""",
    ),
    ("pmqty Pmqty bmqty spmqty sPmqty sbmqty pmatrix matrix", "m", _MATRIX),
    ("vmqty svmqty mdet smdet matrixdeterminant smallmatrixdeterminant", "m", _MATRIX.replace("matrix", "vmatrix")),
    ("qq qqtext", "s m", r"\quad\text{#2 }\quad"),
    ("qc qcomma", "", r",\quad"),
    *((f"q{word}", "s", rf"\quad\text{{{word} }}\quad") for word in _QUAD_WORDS.split()),
    ("phase", "m", r"\angle{#1}"),
    ("cfrac", "o", r"\frac"),
    ("splitfrac splitdfrac", "m m", "#1 #2"),
    ("underbracket overbracket", "o o m", r"\underbrace{#3}"),
    ("mathmakebox", "o o m", "#3"),
    ("makebox", "o o m", r"\mbox{#3}"),
    ("MoveEqLeft", "o", ""),
    ("ArrowBetweenLines", "s o", r"\\ \Leftrightarrow"),
    ("xlongequal xequal", "o m", r"\overset{#2}{=}"),
    ("xRightarrow xLongrightarrow", "o m", r"\overset{#2\IfValueT{#1}{;#1}}{\Rightarrow}"),
    (
        "xLeftrightarrow xLongleftrightarrow xleftrightarrow xlongleftrightarrow",
        "o m",
        r"\overset{#2\IfValueT{#1}{;#1}}{\Leftrightarrow}",
    ),
    ("xrightarrow xlongrightarrow", "o m", r"\overset{#2\IfValueT{#1}{;#1}}{\to}"),
    ("mspace", "m", r"\,"),
    ("rule", "o m m", ""),
    ("fcolorbox", "m m m", "#3"),
    ("mathtip texttip", "m m", "#1"),
    ("mathchoice", "m m m m", "#1"),
)


def _macros() -> dict[str, Macro]:
    macros = {"\\root": Macro((Parameter(closing="\\of"), Parameter()), tuple(tex_tokens(r"\sqrt[#1]{#2}")))}
    for names, parameters, body in _ROWS:
        macro = Macro(signature(parameters) or (), tuple(tex_tokens(body)))
        macros |= {f"\\{name}": macro for name in names.split()}
    return macros


MACROS = _macros()
