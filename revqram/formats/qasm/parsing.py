"""Text to syntax trees, by way of the `openqasm` parser.

A tree takes some 7 kB a statement, so a long file is parsed in pieces and never held whole.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import openqasm
from openqasm import ast
from openqasm.lexer import KEYWORDS

PIECE_CHARACTERS = 2**14

COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
# Where a piece may end, unless that is within braces, a string or a comment.
_ENDING = r";[ \t]*\n(?=[ \t]*(?!else\b)[a-z])|}\n(?=gate )"
_LANDMARK = re.compile(rf'(?P<ending>{_ENDING})|[{{}}]|"[^"\n]*"|{COMMENT.pattern}', re.DOTALL)
_VERSION_TWO_SIGN = re.compile(r'\bopaque\s|include\s*"qelib1\.inc"')
_VERSION_TWO_KEYWORDS = {"barrier", "creg", "gate", "if", "include", "measure", "qreg", "reset"}


class Piece(NamedTuple):
    """Whole lines that hold whole top-level statements."""

    text: str
    line_offset: int  # what to add to a line number in `text` to get that in the file
    keywords_as_names: frozenset[str]


def pieces(text: str, code: str) -> Iterator[Piece]:
    """`code` is the text without its comments."""
    version = re.search(r"\bOPENQASM\s+(\d)", code)
    is_version_two = version[1] == "2" if version else bool(_VERSION_TWO_SIGN.search(code))
    names = _keywords_as_names(code) if is_version_two else frozenset()
    start = lines = 0
    for end in _ends_of_pieces(text):
        # The parser takes text with no version line for version 3, which reads `^` differently.
        added = is_version_two and (start > 0 or not version)
        yield Piece("OPENQASM 2.0;\n" * added + text[start:end], lines - added, names)
        start, lines = end, lines + text.count("\n", start, end)


@lru_cache(maxsize=1)  # approximating angles reads a file twice
def parsed(piece: Piece) -> Sequence[ast.Statement]:
    """Keywords that are names here pass through the parser in capitals. That keeps every column,
    and no name in version 2 starts with a capital."""
    text, disguised = piece.text, {word.upper(): word for word in piece.keywords_as_names}
    for capitals, word in disguised.items():
        text = re.sub(rf"\b{word}\b", capitals, text)
    tree = openqasm.parse(text, filename=str(piece.line_offset))
    for node in openqasm.walk(tree) if disguised else ():
        if isinstance(node, ast.Identifier):
            node.name = disguised.get(node.name, node.name)
    return tree.statements


def line_number(span: ast.Span) -> int:
    """The line in the file on which a span starts. Its `file` carries its piece's offset."""
    return span.start_line + int(span.file or 0)


def _ends_of_pieces(text: str) -> Iterator[int]:
    start = depth = 0
    for landmark in _LANDMARK.finditer(text):
        depth += {"{": 1, "}": -1}.get(landmark[0][0], 0)
        if landmark["ending"] and not depth and landmark.end() - start >= PIECE_CHARACTERS:
            yield (start := landmark.end())
    yield len(text)


def _keywords_as_names(code: str) -> frozenset[str]:
    """What a version 2 file declares that version 3 reserves, such as `qreg input[3]`."""
    declared = re.findall(r"\b(?:qreg|creg|gate|opaque)\s([^\[{;]*)", code)
    return KEYWORDS.intersection(re.findall(r"\w+", " ".join(declared))) - _VERSION_TWO_KEYWORDS
