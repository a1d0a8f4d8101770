"""A file's statements, and errors and warnings that point into it."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from types import TracebackType

import openqasm
from openqasm import ast

from revqram.errors import InputError, LimitError, RevqramError
from revqram.formats.qasm.parsing import Code

MAX_STATEMENTS = 10**6
_EXCERPT = 100
_QUOTED = 60


class Source:
    def __init__(self, text: str, name: str) -> None:
        self.name, self.code, self._text = name, Code(text), text
        if self.code.skeleton.count(";") > MAX_STATEMENTS:
            raise LimitError(f"{name} has over {MAX_STATEMENTS:,} statements, which is the limit")
        self.warnings: dict[str, str] = {}  # the first on each topic
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._first = len(text) - len(self.code.text.lstrip())
        self._parse = lru_cache(maxsize=2**12)(self.code.parse)
        # Equal pieces share a tree, which points at the one that was asked for last.
        self._offsets: dict[str | None, int] = {}

    def statements(self, piece: str, offset: int) -> Sequence[ast.Statement]:
        """Those in one of `code.pieces()`."""
        self._offsets[piece] = offset
        try:
            return self._parse(piece, offset == self._first)
        except openqasm.QasmError as error:
            raise self._located(InputError(error.message), error.span) from None
        except (RecursionError, ValueError, OverflowError):
            raise LimitError(
                f"{self.place_of(offset)}: this nests too deeply or has too long a number to "
                "parse; simplify it"
            ) from None

    def line(self, node: ast.Node) -> int:
        return self._line_of(self._extent(node.span).start)

    def place(self, node: ast.Node) -> str:
        return self.place_of(self._extent(node.span).start)

    def place_of(self, offset: int) -> str:
        return f"{self.name}, line {self._line_of(offset)}"

    def literal(self, node: ast.Node) -> str:
        """The text of a literal or an operand, without the brackets and comments around it."""
        return self.code.text[self._extent(node.span)].strip("() \t\n\f\v")

    def quote(self, node: ast.Node) -> str:
        """A node's text as the file has it, on one short line."""
        text = " ".join(self._text[self._extent(node.span)].split())
        return text if len(text) <= _QUOTED else text[: _QUOTED - 3] + "..."

    def warn(self, topic: str, node: ast.Node, message: str) -> None:
        self.warnings.setdefault(topic, f"{self.place(node)}: {message}")

    def at(self, node: ast.Node) -> "_Pointing":
        """A block whose errors point at `node`, unless they already point somewhere."""
        return _Pointing(self, node)

    def briefly(self, error: RevqramError, node: ast.Node) -> RevqramError:
        """The error on one line, with the place of `node` and no excerpt."""
        return _pointing_somewhere(type(error)(f"{self.place(node)}: {error}"))

    def _located(self, error: RevqramError, span: ast.Span | None) -> RevqramError:
        if span is None:
            return type(error)(f"{self.name}: {error}")
        extent = self._extent(span)
        line = self._line_of(extent.start)
        start = max(self._line_starts[line - 1], extent.start - _EXCERPT // 2)
        end = min(self._line_starts[line] - 1, start + _EXCERPT)
        excerpt = self._text[start:end].expandtabs(1)
        carets = " " * (extent.start - start) + "^" * max(min(extent.stop, end) - extent.start, 1)
        return _pointing_somewhere(
            type(error)(f"{self.name}, line {line}: {error}\n  {excerpt}\n  {carets}")
        )

    def _line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def _extent(self, span: ast.Span | None) -> slice:
        """Where a span lies in the file. Its piece starts on its line 2."""
        assert span is not None
        piece = self._offsets[span.file]

        def offset(line: int, column: int) -> int:
            start = piece if line <= 2 else self._line_starts[self._line_of(piece) + line - 3]
            return min(start + column, len(self._text))

        return slice(
            offset(span.start_line, span.start_column), offset(span.end_line, span.end_column)
        )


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


class Work:
    """Counts statements, with loops, broadcasts and gates expanded."""

    def __init__(self) -> None:
        self.left = MAX_STATEMENTS

    def spend(self, statements: int, foreseen: int = 0) -> None:
        """Refuses early if more that is `foreseen` could not fit."""
        self.left -= statements
        if self.left < foreseen:
            raise LimitError(
                f"loops, broadcasts and gates expand to over {MAX_STATEMENTS:,} statements, which "
                "is the limit; shorten them"
            )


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
    ast.End: ("'end'", "put what follows under an 'if'"),
    ast.IODeclaration: ("an 'input' declaration", "use 'const', or the gate 'read'"),
    ast.ExternDeclaration: ("'extern'", "compute the value beforehand, as a 'const'"),
    ast.ArrayType: ("an 'array'", "use a 'for' loop over a set such as {1, 5}"),
    ast.ComplexType: ("the type 'complex'", "use 'float'"),
    ast.ImaginaryLiteral: ("an imaginary number", "use real ones"),
    ast.DurationLiteral: ("a duration as a number", "use it only in 'delay' and 'box'"),
    ast.MeasureExpression: ("'measure' into a number", "measure into a 'bit' or a 'bool'"),
    ast.CalibrationBlock: ("'cal'", "remove the pulse-level code"),
    ast.CalibrationDefinition: ("'defcal'", "remove the pulse-level code"),
    ast.CalibrationGrammar: ("'defcalgrammar'", "remove the pulse-level code"),
}
