"""The TeX commands that only space, size or style a formula, by what becomes of them and of their arguments."""

from derive.notation.tokens.scanner import SPACE, WIDE
from derive.notation.vocabulary import spelt, words

GAPS = {
    **dict.fromkeys(
        [
            *words(r"\, \; \: \> \thinspace \medspace \thickspace \enspace \enskip \space \nobreakspace ~"),
            "\\ ",
            "\\\n",
        ],
        SPACE,
    ),
    **dict.fromkeys(words(r"\quad \qquad \hfill \hspace"), WIDE),
}
SIZES = words(
    r"""\left \right \middle \big \Big \bigg \Bigg \bigl \Bigl \biggl \Biggl \bigr \Bigr \biggr \Biggr \bigm \Bigm
    \mleft \mright"""
)
ENDS = {
    **dict.fromkeys(words(r"\left \mleft \bigl \Bigl \biggl \Biggl \lvert \lVert"), True),
    **dict.fromkeys(words(r"\right \mright \bigr \Bigr \biggr \Biggr \rvert \rVert"), False),
}
SILENT = words(
    r"""\displaystyle \textstyle \scriptstyle \limits \nolimits \nonumber \notag \! \allowbreak \nobreak \relax \strut
    \ds \mathstrut \small \footnotesize \scriptsize \normalsize \large \Large \it \bf \cal \hline \qed \qedhere \- \/
    \checkmark ✓ ✔ ✅ ☑ \blacksquare \xspace \displaybreak \protect \negthinspace \mathopen \mathclose $ \( \)
    \cyrillicfont \selectfont \normalfont \upshape \bfseries \itshape \boldmath \centering \tiny \LARGE \huge \Huge
    \sf \tt \scriptscriptstyle \negmedspace \negthickspace \hdashline \delimsize \adjustlimits \displaylimits
    \hfil \vfill \noindent \smallskip \medskip \bigskip \par \linebreak \nolinebreak \pagebreak \newpage \clearpage \em
    \unboldmath \numberthis \eqnum \toprule \midrule \bottomrule \footnotemark \ignorespaces \QED ∎"""
)
DROPPED = words(
    r"""\label \tag \phantom \hphantom \vphantom \color \vspace \hspace \eqref \ref \footnote \cite \require \leftroot
    \uproot \noalign \cline \cmidrule \marginpar \marginnote \index \tikzmark \cref \Cref \autoref"""
)
FIRST_DROPPED = words(
    r"""\textcolor \colorbox \stackrel \overset \underset \raisebox \scalebox \class \cssId \style \htmlClass \htmlId
    \htmlStyle \htmlData \mathcolor \tikzmarknode \href"""
)
TRANSPARENT = FIRST_DROPPED | words(
    r"""\boxed \fbox \mathit \textit \emph \ensuremath \mathop \mathrel \mathbin \mathord \smash \mathinner
    \mathpunct \lefteqn \shoveleft \shoveright \mathnormal \underbrace \overbrace \uline \uuline \uwave \doubleunderline
    \hl \framebox \mathclap \mathrlap \mathllap \clap \rlap \llap \Aboxed \bbox \cramped \smashoperator \mathmbox
    \vcenter \red \blue \green \orange \purple \pink \gray \tcbhighmath \tcboxmath \ovalbox \doublebox \shadowbox \alert
    \mathsfit \mathlarger \mathsmaller \dashuline \dotuline \textsl"""
)
UPRIGHT = words(r"\mathrm \operatorname \mathsf \mathtt \mathup \symup \operatornamewithlimits")
TEXT = words(
    r"\text \textrm \textnormal \textup \mbox \hbox \textbf \textsf \texttt \textcyrillic \intertext \shortintertext"
)
# Macros that a preamble which we lack defines in one usual way.
CONSTANTS = spelt(r"e \e \ee \eu \me \rme \euler; i \ii \iu \mi \rmi \i; j \jj \ju \rmj \j")
SKIPS = words(r"\kern \mkern \hskip \mskip")
