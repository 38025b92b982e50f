"""YAML as people write it: safe, with 1e-3 as a number and no key silently overridden."""

import re
from pathlib import Path
from typing import Any

import yaml

from repro.common.files.text import read_text
from repro.errors import InputError

_FLOAT, _INT = "tag:yaml.org,2002:float", "tag:yaml.org,2002:int"


class _Loader(yaml.SafeLoader):
    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return node


def _integer(loader: _Loader, node: yaml.ScalarNode) -> int | str:
    """Read 010 as ten and 1:30 as text, where YAML 1.1 has eight and ninety."""
    if ":" in node.value:
        return str(node.value)
    return int(node.value) if node.value.lstrip("+-").isdigit() else loader.construct_yaml_int(node)


# YAML 1.1 wants a point and a signed exponent in a float, and would leave 1e-3 as text.
_Loader.add_implicit_resolver(
    _FLOAT, re.compile(r"[-+]?((\d+\.?\d*|\.\d+)[eE][-+]?\d+|\.\d+)$"), list("-+.0123456789")
)
_Loader.add_implicit_resolver(_INT, re.compile(r"[-+]?\d+$"), list("-+0"))
_Loader.add_constructor(_INT, _integer)


def parse_yaml(text: str, source: str = "YAML") -> Any:
    """Return the plain value of one YAML document. `source` names it in messages."""
    try:
        return yaml.load(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        problem = ", ".join(filter(None, (error.context, error.problem)))
        if "'\\t'" in problem:
            problem = "YAML allows no tab here: use spaces"
        raise InputError(f"{source}, line {line}: {problem}") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{source} is not valid YAML: {str(error).splitlines()[0]}") from None


def read_yaml(path: Path) -> Any:
    """Return the plain value of a YAML file; None if it holds only comments."""
    return parse_yaml(read_text(path, exact=True), str(path))
