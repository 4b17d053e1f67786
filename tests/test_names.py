import ast
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_class_of_the_application_shares_its_name():
    homes = defaultdict(list)
    for path in (*ROOT.glob("ltlgui/**/*.py"), *ROOT.glob("solver/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(path.relative_to(ROOT).as_posix())
    assert homes["Network"] == ["ltlgui/project/network.py"]
    shared = {name: paths for name, paths in homes.items() if len(paths) > 1 and paths[0].startswith("ltlgui/")}
    assert shared == {}
