"""No import runs upwards or in a circle, not even a late one or one for types alone."""

import ast
from graphlib import TopologicalSorter

from helpers import ROOT

LAYERS = [  # from the bottom up; those in one row never import one another
    ["core"],
    ["reading.account"],
    ["reading.files"],
    ["reading.tables"],
    ["reading.times"],
    ["reading", "solving"],
    ["problem"],
    ["report"],
    ["tv", "conference", "exam"],
    ["academic"],
    ["problems"],
    ["settings", "plans", "replanning", "advising"],
    ["opening"],
    ["api"],
    ["batch", "board.work", "pretalx"],
    ["board.answers"],
    ["board"],
    ["cli"],
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
FILES = {
    ".".join(path.relative_to(ROOT / "cpsched").with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "cpsched").rglob("*.py")
    if path.name not in ("__init__.py", "__main__.py") or path.parent != ROOT / "cpsched"
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (
                alias.name.removeprefix("cpsched.") for alias in node.names if alias.name.startswith("cpsched.")
            )
        if isinstance(node, ast.ImportFrom) and node.module.startswith("cpsched"):
            for alias in node.names:
                name = f"{node.module}.{alias.name}".removeprefix("cpsched.")
                yield name if name in FILES else name.rpartition(".")[0]


IMPORTS = {module: set(imports(path)) - {""} for module, path in FILES.items()}


def layer(module):
    return next(name for name in HEIGHT if f"{module}.".startswith(f"{name}."))


def test_imports_run_downwards():
    upwards = [
        (module, other)
        for module, others in IMPORTS.items()
        for other in others
        if layer(module) != layer(other) and HEIGHT[layer(other)] >= HEIGHT[layer(module)]
    ]
    assert upwards == []


def test_no_modules_import_each_other():
    assert set(TopologicalSorter(IMPORTS).static_order()) == set(FILES)
