"""What all pictures share: colours, a figure that needs no pyplot, and saving."""

from io import BytesIO
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from revqram.errors import InputError
from revqram.formats.files import PathLike, write_atomically

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#666666"
PALE_BLUE, PALE_GREY = "#D6EAF8", "#F2F2F2"
FORMATS = ("png", "svg", "pdf")


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        return _rendered(self, "png")


def canvas(width: float, height: float, title: str, *, bare: bool = False) -> tuple[Figure, Axes]:
    figure = Picture(figsize=(width, height), layout="constrained")
    axes = figure.add_subplot()
    axes.set_title(title, fontsize=11)
    axes.spines[["top", "right"]].set_visible(False)
    if bare:
        axes.set_axis_off()
    return figure, axes


def save(figure: Figure, path: PathLike) -> None:
    """Write a picture, in the format that the path ends in."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"cannot draw into {path}; end the name in .png, .svg or .pdf")
    write_atomically(path, _rendered(figure, kind))


def _rendered(figure: Figure, kind: str) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format=kind, dpi=100)
    return buffer.getvalue()
