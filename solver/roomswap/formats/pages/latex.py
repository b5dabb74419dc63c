"""A document as LaTeX. It needs only the fonts and packages that every installation has."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from roomswap.basics.names import printable
from roomswap.views.working.pages import Block, Heading, Table, Text

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=16mm,includefoot]{geometry}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt}
\setlength{\lineskip}{6pt}
\setlength{\tabcolsep}{4pt}
\raggedright
\raggedbottom
% A letter that the fonts lack shows as its code. The second argument is the letter itself.
\newcommand{\letter}[2]{{\tiny[#1]}\allowbreak}
% A table under its title, in one box that is never wider than the page.
\newsavebox{\titledbox}
\newcommand{\titled}[2]{%
  \sbox{\titledbox}{\small\begin{tabular}[t]{@{}l@{}}\textbf{#1}\\[2pt]#2\end{tabular}}%
  \leavevmode\clubpenalty=0\relax
  \ifdim\wd\titledbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\titledbox}}%
  \else\usebox{\titledbox}\fi\hspace{1.5em}}
\begin{document}
"""
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega"
)
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#%&{}"},
    # The braces keep a bracket or a star from being read as part of the line break before it.
    **{sign: f"{{{sign}}}" for sign in "[]*'`"},
    **{sign: f"\\texttt{{\\char{ord(sign)}}}" for sign in '\\_^~"<>|'},
    **{letter: f"$\\{name}$" for letter, name in zip("αβγδεζηθικλμνξπρστυφχψω", _GREEK.split(), strict=True)},
    **{
        letter: f"{{\\{name}}}"
        for letter, name in zip(
            "ßæÆœŒøØłŁı", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"], strict=True
        )
    },
    "$": r"{\char36}",
    "-": "-{}",
    "×": r"$\times$",
    "−": "$-$",
    "∘": r"$\circ$",
    "·": r"$\cdot$",
    "→": r"$\rightarrow$",
    "⇄": r"$\leftrightarrow$",
    "ᵀ": r"$^{\mathrm{T}}$",
    "²": "$^2$",
    "³": "$^3$",
    "°": r"$^\circ$",
    "…": r"\ldots{}",
    "–": "--{}",
    "—": "---{}",
    "’": "{'}",
    "‘": "{`}",
    "“": "{``}",
    "”": "{''}",
    "\u00a0": "~",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_MINUS = re.compile(r"(?<![^\s(\[])-(?=\d)")


@cache
def _letter(letter: str) -> str:
    if letter in _SIGNS:
        return _SIGNS[letter]
    parts = unicodedata.normalize("NFD", letter)
    base, accents = parts[0], parts[1:]
    if not base.isascii() or not all(accent in _ACCENTS for accent in accents) or base in _SIGNS:
        return f"\\letter{{{ord(letter):04X}}}{{{letter}}}"
    for accent in accents:
        base = f"\\{_ACCENTS[accent]}{{{base}}}"
    return base


def _escaped(text: str) -> str:
    plain = unicodedata.normalize("NFC", printable(text).strip())
    return "".join(map(_letter, _MINUS.sub("−", plain)))


def _table(table: Table) -> str:
    def row(i: int, texts: Iterable[str]) -> str:
        cells = (
            f"\\textbf{{{text}}}" if (i, j) in table.strong else text
            for j, text in enumerate(map(_escaped, texts))
        )
        return " & ".join(cells) + r" \\"

    rows = [row(i, texts) for i, texts in enumerate(table.rows)]
    if table.headings:
        columns = "l" * table.name_columns + "r" * (len(table.headings) - table.name_columns)
        lines = [row(-1, table.headings) + r" \hline", *rows]
    else:
        columns = "|" + "c|" * table.name_columns
        lines = [r"\hline", *(rf"\rule[-8pt]{{0pt}}{{22pt}}{line} \hline" for line in rows)]
    start = f"\\titled{{{_escaped(table.title)}}}{{\\begin{{tabular}}[t]{{{columns}}}"
    return "\n".join([start, *lines, r"\end{tabular}}"])


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"\\{'section' if level == 1 else 'subsection'}*{{{_escaped(text)}}}"
        case Text(text, kind):
            return {"plain": "{}", "strong": "\\textbf{{{}}}", "quiet": "{{\\small {}\\par}}"}[kind].format(
                _escaped(text)
            )
        case _:
            return "\n".join(_table(piece) for table in block for piece in table.in_pieces())


def written(blocks: Iterable[Block]) -> str:
    return _PREAMBLE + "\n\n".join(map(_block, blocks)) + "\n\\end{document}\n"
