"""Gate definitions and gate calls."""

from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Any, TypeAlias

from attrs import Factory, define, frozen
from openqasm import ast

from revqram.circuit import Builder, MemoryShape, Register, Routine, Wire
from revqram.circuit.memories import two_shapes
from revqram.errors import InputError, LimitError
from revqram.formats.angles import Angles, Real
from revqram.formats.primitives import apply_primitive, is_primitive, memory_of
from revqram.formats.qasm.expressions import Evaluator, Scope
from revqram.formats.qasm.source import MAX_STATEMENTS, Source, unsupported
from revqram.formats.standard_gates import STANDARD_GATES, StandardGate, apply_standard

MAX_DEPTH = 100
GateCall: TypeAlias = ast.GateCall | ast.GlobalPhase


@frozen
class Primitive:
    """A gate with no definition: a RAG, read, or one that exported files use."""

    name: str
    qubits: int | None  # None where it takes any number

    @property
    def parameters(self) -> Sequence[object]:
        return ["cell bits"] if memory_of(self.name) else []


@define(eq=False)
class Definition:
    node: ast.GateDefinition
    known: dict[str, "Gate"]  # the gates that its body names, as they stood when it was defined
    constants: Scope
    depth: int
    expansion: int  # the statements that reading it for new parameters can take
    built: dict[tuple[Real, ...], tuple[Routine, Angles]] = Factory(dict)

    @property
    def parameters(self) -> Sequence[object]:
        return self.node.parameters

    @property
    def qubits(self) -> int:
        return len(self.node.qubits)


Gate: TypeAlias = StandardGate | Primitive | Definition


class GateLibrary:
    """The gates that a file can call. Its own definitions win over the standard ones."""

    def __init__(self, source: Source, evaluator: Evaluator) -> None:
        self._source, self._evaluator = source, evaluator
        self._own: dict[str, Gate] = {}
        self._statements = 0
        self._shapes: dict[str, MemoryShape] = {}

    def spend(self, statements: int, foreseen: int = 0) -> None:
        """Count work done, and refuse early if more that is `foreseen` could not fit."""
        self._statements += statements
        if self._statements + foreseen > MAX_STATEMENTS:
            raise LimitError(
                f"loops, broadcasts and gates expand to over {MAX_STATEMENTS:,} statements, which "
                "is the limit; shorten them"
            )

    def declare(self, node: ast.GateDefinition | ast.OpaqueDefinition, constants: Scope) -> None:
        name, qubits = node.name.name, len(node.qubits)
        names = [argument.name for argument in (*node.parameters, *node.qubits)]
        if name in self._own:
            raise InputError(f"the gate '{name}' is defined twice; rename one")
        if len(set(names)) < len(names):
            raise InputError(f"two arguments of '{name}' have one name; rename one")
        # An empty definition stands for `opaque`, but a file's own gate rag_NAME always wins.
        is_bare = isinstance(node, ast.OpaqueDefinition) or not (node.body or memory_of(name))
        if is_bare and is_primitive(name):
            self._own[name] = Primitive(name, qubits)
        elif isinstance(node, ast.GateDefinition):
            self._own[name] = self._definition(node, constants)

    def _definition(self, node: ast.GateDefinition, constants: Scope) -> Definition:
        known, depth, expansion = {}, 1, 0
        for call in _calls(node.body):
            with self._source.at(call):
                gate = known[_name(call)] = self.gate(call)
            expansion += 1
            if isinstance(gate, Definition):
                depth = max(depth, gate.depth + 1)
                expansion += gate.expansion if gate.parameters else 0
        if depth > MAX_DEPTH:
            raise LimitError(
                f"gate definitions nest over {MAX_DEPTH} deep, the limit; flatten some"
            )
        return Definition(node, known, constants, depth, expansion)

    def gate(self, call: GateCall) -> Gate:
        name = _name(call)
        if gate := self._own.get(name) or STANDARD_GATES.get(name):
            return gate
        if name == "read" or memory_of(name) is not None:
            return Primitive(name, None)
        raise InputError(
            f"the gate '{name}' has no definition; define it first (only rag, rag_NAME and read "
            "need none)"
        )

    def operands(self, call: GateCall, gate: Gate, scope: Scope) -> list[Sequence[Wire]]:
        """The qubits of each application that a call broadcasts to."""
        registers = [self.qubits(operand, scope) for operand in call.qubits]
        if isinstance(gate, Primitive) and gate.qubits != len(registers):
            return [[qubit for register in registers for qubit in register]]
        sizes = {len(register) for register in registers} - {1}
        if len(sizes) > 1:
            raise InputError(f"registers of sizes {sorted(sizes)} cannot be broadcast together")
        self.spend(count := max(sizes, default=1))
        return [[register[i % len(register)] for register in registers] for i in range(count)]

    def qubits(self, operand: ast.Node, scope: Scope) -> Sequence[Wire]:
        register: Sequence[Any] = self._evaluator.sequence(operand, scope)
        if type(register[0]) is not Wire:
            with self._source.at(operand):
                raise InputError("qubits are needed here, not classical bits")
        return register

    def apply(
        self,
        c: Builder,
        angles: Angles,
        call: GateCall,
        gate: Gate,
        qubits: Sequence[Wire],
        scope: Scope,
    ) -> None:
        """One application of a call, with its modifiers."""
        if len(set(qubits)) < len(qubits):
            raise InputError(
                f"'{_name(call)}' is given the same qubit twice; its qubits must differ"
            )
        arguments = call.arguments if isinstance(call, ast.GateCall) else [call.argument]
        if len(arguments) != len(gate.parameters) and (arguments or type(gate) is not Primitive):
            raise InputError(
                f"'{_name(call)}' takes {len(gate.parameters)} parameters, not {len(arguments)}"
            )
        values = tuple(self._evaluator.real(argument, scope) for argument in arguments)
        if not call.modifiers:
            self._apply_plain(c, angles, call, gate, values, qubits)
            return
        controls, power = self._modifiers(call, qubits, scope)
        once = Angles(angles.tolerance)
        with ExitStack() as blocks:
            blocks.enter_context(c.controlled(*controls))
            if power < 0:
                blocks.enter_context(c.inverse())
            if abs(power) != 1:
                blocks.enter_context(c.repeat(abs(power)))
            self._apply_plain(c, once, call, gate, values, qubits[len(controls) :])
        angles.charge(once, abs(power))

    def _modifiers(
        self, call: GateCall, qubits: Sequence[Wire], scope: Scope
    ) -> tuple[list[Wire], int]:
        controls: list[Wire] = []
        power = 1
        for modifier in call.modifiers:
            kind, argument = modifier.kind.value, modifier.argument
            amount = 1 if argument is None else self._evaluator.real(argument, scope)
            if not isinstance(amount, int):
                raise InputError(f"'{kind}' with a fraction is not supported; use a whole number")
            if kind in ("inv", "pow"):
                power *= -1 if kind == "inv" else amount
            elif 0 < amount <= len(qubits) - len(controls):
                added = qubits[len(controls) :][:amount]
                controls += added if kind == "ctrl" else [~qubit for qubit in added]
            else:
                raise InputError(f"'{kind}' needs at least one qubit, and no more than are given")
        return controls, power

    def _apply_plain(
        self,
        c: Builder,
        angles: Angles,
        call: GateCall,
        gate: Gate,
        values: tuple[Real, ...],
        qubits: Sequence[Wire],
    ) -> None:
        if gate.qubits not in (None, len(qubits)) and isinstance(call, ast.GateCall):
            raise InputError(f"'{_name(call)}' takes {gate.qubits} qubits, not {len(qubits)}")
        if isinstance(gate, StandardGate):
            apply_standard(c, gate, angles, values, qubits[: gate.qubits])
        elif isinstance(gate, Primitive):
            place = self._source.place(call)
            if shape := apply_primitive(c, gate.name, Register(qubits), place, *values):
                self._require_one_shape(shape, call)
        else:
            if values not in gate.built:
                gate.built[values] = self._build(gate, values, Angles(angles.tolerance))
            routine, turned = gate.built[values]
            angles.charge(turned)
            c.call(routine, qubits, origin=self._source.place(call))

    def _require_one_shape(self, shape: MemoryShape, call: GateCall) -> None:
        if (earlier := self._shapes.setdefault(shape.name, shape)) == shape:
            return
        if shape.name:
            raise self._source.briefly(two_shapes(earlier, shape), call)
        raise InputError(
            f"this 'rag' has {shape.address_bits} address qubits and an earlier one has "
            f"{earlier.address_bits}; they use one memory, so give them all the same number, or "
            "name a second memory with rag_NAME"
        )

    def _build(
        self, gate: Definition, values: tuple[Real, ...], angles: Angles
    ) -> tuple[Routine, Angles]:
        self.spend(0, foreseen=gate.expansion)
        c = Builder(gate.node.name.name)
        names: dict[str, Any] = {qubit.name: c.reserve(1) for qubit in gate.node.qubits}
        names |= {parameter.name: value for parameter, value in zip(gate.node.parameters, values)}
        self._build_body(c, angles, gate, gate.node.body, ChainMap(names, dict(gate.constants)))
        return c.as_routine(), angles

    def _build_body(
        self,
        c: Builder,
        angles: Angles,
        gate: Definition,
        body: Sequence[ast.Statement],
        scope: ChainMap[str, Any],
    ) -> None:
        for node in body:
            with self._source.at(node):
                if isinstance(node, GateCall):
                    callee = gate.known[_name(node)]
                    for qubits in self.operands(node, callee, scope):
                        self.apply(c, angles, node, callee, qubits, scope)
                elif isinstance(node, ast.For):
                    values = self._evaluator.iterable(node.iterable, scope)
                    self.spend(len(values), foreseen=len(values) * len(node.body))
                    for value in values:
                        inner = scope.new_child({node.variable.name: value})
                        self._build_body(c, angles, gate, node.body, inner)
                elif not isinstance(node, ast.Barrier):
                    raise unsupported(node)


def _name(call: GateCall) -> str:
    return call.name.name if isinstance(call, ast.GateCall) else "gphase"


def _calls(body: Sequence[ast.Statement]) -> Iterator[GateCall]:
    for node in body:
        if isinstance(node, GateCall):
            yield node
        elif isinstance(node, ast.For):
            yield from _calls(node.body)
