"""Qiskit circuits as programs, and back."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy

from revqram.circuit import Builder, Program, Register, Routine, Wire
from revqram.circuit.lowering import with_rags_expanded
from revqram.circuit.operations import (
    Call,
    Flip,
    Hadamard,
    Phase,
    Rag,
    Read,
    Rotate,
    Step,
    Superpose,
    Swap,
    routines_under,
)
from revqram.circuit.program import require_program
from revqram.circuit.wires import wire_of
from revqram.errors import InputError, RevqramError, missing_extra, require_count, require_kind
from revqram.exact import Number
from revqram.exact.parsing import parse_epsilon
from revqram.formats.angles import Angles, Real, from_double, within_tolerance
from revqram.formats.deferred import Bit, Deferred
from revqram.formats.primitives import apply_primitive, is_primitive, superpose_name
from revqram.formats.standard_gates import STANDARD_GATES, apply_standard


class _Qiskit:
    """`qiskit.circuit`, imported on first use, so that `from revqram import *` needs no extra."""

    def __getattr__(self, name: str) -> Any:
        try:
            import qiskit.circuit.library
        except ImportError:
            raise missing_extra("qiskit", "converting Qiskit circuits") from None
        setattr(self, name, value := getattr(qiskit.circuit, name))
        return value


qk = _Qiskit()


def rag_gate(address_bits: int) -> Any:
    """The random-access gate for Qiskit, on the address (least significant first) and one bit."""
    require_count("the number of address bits", address_bits)
    return qk.Gate("rag", address_bits + 1, [])


def read_gate(address_bits: int) -> Any:
    """The input query for Qiskit, on the address (least significant first) and one target."""
    return qk.Gate("read", address_bits + 1, [])


def from_qiskit(circuit: Any, *, approximate: Number | None = None) -> Program:
    """A `QuantumCircuit` as a program, global phase included. `approximate` is as for `load`."""
    require_kind("from_qiskit", circuit, qk.QuantumCircuit, "for OpenQASM, use load or loads")
    epsilon = None if approximate is None else parse_epsilon(approximate, "approximate")
    return within_tolerance(lambda angles: _Importer(angles).program(circuit), epsilon)


class _Importer:
    def __init__(self, angles: Angles) -> None:
        self._c, self._angles = Builder(), angles
        self._deferred = Deferred(self._c)
        self._standard = qk.library.get_standard_gate_name_mapping()

    def program(self, circuit: Any) -> Program:
        wires: dict[Any, Wire] = {}
        for name, qubits in _grouped(circuit.qregs, circuit.qubits, "qubits"):
            wires.update(zip(qubits, self._c.register(name, len(qubits))))
        bits: dict[Any, Bit] = {}
        for name, clbits in _grouped(circuit.cregs, circuit.clbits, "bits"):
            bits.update(zip(clbits, self._deferred.declare(name, len(clbits))))
        qubits, clbits = [wires[q] for q in circuit.qubits], [bits[b] for b in circuit.clbits]
        self._circuit(circuit, qubits, clbits, Register())
        self._deferred.finish()
        return self._c.build()

    def _circuit(
        self,
        circuit: Any,
        qubits: Sequence[Wire],
        bits: Sequence[Bit],
        where: Register,
        at: str = "",
    ) -> None:
        wire_for, bit_for = dict(zip(circuit.qubits, qubits)), dict(zip(circuit.clbits, bits))
        self._c.phase(self._angles.whole(_real(circuit.global_phase)), where=where)
        for number, instruction in enumerate(circuit.data):
            operation = instruction.operation
            place = at or f"instruction {number} ({operation.name})"
            on = Register(wire_for[qubit] for qubit in instruction.qubits)
            into = [bit_for[bit] for bit in instruction.clbits]
            try:
                if isinstance(operation, qk.IfElseOp):
                    flag = self._condition(operation.condition, bit_for)
                    for block, control in zip(operation.blocks, (flag, ~flag)):
                        self._circuit(block, on, into, where + [control], place)
                else:
                    self._operation(operation, on, into, where, place)
            except RevqramError as error:
                raise error if at else type(error)(f"{place}: {error}") from None

    def _operation(
        self, operation: Any, on: Register, into: Sequence[Bit], where: Register, place: str
    ) -> None:
        name, known = operation.name, self._standard.get(operation.name)
        if isinstance(operation, qk.Measure):
            self._deferred.measure(on[0], into[0], where)
        elif isinstance(operation, qk.Reset):
            self._deferred.reset(on[0], where)
        elif name in STANDARD_GATES and known and operation.base_class is known.base_class:
            self._deferred.touch(on)
            with self._c.controlled(*where):
                values = [_real(value) for value in operation.params]
                apply_standard(self._c, STANDARD_GATES[name], self._angles, values, on)
        elif _is_plainly_controlled(operation):
            count = operation.num_ctrl_qubits
            controls = where + on[:count].equals(operation.ctrl_state)
            self._operation(operation.base_gate, on[count:], into, controls, place)
        elif (definition := getattr(operation, "definition", None)) is not None:
            self._circuit(definition, on, into, where, place)
        elif is_primitive(name):
            self._deferred.touch(on)
            with self._c.controlled(*where):
                apply_primitive(self._c, name, on, place)
        elif not isinstance(operation, qk.Barrier):
            raise InputError(f"'{name}' is not supported; decompose it into standard gates first")

    def _condition(self, condition: Any, bit_for: Mapping[Any, Bit]) -> Wire:
        if not isinstance(condition, tuple):
            raise InputError("a classical expression is not supported; test (register, value)")
        tested, value = condition
        clbits = [tested] if isinstance(tested, qk.Clbit) else tested
        return self._deferred.flag([bit_for[bit] for bit in clbits], [int(value)])


def _is_plainly_controlled(operation: Any) -> bool:
    """Not so for CU, whose phase its base gate lacks, nor for gates that also take ancillas."""
    return (
        isinstance(operation, qk.ControlledGate)
        and operation.num_qubits == operation.num_ctrl_qubits + operation.base_gate.num_qubits
        and len(operation.params) == len(operation.base_gate.params)
    )


def _grouped(registers: Sequence[Any], members: Sequence[Any], kind: str) -> list[tuple[str, Any]]:
    """The circuit's registers, or one register of everything if they do not just list it all."""
    if [member for register in registers for member in register] == list(members):
        return [(register.name, register) for register in registers]
    return [(kind, members)]


def _real(value: Any) -> Real:
    try:
        rounded = float(value)
        exact = from_double(rounded)
        return sympy.Rational(Fraction(rounded)) if exact is None else exact
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"the parameter {value} is no number; assign the parameters first"
        ) from None


def to_qiskit(program: Program, *, measure: bool = True, expand_rags: bool = False) -> Any:
    """A program as a `QuantumCircuit`, with routines as gates. `expand_rags` is as for `dumps`."""
    require_program("to_qiskit", program)
    if expand_rags:
        program = with_rags_expanded(program)
    gates: dict[Routine, Any] = {}
    for routine in routines_under(program.body)[:-1]:
        definition = _filled(qk.QuantumCircuit(routine.width), routine, range(routine.width), gates)
        gates[routine] = qk.Gate(f"{routine.name.strip('_†')}_{len(gates)}", routine.width, [])
        gates[routine].definition = definition

    named = [wire for register in program.registers.values() for wire in register]
    order = list(dict.fromkeys([*named, *range(program.work_qubits)]))
    widths = {name: len(register) for name, register in program.registers.items()}
    widths[_unused_name("scratch", widths)] = len(order) - len(named)
    circuit = qk.QuantumCircuit(*(qk.QuantumRegister(n, name) for name, n in widths.items() if n))
    position = {wire: i for i, wire in enumerate(order)}
    _filled(circuit, program.body, position, gates)
    for name, readout in program.readout.items() if measure else ():
        circuit.add_register(bits := qk.ClassicalRegister(len(readout), _unused_name(name, widths)))
        for wire, bit in zip(readout, bits):
            if wire is not None:
                circuit.measure(position[wire], bit)
    return circuit


def _unused_name(name: str, taken: Mapping[str, int]) -> str:
    return _unused_name(name + "_", taken) if name in taken else name


def _filled(
    circuit: Any,
    routine: Routine,
    position: Mapping[int, int] | Sequence[int],
    gates: Mapping[Routine, Any],
) -> Any:
    for step in routine.steps:
        if isinstance(step, Phase) and not step.controls:
            circuit.global_phase += float(step.angle)
        elif isinstance(step, Call):
            for _ in range(step.times):
                circuit.append(gates[step.routine], [position[w] for w in step.wires], copy=False)
        else:
            for gate, wires in _qiskit_gates(step):
                circuit.append(gate, [position[wire] for wire in wires], copy=False)
    return circuit


def _qiskit_gates(step: Step) -> list[tuple[Any, Sequence[int]]]:
    if isinstance(step, Rag):
        return [(rag_gate(len(step.address)), step.address + step.value)]
    if isinstance(step, Read):
        return [(read_gate(len(step.address)), (*step.address, step.target))]
    if not isinstance(step, Flip | Swap | Hadamard | Rotate | Phase | Superpose):
        return []  # an assertion
    controls = [wire_of(control) for control in step.controls]
    flips = [(qk.library.XGate(), [~control]) for control in step.controls if control < 0]
    if isinstance(step, Superpose):
        wires = (*controls, *step.count, *step.index)
        return [*flips, (qk.Gate(superpose_name(step), len(wires), []), wires), *flips]
    if isinstance(step, Phase):
        gate, targets = qk.library.PhaseGate(float(step.angle)), [controls.pop()]
    elif isinstance(step, Swap):
        gate, targets = qk.library.SwapGate(), [step.first, step.second]
    elif isinstance(step, Rotate):
        gate, targets = qk.library.RYGate(float(step.angle)), [step.target]
    else:
        gate, targets = (
            qk.library.XGate() if isinstance(step, Flip) else qk.library.HGate(),
            [step.target],
        )
    if controls:
        gate = gate.control(len(controls), annotated=False)
    return [*flips, (gate, controls + targets), *flips]
