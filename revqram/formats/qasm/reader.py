"""OpenQASM 2 and 3 as programs."""

from collections import ChainMap
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import openqasm
from openqasm import ast

from revqram.circuit import Builder, Program, Register, Wire
from revqram.errors import InputError, LimitError, require_count
from revqram.exact import Number
from revqram.exact.parsing import parse_epsilon
from revqram.formats.angles import Angles, within_tolerance
from revqram.formats.deferred import Bit, Deferred
from revqram.formats.files import PathLike, normalised, read_text
from revqram.formats.qasm.expressions import Evaluator, binary
from revqram.formats.qasm.gates import GateCall, GateLibrary
from revqram.formats.qasm.header import Header
from revqram.formats.qasm.source import Source, unsupported

Names: TypeAlias = ChainMap[str, Any]

MAX_TESTED_BITS = 12  # in a condition that is more than a comparison of bits with a constant
_INCLUDES = ("qelib1.inc", "stdgates.inc")


def load(path: PathLike, *, approximate: Number | None = None) -> Program:
    """Read an OpenQASM 2 or 3 file.

    Inexact angles are refused unless `approximate` is given. Exactly unitary gates then take their
    place, and change the outcome distribution by at most that much in all.
    """
    return _read(read_text(path), str(path), approximate)


def loads(text: str, *, approximate: Number | None = None) -> Program:
    """Like `load`, for the text of a program.

    >>> loads("qubit[2] a; qubit b; h a; x b; rag a, b;")
    <program on 3 work and 4 memory qubits>
    """
    return _read(normalised(text), "the program", approximate)


def _read(text: str, name: str, approximate: Number | None) -> Program:
    epsilon = None if approximate is None else parse_epsilon(approximate, "--approximate")
    header, source = Header.read(text, name), Source(text, name)
    try:
        return within_tolerance(lambda angles: _Reader(source, header, angles).read(), epsilon)
    except RecursionError:
        raise LimitError(f"{name} nests blocks or expressions too deeply; simplify it") from None


class _Reader:
    def __init__(self, source: Source, header: Header, angles: Angles) -> None:
        self._source, self._header, self._angles = source, header, angles
        self._c = Builder()
        self._deferred = Deferred(self._c)
        self._evaluator = Evaluator(source, header.angles)
        self._gates = GateLibrary(source, self._evaluator)
        self._constants: dict[str, Any] = {}

    def read(self) -> Program:
        self._block(self._source.statements(), ChainMap(), Register())
        self._deferred.finish()
        program = self._c.build()
        if not program.registers:
            raise InputError(f"{self._source.name} declares no qubits; is it an OpenQASM program?")
        return self._header.applied_to(program)

    def _block(self, body: Iterable[ast.Statement], scope: Names, where: Register) -> None:
        """`where` is the condition, on measured bits, under which these statements run."""
        for node in body:
            with self._source.at(node):
                self._statement(node, scope, where)

    def _statement(self, node: ast.Statement, scope: Names, where: Register) -> None:
        match node:
            case ast.GateCall() | ast.GlobalPhase():
                self._call(node, scope, where)
            case ast.MeasureStatement(measure=measure, target=target):
                self._measure(measure, target, scope, where)
            case ast.Reset(operand=operand):
                for qubit in self._qubits(operand, scope):
                    self._deferred.reset(qubit, where)
            case ast.Barrier(operands=operands) | ast.Nop(operands=operands):
                for operand in operands:
                    self._gates.qubits(operand, scope)
            case ast.QubitDeclaration(name=name, size=size):
                self._bind(scope, name, None)
                scope[name.name] = self._c.register(name.name, self._width(size, scope))
            case ast.ClassicalDeclaration() | ast.ConstDeclaration():
                self._declare(node, scope, where)
            case ast.AliasDeclaration(name=name, value=value):
                self._bind(scope, name, self._evaluator.sequence(value, scope))
            case ast.Assignment():
                self._assign(node, scope, where)
            case ast.GateDefinition() | ast.OpaqueDefinition():
                self._gates.declare(node, self._constants)
            case ast.If():
                self._branch(node, scope, where)
            case ast.For():
                self._loop(node, scope, where)
            case ast.Block(statements=body) | ast.Box(body=body):
                self._block(body, scope.new_child(), where)
            case ast.Include(filename=filename):
                if filename not in _INCLUDES:
                    raise InputError(
                        f"only {' and '.join(_INCLUDES)} can be included; paste its gates in"
                    )
            case ast.Pragma():
                pass
            case _:
                raise unsupported(node)

    def _call(self, node: GateCall, scope: Names, where: Register) -> None:
        gate = self._gates.gate(node)
        for qubits in self._gates.operands(node, gate, scope):
            self._deferred.touch(qubits)
            if where:
                with self._c.controlled(*where):
                    self._gates.apply(self._c, self._angles, node, gate, qubits, scope)
            else:
                self._gates.apply(self._c, self._angles, node, gate, qubits, scope)

    def _measure(
        self, node: ast.Node, target: ast.Node | None, scope: Names, where: Register
    ) -> None:
        if not isinstance(node, ast.MeasureExpression):
            raise unsupported(node)
        qubits = self._qubits(node.operand, scope)
        bits = None if target is None else self._bits(target, scope)
        if bits is not None and len(bits) != len(qubits):
            raise InputError(f"{len(qubits)} qubits cannot be measured into {len(bits)} bits")
        for position, qubit in enumerate(qubits):
            self._deferred.measure(qubit, None if bits is None else bits[position], where)

    def _declare(
        self, node: ast.ClassicalDeclaration | ast.ConstDeclaration, scope: Names, where: Register
    ) -> None:
        name, kind, init = node.name, node.type, node.init
        if isinstance(kind, ast.BitType) and isinstance(node, ast.ClassicalDeclaration):
            self._bind(scope, name, None)
            bits = scope[name.name] = self._deferred.declare(
                name.name, self._width(kind.size, scope)
            )
            if isinstance(init, ast.MeasureExpression):
                self._measure(init, name, scope, where)
            elif init is not None:
                self._set_bits(bits, init, scope, where)
            return
        self._evaluator.converted(0, kind, scope)  # refuses a type before its initial value
        value = 0 if init is None else self._evaluator.real(init, scope)
        self._bind(scope, name, self._evaluator.converted(value, kind, scope))
        if isinstance(node, ast.ClassicalDeclaration):
            scope[_type_key(name.name)] = kind, where
        elif len(scope.maps) == 1:
            self._constants[name.name] = scope[name.name]

    def _assign(self, node: ast.Assignment, scope: Names, where: Register) -> None:
        target, operation = node.target, node.op.binary
        name = target.name if isinstance(target, ast.Identifier) else target.name.name
        home = next((names for names in scope.maps if name in names), {})
        if _type_key(name) not in home and operation is None:
            self._set_bits(self._bits(target, scope), node.value, scope, where)
            return
        kind, declared_where = home.get(_type_key(name), (None, None))
        if declared_where != where or not isinstance(target, ast.Identifier):
            raise InputError(
                "this assignment is not supported; assign to whole variables, outside any 'if' on "
                "measured bits"
            )
        value = self._evaluator.real(node.value, scope)
        if operation is not None:
            value = binary(operation.value, home[name], value)
        home[name] = self._evaluator.converted(value, kind, scope)

    def _set_bits(self, bits: Sequence[Bit], node: ast.Node, scope: Names, where: Register) -> None:
        value = self._evaluator.integer(node, scope)
        self._gates.spend(len(bits))
        for position, bit in enumerate(bits):
            self._deferred.assign(bit, bool(value >> position & 1), where)

    def _branch(self, node: ast.If, scope: Names, where: Register) -> None:
        measured = {
            part.name: scope[part.name]
            for part in openqasm.walk(node.condition)
            if isinstance(part, ast.Identifier) and _is_measured(scope.get(part.name))
        }
        if not measured:
            taken = self._evaluator.real(node.condition, scope) != 0
            self._block(node.then_body if taken else node.else_body, scope.new_child(), where)
            return
        with self._source.at(node.condition):
            flag = self._condition(node.condition, scope)
        self._block(node.then_body, scope.new_child(), where + [flag])
        self._block(node.else_body, scope.new_child(), where + [~flag])

    def _condition(self, node: ast.Expression, scope: Names) -> Wire:
        """A control that holds where a test of measured bits does."""
        if isinstance(node, ast.BinaryExpression) and node.op.value in ("==", "!="):
            is_plain = isinstance(node.lhs, ast.Identifier | ast.IndexExpression)
            if is_plain and isinstance(node.rhs, ast.IntegerLiteral | ast.BitstringLiteral):
                flag = self._deferred.flag(self._bits(node.lhs, scope), [node.rhs.value])
                return flag if node.op.value == "==" else ~flag

        # Any other test is tried on every value of the bits that it reads.
        registers: dict[str, Sequence[Bit]] = {}
        tested: dict[Bit, None] = {}
        indexed = set()
        for part in openqasm.walk(node):
            name = part.collection if isinstance(part, ast.IndexExpression) else part
            if isinstance(name, ast.Identifier) and _is_measured(scope.get(name.name)):
                registers[name.name] = scope[name.name]
                if id(name) not in indexed:
                    tested |= dict.fromkeys(self._bits(part, scope))
                indexed.add(id(name))
        if len(tested) > MAX_TESTED_BITS:
            raise LimitError(
                f"this test reads over {MAX_TESTED_BITS} measured bits, the limit; write c == value"
            )
        self._gates.spend(1 << len(tested))
        passing = []
        for value in range(1 << len(tested)):
            known = {bit: value >> i & 1 for i, bit in enumerate(tested)}
            names = {name: [known.get(bit, 0) for bit in bits] for name, bits in registers.items()}
            if self._evaluator.real(node, scope.new_child(names)) != 0:
                passing.append(value)
        return self._deferred.flag(list(tested), passing)

    def _loop(self, node: ast.For, scope: Names, where: Register) -> None:
        values = self._evaluator.iterable(node.iterable, scope)
        self._gates.spend(len(values), foreseen=len(values) * self._least_work(node.body, scope))
        for value in values:
            self._block(node.body, scope.new_child({node.variable.name: value}), where)

    def _least_work(self, body: Sequence[ast.Statement], scope: Names) -> int:
        """Statements that a block is sure to take, so that nested loops are refused at once."""
        work = sum(isinstance(node, GateCall) for node in body)
        for node in body:
            if isinstance(node, ast.For) and not any(
                isinstance(part, ast.Identifier) and part.name not in self._constants
                for part in openqasm.walk(node.iterable)
            ):
                with self._source.at(node):
                    length = len(self._evaluator.iterable(node.iterable, scope))
                work += length * (1 + self._least_work(node.body, scope))
        return work

    def _qubits(self, node: ast.Node, scope: Names) -> Sequence[Wire]:
        qubits = self._gates.qubits(node, scope)
        self._gates.spend(len(qubits))
        return qubits

    def _bits(self, node: ast.Node, scope: Names) -> Sequence[Bit]:
        with self._source.at(node):
            if not _is_measured(bits := self._evaluator.sequence(node, scope)):
                raise InputError("classical bits are needed here; declare them with creg or bit")
        return bits

    def _width(self, size: ast.Expression | None, scope: Names) -> int:
        width = 1 if size is None else self._evaluator.integer(size, scope)
        require_count("a register's width", width)
        return width

    def _bind(self, scope: Names, name: ast.Identifier, value: Any) -> None:
        if name.name in scope.maps[0]:
            raise InputError(f"'{name.name}' is declared twice; rename one")
        scope[name.name] = value


def _is_measured(value: Any) -> bool:
    return isinstance(value, Sequence) and isinstance(value[0], tuple)


def _type_key(name: str) -> str:
    """Where a scope keeps a variable's type. No identifier has a space, so none can clash."""
    return f"type of {name}"
