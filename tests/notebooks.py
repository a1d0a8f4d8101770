"""Runs the tutorials. As a script, which is `make notebooks`, it stores their outputs."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

TUTORIALS = sorted((Path(__file__).resolve().parents[1] / "tutorials").glob("*.ipynb"))


def stored(path):
    return nbformat.read(path, as_version=4)


def executed(path):
    return NotebookClient(stored(path), record_timing=False, coalesce_streams=True).execute()


if __name__ == "__main__":
    for path in TUTORIALS:
        nbformat.write(executed(path), path)
