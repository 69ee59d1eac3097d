"""OpenFOAM's text files."""

import re

import numpy as np


def write(path, body, cls="dictionary"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{version 2.0; format ascii; class {cls}; object {path.name};}}\n{body}\n")


def listed(rows, form):
    return f"{len(rows)}\n(\n" + "\n".join(form % tuple(r) for r in rows.tolist()) + "\n)"


def read(path, patch=None):
    text = path.read_text()
    text = text[re.search(rf"\n\s+{patch}\s+\{{" if patch else "internalField", text).end() :]
    body = re.search(r"List<\w+>\s*\d+\s*(\([^;]*);", text)[1]
    values = np.array(body.replace("(", " ").replace(")", " ").split(), float)
    return values.reshape(-1, 3) if path.name == "U" else values
