"""How good are the checks? Break one line of a routine of swap, and see whether Lemma 2 notices.

A line is a gate in a routine's definition, and so stands for that gate in every call of it. This
says less than breaking each gate of the flattened circuit, some of which are needless.
"""

from random import Random

from attrs import evolve

from revqram import DirtyScratchError, Program
from revqram.circuit.operations import AssertClean, Call, Rag, Read, Routine, Step, routines_under
from revqram.stores.radix import Tree
from revqram.verify import Checked, Claim, Refuted, require
from revqram.verify.claims import chunks
from revqram.verify.radix.exhaustive import all_sets, maps_states_as_specified
from revqram.verify.radix.lemma_two import circuit

TREE = Tree(3, 4)
Mutant = tuple[Routine, int, tuple[Step, ...]]  # a gate's place, and what stands there instead


def claims(full: bool) -> list[Claim]:
    if not full:
        return []
    count = len(mutants(circuit("swap", TREE).body))
    name = "a fault in any one line of swap's routines is caught (l=3, m=4)"
    return [
        Claim(
            name,
            "Lemma 2",
            "sampled",
            are_caught,
            [(TREE, part, count) for part in chunks(count, 64)],
        )
    ]


def mutants(root: Routine) -> list[Mutant]:
    """Each gate in the definition of each routine deleted; and, if it has controls, a seeded one of
    them inverted. A routine that runs many times is then wrong every time."""
    chooser = Random(0)
    found: list[Mutant] = []
    for routine in routines_under(root):
        for position, step in enumerate(routine.steps):
            if isinstance(step, Call | AssertClean):
                continue
            found.append((routine, position, ()))
            if not isinstance(step, Rag | Read) and (controls := list(step.controls)):
                chosen = chooser.randrange(len(controls))
                controls[chosen] = ~controls[chosen]
                found.append((routine, position, (evolve(step, controls=tuple(controls)),)))
    return found


def mutated(root: Routine, mutant: Mutant, *, keeps_guards: bool = False) -> Routine:
    """A guard promises that a routine does nothing while it is off, which a mutant need not keep.
    The emulator relies on that promise; the prover does not."""
    target, position, replacement = mutant
    rebuilt: dict[Routine, Routine] = {}
    for routine in routines_under(root):
        steps = [
            evolve(s, routine=rebuilt[s.routine]) if isinstance(s, Call) else s
            for s in routine.steps
        ]
        if routine is target:
            steps[position : position + 1] = replacement
        guard = routine.guard if keeps_guards else ()
        rebuilt[routine] = Routine(routine.name, routine.width, tuple(steps), guard)
    return rebuilt[root]


def is_caught(tree: Tree, program: Program) -> bool:
    sets = list(range(len(all_sets(tree))))
    Random(0).shuffle(sets)
    # Sets of up to two words have few layouts, and catch most mutants.
    sets.sort(key=lambda i: max(len(all_sets(tree)[i]), 2))
    try:
        for i in sets:
            maps_states_as_specified(tree, "swap", [i], program)
    except (Refuted, DirtyScratchError):
        return True
    return False


def are_caught(tree: Tree, numbers: range, count: int) -> Checked:
    program = circuit("swap", tree)
    listed = mutants(program.body)
    for number in numbers:
        routine, position, replacement = mutant = listed[number]
        require(
            is_caught(tree, evolve(program, body=mutated(program.body, mutant))),
            f"mutant {number} survives: {routine.steps[position]} in {routine.name} is "
            f"{replacement[0] if replacement else 'deleted'}",
        )
    return Checked(len(numbers), f"the checks catch {count:,} of {count:,} mutants")
