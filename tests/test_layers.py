"""The library's shape: imports run one way, in no circle, and through named interfaces."""

import ast
import graphlib

import pytest

from relcore.files.bundle import PACKAGE

METHODS = {"selection", "growth", "requirement", "demonstration", "acceptance", "life"}
HEAVY = {"numpy", "scipy", "pandas", "matplotlib"}
SHARED = {"common", "files"}
MAY_IMPORT = {
    "common": set(),
    "files": set(),
    "evidence": set(),
    **{method: {"evidence"} for method in METHODS},
    "demonstration": {"evidence", "requirement"},
    "logs": {"evidence"},
    "parameters": set(),
    "pages": set(),
    "runner": {"pages", "parameters"},
    "studies": {"evidence", "logs", "pages", "parameters", *METHODS},
    "papers": {"evidence", "logs", "pages", "parameters", "studies", "views", *METHODS},
    "app": {"evidence", "logs", "pages", "parameters", "runner", "studies"},
    "views": {"app", "compat", "evidence", "logs", "pages", "parameters", "studies", *METHODS},
    "compat": {"evidence", "logs", "pages", "parameters", "studies", "papers", *METHODS},
}
"""Besides itself and the `SHARED` layers."""
BARRED = {"parameters": HEAVY} | {layer: {"pandas", "matplotlib"} for layer in {"evidence", *METHODS}}

PATHS = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}
TREES = {name: ast.parse(path.read_text(encoding="utf-8")) for name, path in PATHS.items()}


def imported(module):
    """The dotted names that `module` imports anywhere: in a function, or for its annotations, too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def modules_of(layer):
    return [name for name in TREES if f"{name}.".startswith(f"relcore.{layer}.")]


def is_private(name):
    return name.startswith("_") and not name.startswith("__")


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(MAY_IMPORT)


@pytest.mark.parametrize("layer", sorted(MAY_IMPORT))
def test_imports_run_one_way(layer):
    barred = [f"relcore.{other}." for other in {"cli", *MAY_IMPORT} - {layer, *SHARED, *MAY_IMPORT[layer]}]
    barred += [f"{package}." for package in BARRED.get(layer, ())]
    names = [(module, name) for module in modules_of(layer) for name in imported(module)]
    assert [(module, name) for module, name in names if f"{name}.".startswith(tuple(barred))] == []


def test_no_modules_import_each_other_in_a_circle():
    graph = {
        module: {name if name in TREES else name.rpartition(".")[0] for name in imported(module)} & set(TREES)
        for module in TREES
    }
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(TREES)


def test_no_layer_imports_the_private_modules_of_a_method():
    found = [
        (module, name)
        for module in TREES
        for name in imported(module)
        for layer in ("evidence", "logs", *METHODS)
        if name.startswith(f"relcore.{layer}.") and module not in modules_of(layer)
        if any(map(is_private, name.split(".")))
    ]
    assert found == []


def test_views_read_no_private_attribute_of_another_object():
    allowed = {
        "_repr_html_",
        "_replace",
        "_fields",
        "_asdict",
    }  # public, by IPython's and Python's conventions
    found = [
        (module, ast.unparse(node))
        for module in [*modules_of("views"), *modules_of("studies"), *modules_of("papers")]
        for node in ast.walk(TREES[module])
        if isinstance(node, ast.Attribute) and is_private(node.attr) and node.attr not in allowed
        if ast.unparse(node.value) not in ("self", "cls", "super()")
    ]
    assert found == []


def test_a_summary_only_words_its_facts():
    """It has no way to compute: it imports no method, and nothing numerical."""
    wording = [name for name in modules_of("studies") if name.endswith((".summary", ".terms", ".words"))]
    barred = tuple(f"{name}." for name in [*HEAVY, "re", *(f"relcore.{method}" for method in METHODS)])
    found = [
        (module, name) for module in wording for name in imported(module) if f"{name}.".startswith(barred)
    ]
    assert wording
    assert found == []


def test_only_the_door_leads_to_the_compatibility_code():
    users = {module for module in TREES for name in imported(module) if name.startswith("relcore.compat")}
    assert users - set(modules_of("compat")) == {"relcore.views", "relcore.views.report"}
