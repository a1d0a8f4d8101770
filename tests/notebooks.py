"""Runs the tutorials. As a script, which is `make notebooks`, it stores their outputs.

Given some numbers, as in `python -m tests.notebooks 3 7`, it stores those of just these tutorials.
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

TUTORIALS = sorted((Path(__file__).resolve().parents[1] / "tutorials").glob("*.ipynb"))


def stored(path):
    return nbformat.read(path, as_version=4)


def executed(notebook):
    return NotebookClient(notebook, record_timing=False, coalesce_streams=True).execute()


if __name__ == "__main__":
    for path in TUTORIALS:
        if not sys.argv[1:] or path.name.partition("_")[0] in sys.argv[1:]:
            nbformat.write(executed(stored(path)), path)
