import pytest

from tests.notebooks import TUTORIALS, executed, stored


def outputs(notebook):
    """Text must match to the letter. A picture's bytes depend on the version of matplotlib."""
    found = []
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {"text": output.get("text")})
            found.append("a picture" if "image/png" in data else dict(data))
    return found


@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)
def test_a_tutorial_gives_its_stored_outputs(path):
    notebook = stored(path)
    assert notebook.cells[0].source.splitlines()[0].endswith("?")
    assert "## Exercise" in notebook.cells[-1].source
    assert outputs(executed(path)) == outputs(notebook) != [], "run `make notebooks`"


def test_all_tutorials_are_found():
    assert [path.name[0] for path in TUTORIALS] == list("123456")
