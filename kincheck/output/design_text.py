"""Design data as JSON that is pleasant to read and to edit."""

import json
from typing import Any

_WIDTH = 100


def design_text(data: Any) -> str:
    return _laid_out(data, "", 0) + "\n"


def _laid_out(node: Any, indent: str, used: int) -> str:
    flat = json.dumps(node, ensure_ascii=False)
    if not isinstance(node, dict | list) or (indent and len(indent) + used + len(flat) < _WIDTH):
        return flat
    inner = indent + "  "
    if isinstance(node, list):
        lines, brackets = [_laid_out(item, inner, 0) for item in node], "[]"
    else:
        keys = [f"{json.dumps(key, ensure_ascii=False)}: " for key in node]
        pairs = zip(keys, node.values(), strict=True)
        lines, brackets = [key + _laid_out(value, inner, len(key)) for key, value in pairs], "{}"
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"
