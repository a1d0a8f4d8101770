import random
from fractions import Fraction
from itertools import combinations

import pytest

from proofs.applications import answers_and_is_sparse, is_history_independent
from revqram import (
    ClosePair,
    DirtyScratchError,
    Distinctness,
    InputError,
    LimitError,
    Structure,
    ThreeSum,
    closest_pair,
    dumps,
    loads,
    run,
    walk,
    walk_program,
)
from revqram.arithmetic import increment
from revqram.verify import Refuted
from revqram.walks.grid import Grid, squared_distance

POINTS = [(0, 1), (0, 3), (5, 0), (7, 7), (4, 4), (1, 7)]


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize(
    ("structure", "rounds", "schedule", "success"),
    [
        (Distinctness([3, 1, 4, 1, 5, 7, 2, 6]), None, (4, 2, 2), Fraction(116427, 218750)),
        (Distinctness([3, 1, 4, 1, 5, 3, 2, 6]), 1, (4, 1, 2), Fraction(27821, 43750)),
        (Distinctness([3, 1, 4, 1, 5, 1, 2, 6], 3), None, (5, 2, 2), Fraction(875, 2916)),
        (ClosePair(POINTS, 2), None, (3, 1, 2), Fraction(5, 9)),
        (ThreeSum([-7, 3, 4, 9, 12, -1, 15, 20]), None, (5, 2, 2), Fraction(875, 2916)),
    ],
)
def test_right_values(structure, rounds, schedule, success, compress):
    found = walk(structure, rounds=rounds, compress=compress)
    assert (found.subset, found.rounds, found.steps) == schedule
    assert found.success == success > found.guess
    assert structure.is_solution(found.witness)


def test_sixteen_values():
    found = walk(Distinctness([3, 1, 4, 1, 5, 9, 2, 6, 8, 7, 0, 11, 12, 13, 14, 15]))
    assert (found.success, found.guess) == (
        Fraction(649914616256929, 882735153125000),
        Fraction(1, 8),
    )
    assert found.queries == 2 * (6 + 2 * 2 * 3)


@pytest.mark.parametrize(
    "structure",
    [
        Distinctness([5, -2, 10**12, 7, 0]),
        Distinctness([1, 1, 2, 2, 3], 3),
        ClosePair(POINTS, "1.99"),
        ClosePair([(0,), (1,), (2,)], 0),
        ThreeSum([-2, 1, 4, 5, 9]),  # -2 + 1 + 1 would use one value twice
        ThreeSum([1, 2, 3, 4]),
    ],
)
def test_no_solution_gives_exactly_zero(structure):
    found = walk(structure)
    assert (found.success, found.guess, found.witness) == (0, 0, None)


@pytest.mark.parametrize("seed", range(6))
def test_close_pair_trees_on_random_points(seed):
    chooser, dimension = random.Random(seed), seed % 3 + 1
    points = [[chooser.randint(-3, 3) for _ in range(dimension)] for _ in range(4)]
    tree = ClosePair(points, squared_threshold=squared_distance(*points[:2]) - seed % 2)
    assert answers_and_is_sparse(tree) == 16


@pytest.mark.parametrize(
    "points", [[(4,), (-9,), (1,), (20,)], [(0, 0), (5, 5), (0, 0), (1, 0)], POINTS]
)
def test_closest_pair_by_binary_search(points):
    found = closest_pair(points)
    least = min(squared_distance(p, q) for p, q in combinations(points, 2))
    assert found.squared_distance == squared_distance(*(points[i] for i in found.witness)) == least


def test_a_tree_with_too_few_neighbours_is_caught(monkeypatch):
    monkeypatch.setattr(Grid, "neighbour_offsets", lambda grid: [(0, 1), (0, -1)])
    for check in (answers_and_is_sparse, is_history_independent):
        with pytest.raises(Refuted):
            check(ClosePair(POINTS[:3], 2))


class TwoMarked(Structure):
    """Counts how many of its items have a 1 in the input."""

    size, input = 8, "01010000"

    def insert(self, c, index):
        with (
            c.scratch("marked") as (marked,),
            c.within(lambda c: c.read(index, marked)),
            c.temporary("count", 2, self.fetch) as count,
            c.controlled(marked),
        ):
            increment(c, count)

    def query(self, c, members, flag):
        with c.temporary("count", 2, self.fetch) as count:
            c.cx(count[1], flag)

    def fetch(self, c, count):
        with c.scratch("address") as address:
            for wire in count:
                c.rag(address, wire)
                c.x(address[0])


def test_a_users_own_structure():
    assert walk(TwoMarked()).success == Fraction(116427, 218750)


class SignedByOrder(TwoMarked):
    def insert(self, c, index):
        with c.temporary("count", 2, self.fetch) as count:
            c.z(count[0], where=[index[2]])
        super().insert(c, index)


def test_a_structure_that_keeps_its_history_is_named_as_the_cause():
    with pytest.raises(DirtyScratchError, match="SignedByOrder is not history independent"):
        walk(SignedByOrder())


def test_an_exported_walk_reads_back():
    program = walk_program(Distinctness([2, 0, 2, 1, 3]))
    assert run(loads(dumps(program))).probabilities() == run(program).probabilities()


def test_instances_that_cannot_be_walked_are_refused():
    with pytest.raises(LimitError, match=r"holds [\d,]+ basis states"):
        walk(Distinctness(range(40)))
    with pytest.raises(InputError, match="at least 3"):
        walk(Distinctness([1, 1]))
    with pytest.raises(InputError, match="below the 4 items"):
        walk(Distinctness([1, 1, 2, 3]), subset=4)
    with pytest.raises(InputError, match="1 to 3"):
        ClosePair([(1, 2, 3, 4)] * 3, 1)
    with pytest.raises(InputError, match="integers"):
        ThreeSum([0.5, 1, 2, 3])
