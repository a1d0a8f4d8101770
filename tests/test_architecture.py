"""Imports run one way, in the order that docs/architecture.md gives."""

import ast
import re
from pathlib import Path

import revqram

ROOT = Path(__file__).resolve().parents[1]
PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
LAYERS = re.findall(r"^\| `(\w+)(?:/|\.py)` \|", PAGE, re.MULTILINE)
PARTS = {
    path: path.relative_to(ROOT).parts[1].removesuffix(".py")
    for path in (ROOT / "revqram").rglob("*.py")
    if path.parent.name != "revqram" or not path.name.startswith("__")
}


def upward_imports(layer, source):
    modules = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            modules.add(node.module)
        elif isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
    # A bare `revqram` is the whole public interface, which only the top layers may use.
    used = {[*m.split("."), "examples"][1] for m in modules if m.split(".")[0] == "revqram"}
    return sorted(used.intersection(LAYERS[: LAYERS.index(layer)]))


def test_the_page_lists_every_part():
    assert sorted(LAYERS) == sorted(set(PARTS.values()))


def test_imports_run_down_the_page():
    found = {path: upward_imports(layer, path.read_text("utf-8")) for path, layer in PARTS.items()}
    assert {path: layers for path, layers in found.items() if layers} == {}


def test_an_upward_import_is_caught():
    source = "from revqram.stores.radix import Tree\nimport revqram\nimport revqram.exact"
    assert upward_imports("emulator", source) == ["examples", "stores"]


def test_the_lazy_names_are_the_public_ones():
    assert sorted(" ".join(revqram._HOMES.values()).split()) == sorted(
        set(revqram.__all__) - {"__version__"}
    )
    assert all(hasattr(revqram, name) for name in revqram.__all__)
