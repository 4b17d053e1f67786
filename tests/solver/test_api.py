import re
from pathlib import Path

import solver

PAGE = (Path(__file__).parents[2] / "docs" / "python-api.md").read_text("utf-8")


def test_the_documented_example_runs(capsys):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    names = {}
    exec(example, names)
    assert capsys.readouterr().out.startswith("optimal ")
    assert names["result"].plan.path(0, 3)[-1] == 3


def test_every_public_name_is_documented():
    assert [name for name in solver.__all__ if not re.search(f"`{name}[`(]", PAGE)] == []
