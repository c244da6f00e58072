"""What import-linter cannot see, since the compiled modules have no source."""

import ast
from pathlib import Path

import scatfact


def test_only_the_kernels_are_imported_from_the_bare_package():
    names = set()
    for path in Path(scatfact.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module == "scatfact":
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names} & {"scatfact"}
    assert names == {"_kernel", "_extremal"}
