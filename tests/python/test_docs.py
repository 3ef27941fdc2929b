"""Runs the docstrings' examples, the Python blocks of the manual, and the notebooks."""

import doctest
import importlib
import pkgutil
import re

import numpy as np
import pytest
from conftest import ROOT, optional

import cloak

MODULES = ["cloak", *(one.name for one in pkgutil.walk_packages(cloak.__path__, "cloak."))]
NEEDS = {"cloak.jax": "jax", "cloak.torch": "torch", "cloak.plot": "matplotlib"}


@pytest.mark.parametrize("name", [name for name in MODULES if name != "cloak._native"])
def test_docstrings(name):
    if name in NEEDS:
        optional(NEEDS[name])
    module = importlib.import_module(name)
    assert all(getattr(cloak, public) is not None for public in cloak.__all__)
    names = {"cloak": cloak, "np": np, "plt": getattr(module, "plt", None)}
    runner = doctest.DocTestRunner()
    # Public classes call the package their module, so they are found there.
    for test in doctest.DocTestFinder().find(module, globs=names):
        runner.run(test)
    assert runner.failures == 0


def test_every_public_name_is_documented():
    reference = (ROOT / "docs" / "python-api.md").read_text("utf-8")
    for name in cloak.__all__:
        assert re.search(rf"`(cloak\.)?{name}\b", reference), name


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        *(f"docs/{name}.md" for name in ("python", "python-api", "sources", "emitter", "clusters")),
    ],
)
def test_pages(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "page"}
    for block in re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S):
        try:
            for package in re.findall(r"^(?:import|from) (\w+)", block, re.M):
                optional(package)
        except pytest.skip.Exception:
            continue
        exec(compile(block, page, "exec"), names)


@pytest.mark.parametrize("file", sorted(ROOT.glob("examples/python/notebooks/*.ipynb")), ids=lambda f: f.stem)
def test_notebooks(file, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")  # The kernel has a backend of its own.
    nbclient, nbformat = optional("nbclient"), optional("nbformat")
    notebook = nbformat.read(file, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not any("CloakWarning" in output.get("text", "") for output in outputs)
    assert any("image/png" in output.get("data", {}) for output in outputs)
