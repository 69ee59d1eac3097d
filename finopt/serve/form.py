"""The controls of the page, made from the declared keys and results."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from finopt.model.declare import Key
from finopt.model.results import RESULTS
from finopt.report import words
from finopt.serve.draft import Draft
from finopt.serve.entries import (
    CURVES,
    NUMBERS,
    ONE_OF,
    SELECTORS,
    SOURCES,
    Entries,
    flat,
    has,
    offered,
    parts,
    rivals,
    rows,
    with_part,
    without,
)
from finopt.serve.starters import usual
from finopt.serve.ways import Menu, menus
from finopt.study.catalogue import CATALOGUES, PLASTICS
from finopt.study.dotted import within
from finopt.study.study import STOCK, Constraint, Objective, Study
from finopt.study.text.quantities import change_in, digits, find_unit, read_quantity

NONE, OWN = "(none)", "(own)"  # in a menu: leave the key out; or give the keys inside it
SECTIONS = {
    "Heat": ("load",),
    "Limits": ("constraints", "confidence", "cases"),
    "Air": ("ambient", "convection"),
    "Box": ("enclosure",),
    "Sink": (STOCK, "sink", "price", "price_per_length"),
    "Base": ("base",),
    "Fins": ("fins",),
    "Metal": ("material", "finish", "process"),
    "Aims": ("objectives",),
    "Study": ("name", "units", "search", "tolerances", "measured"),
}
FINE = (  # folded away at first
    *("fins.tip", "fins.edges", "fins.contact_resistance", "material.", "base.material", "finish.", "process."),
    *("enclosure.material.", "enclosure.finish.", "search."),
)
SPANS = {"confidence": (50, 99.9), "emissivity": (0, 1), "absorptance": (0, 1)}
"""Of a slider, by the key's own name. That of any other share is 0 to 100 %."""
REACH = 3  # any other slider ends at about this many times its value
DEGREES = 60  # or, for a temperature, this many to each side
NOTCHES = 100  # at least, on a slider


@dataclass(frozen=True)
class Field:
    """A `number` has a slider and a box. An `adder` is a menu of things to add, and a `fact` is only read."""

    name: str
    control: Literal["number", "menu", "text", "adder", "fact"]
    label: str
    value: str = ""
    hint: str = ""
    unit: str = ""
    slider: tuple[float, ...] = ()  # low, high and step
    options: list[tuple[str, str]] = field(default_factory=list)  # value and words
    removable: bool = False
    varies: bool | None = None  # None if it cannot
    range: dict[str, str] = field(default_factory=dict)  # min, max and step; or among
    fine: bool = False


class Section(NamedTuple):
    title: str
    fields: list[Field]


def label(study: Study, name: str, key: Key) -> str:
    own = key.words or key.name.replace("_", " ")
    return words.label(replace(study, keys={name: key}), name) if name.count(".") > 1 or key.words else own


def in_unit(value: float, unit: str, kind: str) -> float:
    found = find_unit(unit, kind)
    assert found
    return (value - (found.zero or 0)) / found.factor


def _boxed(value: float) -> str:
    """In full if it was typed; to four digits if a search or a change of units made it."""
    full = digits(round(value, 12), 6)
    return full if math.isclose(float(full), value, abs_tol=1e-12) else digits(value)


def _slider(low: float, high: float, kind: str, step: float = 0) -> tuple[float, ...]:
    """Its ends lie on its notches, which are round numbers unless a `step` is given."""
    if not step:
        step = 1 if kind == "count" else 10 ** math.floor(math.log10((high - low) / NOTCHES))
        low, high = step * math.floor(low / step + 1e-6), step * math.ceil(high / step - 1e-6)
    return tuple(float(f"{each:.10g}") for each in (low, high, step))


def _free_slider(key: Key, shown: float, unit: str) -> tuple[float, ...]:
    if key.kind == "temperature":
        return _slider(round(shown - DEGREES, -1), round(shown + DEGREES, -1), key.kind)
    size = shown or in_unit(usual(key), unit, key.kind)
    start, end = SPANS.get(key.name, (0, 100) if unit == "%" else sorted((0, float(f"{REACH * size:.1g}"))))
    low, high, step = _slider(min(start, shown), max(end, shown), key.kind)
    return low if low or key.zero else step, high, step


def _number(draft: Draft, name: str, key: Key, plain: Field) -> Field:
    study, variable = draft.study, draft.study.variables.get(name)
    key = study.keys.get(name, key)
    unit = "%" if key.percent else study.display.unit(key.kind)
    value = draft.point.get(name, study.values.get(name))
    shown = in_unit(read_quantity(draft.entries[name], key.kind) if value is None else float(value), unit, key.kind)
    plain = replace(plain, control="number", value=_boxed(shown), unit=unit)
    if not variable or variable.size == 1:
        varies = bool(variable) if key.varies else None
        plain = replace(plain, slider=_free_slider(key, shown, unit), varies=varies)
    if not variable:
        return plain
    low, high = (in_unit(end, unit, key.kind) for end in (variable.low, variable.high))
    step = in_unit(variable.step or 0, unit, change_in(key.kind))
    ends = {"min": _boxed(low), "max": _boxed(high), "step": _boxed(step) if step else ""}
    if len(variable.levels) > 1:
        ends = {"among": "; ".join(_boxed(in_unit(level, unit, key.kind)) for level in variable.levels)}
    slider = plain.slider or _slider(min(low, shown), max(high, shown), key.kind, step if low <= shown else 0)
    return replace(plain, slider=slider, varies=True, range=ends)


def _menu(draft: Draft, name: str, key: Key, plain: Field) -> Field:
    study, entries = draft.study, draft.entries
    choices = [*CATALOGUES.get(key.kind, key.choices), *(PLASTICS if name == "enclosure.material" else ())]
    value = entries.get(f"{name}.name", entries.get(name, study.values.get(name)))
    value = value if value in choices else OWN if has(entries, name) else NONE
    options = [(choice, words.choice(study, name, choice).replace("_", " ")) for choice in choices]
    if value == OWN or (parts(name, key) and key.kind not in CATALOGUES):
        own = words.listed([part.name for part in parts(name, key)])
        options.append((OWN, entries.get(f"{name}.name", "own figures" if key.kind in CATALOGUES else f"given {own}")))
    if not key.required and key.default is None:
        options.append((NONE, "none" if name in (*SELECTORS, *CATALOGUES) else "not stated"))
    return replace(plain, control="menu", value=value, options=options, removable=False)


def _listed(draft: Draft, plain: Field) -> Field:
    """A menu of the options that the study lists."""
    study, name = draft.study, plain.name
    options = [
        (str(at), words.choice(study, name, each.label)) for at, each in enumerate(study.variables[name].options)
    ]
    return replace(
        plain, control="menu", value=str(int(draft.point[name])), options=options, varies=True, removable=False
    )


def _of_parts(entries: Entries) -> Entries:
    """What a stock decides: the keys of its parts, and the shapes that those keys are for."""
    return {**without(entries[STOCK][0], "name"), "base.shape": None, "fins.shape": None}


def _field(draft: Draft, name: str, key: Key) -> Field | None:
    """None for a key that is not given, and has to be added."""
    study, entries = draft.study, draft.entries
    removable = not key.required and key.default is None and not rivals(name) and name != "name"
    plain = Field(name, "fact", label(study, name, key), hint=f"{name}: {key.meaning}", fine=name.startswith(FINE))
    if STOCK in entries and has(_of_parts(entries), name):
        value = draft.design.values.get(name)
        return replace(plain, value=words.amount(study, name, value)) if isinstance(value, str | float) else None
    plain = replace(
        plain, removable=(removable or (name.startswith("ambient.") and not key.required)) and name in entries
    )
    if name in study.variables and study.variables[name].options:
        return _listed(draft, plain)
    if key.choices or key.kind in CATALOGUES:
        return _menu(draft, name, key, plain)
    if key.kind in NUMBERS:
        given = name in entries or name in study.values
        return _number(draft, name, key, plain) if given else None
    if key.kind == "flag":
        options = [("true", "yes"), ("false", "no")]
        return replace(plain, control="menu", value=str(entries[name]).lower(), options=options)
    if name in entries:
        text = json.dumps(entries[name], ensure_ascii=False).replace('"', "") if key.kind in CURVES else entries[name]
        return replace(plain, control="text", value=str(text))
    return replace(plain, removable=True) if has(entries, name) and removable else None


def _way(menu: Menu) -> Field:
    options = [(name, way.words) for name, way in menu.ways.items()]
    return Field(menu.name, "menu", menu.title, menu.now, options=options)


def _design_fields(draft: Draft, keys: dict[str, Key]) -> Iterator[Field]:
    """With a menu before any key that has rivals."""
    study, entries = draft.study, draft.entries
    if STOCK in study.variables:
        yield _listed(draft, Field(STOCK, "menu", words.label(study, STOCK)))
    ways = {menu.holder: _way(menu) for menu in menus(entries)}
    yield from (each for holder, each in ways.items() if holder not in keys)
    for name, key in keys.items():
        if name in ways:
            yield ways[name]
        for title, group in ONE_OF.items():
            options = [(each, label(study, each, keys[each])) for each in group if each in keys]
            if name in group and len(options) > 1 and has(entries, name):
                yield Field(f"{name.rpartition('.')[0]}.({title})", "menu", title, name, options=options)
        if (row := name.removesuffix(".name")) in rows(entries, SOURCES):
            yield Field(row, "fact", entries[name], removable=len(rows(entries, SOURCES)) > 1)
        if found := _field(draft, name, key):
            yield replace(found, removable=False) if row != name and within(name, SOURCES) else found


def limit_of(draft: Draft, row: str) -> Constraint:
    """The page writes a constraint as NAME <= VALUE or NAME >= VALUE."""
    at_least = " >= " in draft.entries[row]
    name, _, limit = draft.entries[row].rpartition(" >= " if at_least else " <= ")
    return Constraint(name, at_least, read_quantity(limit, draft.study.kind(name)))


def _limit(draft: Draft, row: str) -> Field:
    study, constraint = draft.study, limit_of(draft, row)
    name, unit = constraint.name, words.unit(study, constraint.name)
    key = Key(name, study.kind(name), "")
    shown = in_unit(constraint.limit, unit, key.kind)
    text = f"{words.label(study, name)}\N{NO-BREAK SPACE}{'≥' if constraint.at_least else '≤'}"
    slider = _free_slider(key, shown, unit)
    return Field(row, "number", text, _boxed(shown), name, unit, slider, removable=True)


def _case_in_words(study: Study, row: Entries) -> str:
    """What a case changes, and its own limits."""
    case, said = dict(study.cases)[row["name"]], []
    for name, typed in flat(without(row, "name", "constraints")).items():
        value = case.values.get(name, typed)
        if typed is None:
            said.append(f"no {words.label(study, name)}")
        else:
            shown = words.exact(case, name, value) if isinstance(value, float) else words.choice(case, name, str(typed))
            said.append(f"{words.label(case, name)} {shown}")
    return ", ".join(
        [*said, *(words.inequality(study, each) for each in study.constraints if each.case == row["name"])]
    )


def _goal_fields(draft: Draft) -> Iterator[Field]:
    study, entries = draft.study, draft.entries
    results = [name for name in study.common if name not in RESULTS or RESULTS[name].kind != "flag"]
    yield from (_limit(draft, row) for row in rows(entries, "constraints"))
    for side, relation in (("an upper", "<="), ("a lower", ">=")):
        options = sorted(((f"{name} {relation}", words.label(study, name)) for name in results), key=_by_words)
        yield Field(f"constraints.({relation})", "adder", f"Add {side} limit", options=options)
    names = dict.fromkeys(
        [*results, *(name for name in study.variables if name in study.keys), *(o.name for o in study.objectives)]
    )
    senses = {"minimize": False, "maximize": True}
    aims = [(f"{s} {name}", words.aim(study, Objective(name, up))) for s, up in senses.items() for name in names]
    aims.sort(key=_by_words)
    for at, goal in enumerate(study.objectives):
        value, title = f"{'maximize' if goal.maximize else 'minimize'} {goal.name}", "traded with" if at else "aim"
        yield Field(f"objectives.{at}", "menu", title, value, options=aims, removable=len(study.objectives) > 1)
    yield Field("objectives.(more)", "adder", "Add an aim to trade", options=aims)
    for row in rows(entries, "cases"):
        yield Field(row, "fact", f"case {entries[row]['name']}", _case_in_words(study, entries[row]), removable=True)
    for row in rows(entries, "measured"):
        yield Field(row, "fact", f"measured on {entries[row].name}", removable=True)
    for name in study.tolerances:
        title, row = f"{words.label(study, name)} ±", f"tolerances.{name}"
        yield Field(row, "text", title, str(entries[row]), removable=True)
    uncertain = ["h", *(name for name, key in study.keys.items() if key.kind != "count")]
    options = [(name, words.label(study, name)) for name in uncertain if name not in study.tolerances]
    yield Field("tolerances.(more)", "adder", "Add a tolerance", options=options)


def _by_words(option: tuple[str, str]) -> str:
    return option[1].lower()


def _addable(draft: Draft, keys: dict[str, Key], shown: set[str]) -> Iterator[tuple[str, str]]:
    given = with_part(draft.entries)
    for name, key in keys.items():
        in_menu = any(has(given, rival) for rival in rivals(name))
        of_engine = name.startswith("search.") and key.default is not None
        if not (name in shown or in_menu or has(given, name) or of_engine or name.startswith("process.")):
            yield name, label(draft.study, name, key)
    if parts_now := rows(draft.entries, SOURCES):
        yield f"{SOURCES}.{len(parts_now)}", "another part"


def form(draft: Draft) -> list[Section]:
    keys = offered(draft.entries)
    fields = [*_goal_fields(draft), *_design_fields(draft, keys)]
    addable, sections = list(_addable(draft, keys, {each.name for each in fields})), []
    for title, tops in SECTIONS.items():
        own = [each for top in tops for each in fields if within(each.name, top)]
        if options := [option for option in addable if option[0].partition(".")[0] in tops]:
            own.append(
                Field(f"{title}.(key)", "adder", "Add" if options[1:] else f"Add {options[0][1]}", options=options)
            )
        if own:
            sections.append(Section(title, sorted(own, key=lambda each: each.control == "adder")))
    return sections


def as_json(sections: list[Section]) -> list[dict[str, Any]]:
    return [{"title": title, "fields": [vars(each) for each in fields]} for title, fields in sections]
