"""A file's statements, and errors that point into it."""

import re
from collections.abc import Iterator
from types import TracebackType

import openqasm
from openqasm import ast

from revqram.errors import InputError, LimitError, RevqramError
from revqram.formats.qasm.parsing import COMMENT, line_number, parsed, pieces

MAX_STATEMENTS = 10**6
_EXCERPT = 100


class Source:
    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._lines = text.split("\n")
        code = COMMENT.sub("", text)
        if code.count(";") > MAX_STATEMENTS:
            raise LimitError(f"{name} has over {MAX_STATEMENTS:,} statements, which is the limit")
        self._pieces = list(pieces(text, code))

    def statements(self) -> Iterator[ast.Statement]:
        try:
            for piece in self._pieces:
                yield from parsed(piece)
        except openqasm.QasmError as error:
            raise self._located(InputError(error.message), error.span) from None
        except (RecursionError, ValueError, OverflowError):
            raise LimitError(
                f"{self.name} nests too deeply or has too long a number to parse; simplify it"
            ) from None

    def place(self, node: ast.Node) -> str:
        return f"{self.name}, line {line_number(node.span) if node.span else 0}"

    def text(self, node: ast.Node) -> str:
        """The first line of a node's text."""
        assert node.span is not None
        line = self._lines[line_number(node.span) - 1]
        end = node.span.end_column if node.span.end_line == node.span.start_line else None
        return line[node.span.start_column : end]

    def at(self, node: ast.Node) -> "_Pointing":
        """A block whose errors point at `node`, unless they already point somewhere."""
        return _Pointing(self, node)

    def briefly(self, error: RevqramError, node: ast.Node) -> RevqramError:
        """The error on one line, with the place of `node` and no excerpt."""
        return _pointing_somewhere(type(error)(f"{self.place(node)}: {error}"))

    def _located(self, error: RevqramError, span: ast.Span | None) -> RevqramError:
        if span is None:
            return type(error)(f"{self.name}: {error}")
        number = min(max(line_number(span), 1), len(self._lines))
        start = max(span.start_column - _EXCERPT // 2, 0)
        excerpt = self._lines[number - 1][start : start + _EXCERPT].expandtabs(1)
        end = span.end_column if span.end_line == span.start_line else start + len(excerpt)
        carets = "^" * max(min(end, start + _EXCERPT) - span.start_column, 1)
        located = type(error)(
            f"{self.name}, line {number}: {error}\n"
            f"  {excerpt}\n  {' ' * (span.start_column - start)}{carets}"
        )
        return _pointing_somewhere(located)


def _pointing_somewhere(error: RevqramError) -> RevqramError:
    error.__dict__["points_somewhere"] = True
    return error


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
