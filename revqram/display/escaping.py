"""Users' names stay text: no markup, no mathematics and no formula, wherever they are shown."""

import html
import re
from itertools import groupby

_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi "
    "ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi "
    "ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SIGNS = (
    "≈approx ≤leq ≥geq ≠neq √surd ·cdot ×times ⊕oplus →to †dagger ′prime …ldots ℓell "
    "⟨langle ⟩rangle ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor"
)
# pdflatex knows these by their macros only.
_MACROS = {entry[0]: "\\" + entry[1:] for entry in f"{_GREEK} {_SIGNS}".split()} | {"−": "-"}
_RESERVED = {sign: "\\" + sign for sign in "#$%&_{}"}

_IN_TEXT = str.maketrans(
    {
        **{sign: rf"\ensuremath{{{macro}}}" for sign, macro in _MACROS.items()},
        **_RESERVED,
        **{sign: f"{{{sign}}}" for sign in "[]*`"},  # a row's \\ would take [ or * as its own
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
# MathJax expands no macro within \text, so whatever needs one stays in math mode.
_IN_MATH = {
    **{sign: f"{{{macro}}}" for sign, macro in _MACROS.items()},
    **_RESERVED,
    **{sign: f"{{{sign}}}" for sign in "<>|"},
    "\\": r"{\backslash}",
    "^": r"\hat{\ }",
    "~": r"{\sim}",
    " ": r"\ ",
}
_BEYOND_PDFLATEX = re.compile("[^ -~À-ÏÑ-Ýß-ïñ-ýÿ–—]")  # with no package loaded
_NUMBER = re.compile(r"[-+]?\d[\d,]*(\.\d+)?([eE][-+]?\d+|/\d+)?")
_FORMULA = re.compile(r"[\t\r\n]|\s*[-+=@－＋＝＠]")


def latex_text(text: str) -> str:
    r"""For a paragraph or a table's cell. A sign that pdflatex lacks shows as its code point.

    >>> print(latex_text("a$b% ≤ <c> 中"))
    a\$b\% \ensuremath{\leq} \textless{}c\textgreater{} {[U+4E2D]}
    """
    escaped = re.sub("-(?=-)", "-{}", _one_line(text).translate(_IN_TEXT))
    return _BEYOND_PDFLATEX.sub(lambda sign: f"{{[U+{ord(sign[0]):04X}]}}", escaped)


def latex_math(text: str) -> str:
    r"""Upright text within a formula, in what MathJax, KaTeX and LaTeX all know.

    >>> print(latex_math("a$b%"), latex_math("<ψ-1>"))
    \mathrm{a\$b\%} \mathrm{{<}{\psi}\text{-}1{>}}
    """
    parts = []
    for is_math, signs in groupby(_one_line(text), _suits_math):
        run = "".join(_IN_MATH.get(sign, sign) for sign in signs)
        parts.append(run if is_math else rf"\text{{{run}}}")
    return rf"\mathrm{{{''.join(parts)}}}"


def html_text(text: str) -> str:
    """A notebook typesets $…$ within HTML too, but never across the edge of an element.

    >>> html_text("<b>$")
    '&lt;b&gt;<span>$</span>'
    """
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def markdown_text(text: str) -> str:
    r"""For a table's cell, or a line of its own.

    >>> print(markdown_text("$a|b$ <c> -1"), markdown_text("- item"))
    \$a\|b\$ \<c\> -1 \- item
    """
    markup = r"[\\`*_\[\]<>|$&~#]|^[-+](?= )"
    return re.sub(markup, r"\\\g<0>", _one_line(text))


def csv_text(text: str) -> str:
    """A cell that no spreadsheet takes for a formula. Quoting is left to the `csv` module.

    >>> csv_text("=1+A1"), csv_text("-2.5e-3")
    ("'=1+A1", '-2.5e-3')
    """
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def _suits_math(sign: str) -> bool:
    return sign in _IN_MATH or (sign.isascii() and sign.isalnum())


def _one_line(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text)
