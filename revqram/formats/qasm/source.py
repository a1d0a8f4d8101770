"""A parsed file, and errors that point into it."""

import re
from collections.abc import Collection
from types import TracebackType

import openqasm
from openqasm import ast
from openqasm.lexer import KEYWORDS

from revqram.errors import InputError, LimitError, RevqramError

MAX_STATEMENTS = 10**6
_EXCERPT = 100
_COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_VERSION_TWO = re.compile(r"\bOPENQASM\s+2\b")
_VERSION_TWO_KEYWORDS = {"barrier", "creg", "gate", "if", "include", "measure", "qreg", "reset"}
_VERSION_TWO_SIGN = re.compile(r'\bopaque\s|include\s*"qelib1\.inc"')


class Source:
    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._lines = text.split("\n")
        code = _COMMENT.sub("", text)
        if code.count(";") > MAX_STATEMENTS:
            raise LimitError(f"{name} has over {MAX_STATEMENTS:,} statements, which is the limit")
        # The parser takes a file with no version line for version 3, which reads `^` differently.
        self._added_lines = int("OPENQASM" not in code and bool(_VERSION_TWO_SIGN.search(code)))
        try:
            self.tree = _parsed(
                "OPENQASM 2.0;\n" * self._added_lines + text,
                _keywords_as_names(code) if self._added_lines or _VERSION_TWO.search(code) else (),
            )
        except openqasm.QasmError as error:
            raise self._located(InputError(error.message), error.span) from None
        except (RecursionError, ValueError, OverflowError):
            raise LimitError(
                f"{name} nests too deeply or has too long a number to parse; simplify it"
            ) from None

    def place(self, node: ast.Node) -> str:
        line = node.span.start_line - self._added_lines if node.span else 0
        return f"{self.name}, line {line}"

    def text(self, node: ast.Node) -> str:
        """The first line of a node's text."""
        assert node.span is not None
        line = self._lines[node.span.start_line - self._added_lines - 1]
        end = node.span.end_column if node.span.end_line == node.span.start_line else None
        return line[node.span.start_column : end]

    def at(self, node: ast.Node) -> "_Pointing":
        """A block whose errors point at `node`, unless they already point somewhere."""
        return _Pointing(self, node)

    def _located(self, error: RevqramError, span: ast.Span | None) -> RevqramError:
        if span is None:
            return type(error)(f"{self.name}: {error}")
        number = min(max(span.start_line - self._added_lines, 1), len(self._lines))
        start = max(span.start_column - _EXCERPT // 2, 0)
        excerpt = self._lines[number - 1][start : start + _EXCERPT].expandtabs(1)
        end = span.end_column if span.end_line == span.start_line else start + len(excerpt)
        carets = "^" * max(min(end, start + _EXCERPT) - span.start_column, 1)
        located = type(error)(
            f"{self.name}, line {number}: {error}\n"
            f"  {excerpt}\n  {' ' * (span.start_column - start)}{carets}"
        )
        located.__dict__["points_somewhere"] = True
        return located


def _keywords_as_names(code: str) -> set[str]:
    """What a version 2 file declares that version 3 reserves, such as `qreg input[3]`."""
    declared = re.findall(r"\b(?:qreg|creg|gate|opaque)\s([^\[{;]*)", code)
    return set(re.findall(r"\w+", " ".join(declared))) & KEYWORDS - _VERSION_TWO_KEYWORDS


def _parsed(text: str, keywords_as_names: Collection[str]) -> ast.Program:
    """The parser knows one set of keywords, so those that are names pass through it in capitals.
    That keeps every column, and no name in version 2 starts with a capital."""
    if not keywords_as_names:
        return openqasm.parse(text)
    disguised = {word.upper(): word for word in keywords_as_names}
    pattern = rf"\b(?:{'|'.join(keywords_as_names)})\b"
    tree = openqasm.parse(re.sub(pattern, lambda word: word[0].upper(), text))
    for node in openqasm.walk(tree):
        if isinstance(node, ast.Identifier):
            node.name = disguised.get(node.name, node.name)
    return tree


class _Pointing:
    """A class rather than a generator, since one is entered for every statement and operand."""

    def __init__(self, source: Source, node: ast.Node) -> None:
        self._source, self._node = source, node

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if isinstance(error, RevqramError) and not hasattr(error, "points_somewhere"):
            raise self._source._located(error, self._node.span) from None


def unsupported(node: ast.Node) -> InputError:
    """The refusal of a construct, by its name."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(node).__name__).lower()
    name, mend = _REFUSALS.get(type(node), (words, "rewrite the program without it"))
    return InputError(f"{name} is not supported; {mend}")


_REFUSALS: dict[type, tuple[str, str]] = {
    ast.While: ("a 'while' loop", "use a 'for' loop over a constant range"),
    ast.SubroutineDefinition: ("a 'def' subroutine", "write it as a 'gate'"),
    ast.Switch: ("'switch'", "use 'if'"),
    ast.Break: ("'break'", "use 'if' on the loop variable"),
    ast.Continue: ("'continue'", "use 'if' on the loop variable"),
    ast.IODeclaration: ("an 'input' or 'output' declaration", "use 'const', or read --input"),
    ast.ExternDeclaration: ("'extern'", "compute the value beforehand, as a 'const'"),
    ast.HardwareQubit: ("a physical qubit such as $0", "declare a register with 'qubit[n] q;'"),
    ast.Delay: ("'delay'", "remove it, as there is no time or noise here"),
    ast.CalibrationBlock: ("'cal'", "remove the pulse-level code"),
    ast.CalibrationDefinition: ("'defcal'", "remove the pulse-level code"),
    ast.CalibrationGrammar: ("'defcalgrammar'", "remove the pulse-level code"),
}
