from itertools import combinations

import pytest

import revqram
from tests.support import cli

pytest.importorskip("matplotlib")
from matplotlib.backends.backend_agg import FigureCanvasAgg

from revqram import plot

WORDS = [0b0000, 0b1001, 0b1011, 0b1111]
PICTURES = {
    "tree": lambda: plot.radix_tree(WORDS, address_bits=4),
    "deep tree": lambda: plot.radix_tree([0, 1, 2, 4, 8, 16, 32, 64], address_bits=8),
    "layout": lambda: plot.layout(WORDS, address_bits=4, sparsity=5),
    "empty layout": lambda: plot.layout([], address_bits=4, sparsity=1),
    "prefix sums": lambda: plot.prefix_sum_tree([2, 3, 11], leaves=12),
    "intervals": lambda: plot.intervals(k=15, bits=6),
    "outcomes": lambda: plot.probabilities(revqram.run(revqram.loads("qubit[6] q; h q;"))),
}


@pytest.mark.parametrize("name", PICTURES)
def test_no_labels_overlap(name):
    figure = PICTURES[name]()
    FigureCanvasAgg(figure).draw()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text()]
    assert len(boxes) > 3
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


@pytest.mark.parametrize(
    ("line", "name", "start"),
    [
        ("budget --steps 2^100 --sparsity 2^62 --epsilon 2^-128", "b.png", b"\x89PNG"),
        ("budget --steps 5 --sparsity 1 --bits 3", "b.pdf", b"%PDF"),
        ("cost --address-bits 8 --sparsity 64 --superpose interval", "c.svg", b"<?xml"),
    ],
)
def test_commands_draw(tmp_path, line, name, start):
    assert cli(*line.split(), "--plot", tmp_path / name)[0] == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_kets_are_cut_short_and_reports_are_tables():
    result = revqram.run(revqram.loads("qubit[6] my_q; h my_q;"))
    latex = result.ket()._repr_latex_()
    assert latex.count(r"\rangle") == 8 and "(56 more)" in latex and r"my\_q" in latex
    assert result._repr_html_().count("<tr>") == 33
