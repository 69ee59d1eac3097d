"""Rewrite the manual's reference tables and drawing from the code's own declarations: make docs"""

import tempfile
from pathlib import Path

from click.testing import CliRunner

from finopt.cli import main
from finopt.explain.advice import model_ranges
from finopt.explain.details import Details
from finopt.judge.assessment import rate_point
from finopt.model import expression
from finopt.model.declare import Key
from finopt.model.results import RESULTS
from finopt.pipeline import load
from finopt.report import figures, result_json
from finopt.search.sweep import grid
from finopt.study import keys, names
from finopt.study.catalogue import CATALOGUES
from finopt.study.reading import document, goals, reader, sections
from finopt.study.reading.rows import MAX_ROWS
from finopt.study.tables import rows as table
from finopt.study.tables import sheet, workbook
from finopt.study.text.quantities import KINDS, Display
from studies.common import markdown, with_block

DOCS = Path(__file__).parent
PLATES = {
    "base": {"width": "60 mm", "length": "80 mm", "thickness": "5 mm"},
    "fins": {"shape": "rectangular", "count": 7, "length": "30 mm", "thickness": "2 mm"},
    "material": "aluminum",
    "load": {"temperature": "70 C"},
    "ambient": {"temperature": "20 C"},
    "convection": {"model": "forced", "velocity": 3},
}
PINS = {"shape": "pin", "count": 99, "length": "9 mm", "diameter": "3 mm"}
RINGS = {
    "base": {"shape": "tube", "diameter": "25 mm", "length": "1 m"},
    "fins": {"shape": "annular", "count": 200, "length": "12 mm", "thickness": "1 mm"},
}
MODELS = {
    "still air, vertical": {"convection": {"model": "natural"}},
    "still air, other ways up": {"convection": {"model": "natural", "orientation": "fins_up"}},
    "still air, pins": {"fins": PINS, "convection": {"model": "natural"}},
    "still air, rings": RINGS | {"convection": {"model": "natural"}},
    "forced, plates": {},
    "forced, pins": {"fins": PINS},
    "forced, tube bank": RINGS | {"convection": {"model": "forced", "velocity": 3, "transverse_pitch": "6 cm"}},
}


def _key_rows(prefix: str, parts: dict[str, tuple[Key, ...]]) -> list[list[str]]:
    users: dict[Key, list[str]] = {}
    for part, declared in parts.items():
        for key in declared:
            users.setdefault(key, []).append(part)
    rows, named = [], [part for part in parts if part]
    for key, used_by in users.items():
        meaning = key.meaning + (f": {', '.join(key.choices)}" if key.choices else "")
        default = f"{key.default:g}" if isinstance(key.default, float) else str(key.default).lower()
        need = "required" if key.required else "" if key.default is None else default
        rows.append([f"`{prefix}{key.name}`", meaning, need, "" if used_by == named else ", ".join(used_by)])
    return rows


def _catalogue(section: str) -> str:
    catalogue, display = CATALOGUES[section], Display()
    shown = [key for key in keys.SECTIONS[section][""] if any(key.name in e.values for e in catalogue.values())]
    rows = [
        [f"`{name}`", *(display.number(entry.values.get(key.name), key.kind) for key in shown), entry.source]
        for name, entry in catalogue.items()
    ]
    return markdown([section, *(display.heading(key.name, key.kind) for key in shown), "source"], rows)


def _other_names() -> str:
    def entries(table: dict[str, str]) -> str:
        return "; ".join(f"`{own}`: {', '.join(others.split())}" for own, others in table.items())

    tables = {holder or "the top level": table for holder, table in names.KEYS.items()}
    tables |= {"results": names.RESULTS, "choices": names.CHOICES}
    return markdown(["in", "other names"], [[place, entries(table)] for place, table in tables.items()])


def _ranges() -> str:
    rows = {}
    for model, changes in MODELS.items():
        study = load(PLATES | changes)
        for place, (name, _, span, _) in enumerate(model_ranges(study, rate_point(study, {}))):
            rows["all" if place < 2 else model, name] = span
    return markdown(["model", "quantity", "range"], [[*key, span] for key, span in rows.items()])


def blocks() -> dict[str, dict[str, str]]:
    """By page, and by the name of the block."""
    key_rows = [row for name, parts in keys.SECTIONS.items() for row in _key_rows(f"{name}.", parts)]
    units = [[k.noun, k.base, k.si, k.us, "SI" if k.bare else "refused"] for k in KINDS.values() if k.base]
    limits = {
        "study file": f"{document.MAX_BYTES:,} bytes, {document.MAX_DEPTH} levels deep",
        "values in a study, aliases counted in full": f"{document.MAX_VALUES:,}",
        "table file": f"{table.MAX_BYTES:,} bytes ({workbook.MAX_UNPACKED:,} unpacked), {sheet.MAX_ROWS:,} rows",
        "expression": f"{expression.MAX_CHARACTERS} characters, {expression.MAX_DEPTH} levels deep",
        "choices in a list": f"{reader.MAX_OPTIONS} names or {reader.MAX_LEVELS:,} numbers",
        "sources, objectives, constraints": f"{sections.MAX_SOURCES}, {goals.MAX_OBJECTIVES}, {goals.MAX_CONSTRAINTS}",
        "rows of cases, stock, measured": ", ".join(f"{most:,}" for most in MAX_ROWS.values()),
        "designs in a sweep": f"{grid.MAX_STREAMED:,} to a file, {grid.MAX_IN_MEMORY:,} in Python, "
        f"{result_json.MAX_DESIGNS:,} in JSON",
    }
    results = [
        [f"`{name}`", r.words, KINDS[r.kind].base if r.kind in KINDS else "", r.meaning] for name, r in RESULTS.items()
    ]
    return {
        "keys.md": {
            "keys": markdown(["key", "meaning", "default", "only for"], _key_rows("", {"": keys.TOP}) + key_rows)
        },
        "catalogue.md": {section: _catalogue(section) for section in CATALOGUES},
        "input.md": {
            "units": markdown(["quantity", "JSON and Python", "`units: si`", "`units: us`", "a bare number"], units),
            "names": _other_names(),
            "limits": markdown(["what", "at most"], limits.items()),
        },
        "results.md": {"results": markdown(["name", "shown as", "SI unit", "meaning"], results)},
        "models.md": {"ranges": _ranges()},
    }


def _output(study: Path, until: str) -> str:
    with tempfile.TemporaryDirectory() as out:
        return CliRunner().invoke(main, ["run", str(study), "--out", out]).stdout.partition(until)[0]


def main_job_output() -> str:
    """Up to the front, whose last digits may differ between machines."""
    return _output(DOCS.parent / "configs/heatsink.yaml", "\n\nPareto front")


def first_example_output() -> str:
    """The verdict on the README's own study."""
    text = (DOCS.parent / "README.md").read_text(encoding="utf-8").partition("```yaml\n")[2].partition("```")[0]
    with tempfile.TemporaryDirectory() as folder:
        (study := Path(folder) / "sink.yaml").write_text(text, encoding="utf-8")
        return _output(study, "\n\nFiles in").split("\n\n")[1]


if __name__ == "__main__":
    outputs = {"output": main_job_output(), "sink": first_example_output()}
    readme = {block: f"```text\n{text}\n```" for block, text in outputs.items()}
    for name, parts in (blocks() | {"../README.md": readme}).items():
        text = (DOCS / name).read_text(encoding="utf-8")
        for block, content in parts.items():
            text = with_block(text, block, content)
        (DOCS / name).write_text(text, encoding="utf-8")
    study = load(PLATES)
    for picture in figures.of_design(Details(study, rate_point(study, {})), *figures.DRAWINGS):
        (DOCS / f"{picture.name}.svg").write_text(picture.svg, encoding="utf-8")
