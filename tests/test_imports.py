"""import-linter holds the layers between packages. This holds that no files import each other in a ring."""

import ast
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).resolve().parents[1]


def test_no_files_import_each_other_in_a_ring():
    files = (file for top in ("labfed", "units", "adapters", "federation") for file in (ROOT / top).rglob("*.py"))
    modules = {".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file for file in files}
    imports = nx.DiGraph()
    for name, file in modules.items():
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                targets = (f"{node.module}.{alias.name}" for alias in node.names)
                imports.add_edges_from((name, each if each in modules else node.module) for each in targets)
    rings = [sorted(ring) for ring in nx.strongly_connected_components(imports) if len(ring) > 1]
    assert imports.has_edge("labfed.api", "labfed.running.run")
    assert rings == []
