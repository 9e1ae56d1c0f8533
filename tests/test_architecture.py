import re
from pathlib import Path

import bibscan
import bibscan_schema

LAYERS = [
    "__init__ __main__ api cli web starter",
    "tasks",
    "catalogue evaluation inspection",
    "sources preprocess ocr entries evidence segment articles load",
    "records files text profile project errors collector processes",
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}


def imports(package):
    """Pairs of a module's path and a part of bibscan that it imports."""
    home = Path(package.__file__).parent
    for path in home.rglob("*.py"):
        for name in re.findall(r"^ *(?:from|import) bibscan\.(\w+)", path.read_text("utf-8"), re.MULTILINE):
            yield path.relative_to(home).with_suffix(""), name


def test_imports_run_one_way():
    found = list(imports(bibscan))
    assert found
    assert [(path, name) for path, name in found if DEPTH[name] < DEPTH[path.parts[0]]] == []


def test_the_schema_stands_alone():
    assert list(imports(bibscan_schema)) == []
