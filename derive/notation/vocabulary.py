"""The words and signs of formulas, each with the one spelling that the parser knows."""


def spelt(table: str) -> dict[str, str]:
    """Rows of `canonical other other ...`, parted by semicolons, as a map from every spelling."""
    rows = [row.split() for row in table.replace("\n", ";").split(";")]
    return {spelling: row[0] for row in rows for spelling in row}


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


GREEK_NAMES = {
    name: letter
    for name, letter in spelt(
        """α alpha; β beta; γ gamma; δ delta; ε epsilon varepsilon eps; ζ zeta; η eta; θ theta vartheta thetasym; ι iota
        κ kappa varkappa; λ lambda; μ mu; ν nu; ξ xi; π pi; ϖ varpi; ρ rho varrho; σ sigma; ς varsigma; τ tau
        υ upsilon; φ phi varphi; χ chi; ψ psi; ω omega; Γ Gamma varGamma; Δ Delta varDelta; Θ Theta varTheta
        Λ Lambda varLambda; Ξ Xi; Π Pi; Σ Sigma varSigma; Υ Upsilon; Φ Phi varPhi; Ψ Psi varPsi; Ω Omega varOmega
        ℓ ell; ħ hbar hslash"""
    ).items()
    if name != letter
}
LETTERS = {f"\\{up}{name}": letter for name, letter in GREEK_NAMES.items() for up in ("", "up")} | spelt(
    """μ µ \\textmu; Ω \u2126 \\textohm; ε ϵ; θ ϑ; φ ϕ; ρ ϱ; Δ ∆ \\Updelta \\increment
    ħ ℏ; i \\imath; j \\jmath; Å \\AA"""
)
# A writer who uses both forms of one of these letters means two quantities.
VARIANTS = {"\\varphi": "\\phi", "\\varepsilon": "\\epsilon", "\\vartheta": "\\theta", "\\varrho": "\\rho"}

SIGNS = spelt(
    r"""- − – ‒ ‐ ‑ －; * · ⋅ ∙ • ∗ \cdot \ast \cdotp \bullet \centerdot \star \sdot \bull; × \times \texttimes
    / ∕ ⁄ \slash; ÷ \div \divisionsymbol; ∩ \cap; ∪ \cup; △ \triangle \bigtriangleup
    ^ **; ± \pm \plusmn +/-; ∓ \mp
    ∥ // \parallel; ∠ \angle \measuredangle \sphericalangle; ° º ˚ \degree \textdegree; ∘ \circ; % \%
    | \vert \lvert \rvert \mid ∣; ‖ \| \Vert \lVert \rVert; ⟨ \langle \lang; ⟩ \rangle \rang; ⌊ \lfloor; ⌋ \rfloor
    ⌈ \lceil; ⌉ \rceil; ( \lparen \lgroup; ) \rparen \rgroup; … \dotsm \dotsi \dotso \mathellipsis
    \{ \lbrace; \} \rbrace; [ \lbrack; ] \rbrack; ' ′ ’ \prime; … ... ⋯ \dots \ldots \cdots \dotsb \dotsc \vdots \ddots
    ∞ \infty \infin; ∂ \partial; ∇ \nabla; √ \sqrt \surd; ∑ \sum; ∏ \prod; ∫ \int; ∬ \iint; ∭ \iiint; ∮ \oint \oiint
    _ \_; \frac \dfrac \tfrac \nicefrac \sfrac; \binom \dbinom \tbinom; † \dagger; : \colon; \\ \cr \newline
    = == ＝; ≈ \approx ~= \thickapprox \approxeq \eqsim ≒ \doteq; ≅ \cong ≃ \simeq
    ≔ := =: \coloneqq \triangleq ≜ \eqqcolon \coloneq \Coloneqq \colonequals \defeq \eqdef; ≡ \equiv
    < \lt \lneq \lneqq; > \gt \gneq \gneqq; ≤ <= \le \leq \leqslant ⩽ \leqq ≦; ≥ >= \ge \geq \geqslant ⩾ \geqq ≧
    ≪ << \ll; ≫ >> \gg; ≠ != \ne \neq
    ∼ \sim \lesssim \gtrsim; ∝ \propto; ∈ \in; ∉ \notin; ⊂ \subset \subseteq; ⊥ \perp \bot
    ⇒ => ==> ⟹ \Rightarrow \Longrightarrow \implies \To
    ⇔ <=> ⟺ \Leftrightarrow \Longleftrightarrow \iff \leftrightarrow
    ⇔ ↔ ⟷ <-> \longleftrightarrow
    → -> --> ⟶ \to \rightarrow \longrightarrow; ∴ \therefore
    ⇒ \rArr \Rarr; ⇔ \lrArr \Lrarr \hArr \Harr; → \rarr; ∈ \isin
    ⇒ \Downarrow; ⇔ \Updownarrow; → \leadsto \rightsquigarrow \curvearrowright ⇝
    ≺ \prec \preceq \succ \succeq \nmid \ngtr \nless \nleq \ngeq \gtrless \lessgtr \lessapprox \gtrapprox \nsim \ncong
    ≺ \supset \supseteq \supsetneq \subsetneq \nsubseteq \ni \nparallel \asymp \models \vdash ⊃ ⊇ ∤
    ⊗ \otimes; ⊕ \oplus; ⊙ \odot; ⊖ \ominus; ⊛ \circledast; ⊠ \boxtimes; ⊔ \sqcup; ∖ \setminus \smallsetminus \backslash
    ∅ \emptyset \varnothing; ♣ \clubsuit; ♠ \spadesuit; ♡ \heartsuit; ♢ \diamondsuit; | \vline \vrule
    ∀ \forall \exists \because \mapsto \impliedby \Leftarrow \Longleftarrow; ∧ \land \wedge \&; ∨ \lor \vee"""
)
CLAIMS = words("= ≈ ≅")
LINKS = CLAIMS | words("≡")  # Each gets a verdict, but only the claims say that their sides are equal.
COMPARISONS = words("< > ≤ ≥ ≪ ≫ ≠ ≟ ∼ ∝ ∈ ∉ ⊂ ⊥ ≔ ≡ ≺")  # ≺ stands for any other relation.
ARROWS = words("⇒ ⇔ → ∴")
BRACKETS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "⟨": "⟩", "⌊": "⌋", "⌈": "⌉", "\\begin": "\\end"}
CLOSERS = frozenset(BRACKETS.values())
TERM_SIGNS = words("+ - ± ∓")
OPERATORS = words("+ - * × / ÷ ^ _ ± ∓ ∥ ∠")
# Operators that are read but have no value: those between two operands, and those before one.
INFIX_WITHOUT_VALUE = words("∩ ∪ ∖ ⊔ ⊗ ⊕ ⊙ ⊖ ⊛ ⊠ ∘")
PREFIX_WITHOUT_VALUE = words(
    r"""\sup \inf \limsup \liminf \varlimsup \varliminf \argmax \argmin \dim \ker \hom \Pr \neg \lnot \bigcup \bigcap
    \bigoplus \bigotimes \bigsqcup \bigwedge \bigvee \coprod \Res \Residue \Var \Cov \Span \spn \diag \Ker \Nul \Col
    \nullity \supp \rect \pv \PV"""
)

ACCENTS = spelt(
    r"""\hat \widehat; \bar \overline; \tilde \widetilde; \vec \overrightarrow \vv \overrightharpoon
    \dot; \ddot; \dddot; \breve; \mathring; \underline; \check
    \mathbf \boldsymbol \bm \pmb \bold \symbf \mathbfit
    \mathcal \mathscr; \mathbb \Bbb \mathds \mathbbm; \mathfrak \frak"""
)
# A name keeps its accent as a combining mark.
MARKS = {
    "\\hat": "\u0302",
    "\\tilde": "\u0303",
    "\\bar": "\u0304",
    "\\dot": "\u0307",
    "\\ddot": "\u0308",
    "\\dddot": "\u20db",
    "\\breve": "\u0306",
    "\\mathring": "\u030a",
    "\\check": "\u030c",
    "\\underline": "\u0332",
    "\\vec": "\u20d7",
    "\\mathbf": "\u20d1",
    "\\mathcal": "\u0311",
    "\\mathbb": "\u0333",
    "\\mathfrak": "\u0330",
}
VECTOR_MARKS = (MARKS["\\vec"], MARKS["\\mathbf"])
FIELD_OPERATORS = words("grad div curl laplacian")

FUNCTIONS = spelt(
    """sin sen; cos; tan tg; cot ctg cotg ctan cotan; sec; csc cosec; sinh sh; cosh ch; tanh th tgh; coth cth ctgh
    sech; csch cosech; asin arcsin; acos arccos; atan arctan arctg; acot arccot arcctg arccotg; asec arcsec; acsc arccsc
    asinh arsinh arcsinh arsh argsh; acosh arcosh arccosh arch argch; atanh artanh arctanh arth argth
    acoth arcoth arccoth arcth; asech arsech arcsech; acsch arcsch arccsch
    exp; ln; log; lg; sqrt; cbrt; abs; Re re ℜ real realpart; Im im ℑ imag imagpart; arg Arg; conj conjugate
    sgn sign signum; floor; ceil ceiling; max; min; gcd; lcm; binomial; factorial; det; erf; erfc; atan2
    besselj; bessely; besseli; besselk; pow; sinc; diff; integrate int; sum; product; limit; lim
    tr Tr trace Spur; rank Rank rang Rang rg rk rango; adj Adj; rref RREF; grad; div; curl rot"""
)
INVERSES = {name: f"a{name}" for name in words("sin cos tan cot sec csc sinh cosh tanh coth sech csch")}
# These are also ordinary words or products of letters, so they are functions only before a bracket.
NEED_BRACKETS = words(
    """abs conj conjugate sign floor ceil ceiling max min gcd lcm binomial factorial tr re im diff integrate int sum
    product limit arch sen pow real imag"""
)
