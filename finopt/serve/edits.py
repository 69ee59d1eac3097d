"""What a control does to a draft. Only the fields that the page shows can be changed, so no file can be named."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from finopt.model.declare import one
from finopt.report import words
from finopt.serve import draft as drafts
from finopt.serve.draft import Draft
from finopt.serve.entries import CURVES, ROWS, SOURCES, Entries, flat, offered, put, rows, without
from finopt.serve.form import FINE, NONE, OWN, Field, form, limit_of
from finopt.serve.mending import choose, mended
from finopt.serve.starters import rounded, starter
from finopt.serve.ways import menus
from finopt.study.catalogue import CATALOGUES
from finopt.study.dotted import within
from finopt.study.errors import refusal
from finopt.study.reading.document import parse
from finopt.study.reading.reader import as_distance, read_number
from finopt.study.study import STOCK
from finopt.study.text.hints import quoted
from finopt.study.text.quantities import number_and_unit, read_quantity
from finopt.study.writing import as_mapping

WIDTH = 2  # a number that starts to vary does so from its value over this to its value times this
FIRST_TOLERANCE = {"temperature": "2 K"}  # by kind; any other starts at 5 %


class Edited(NamedTuple):
    draft: Draft
    notes: Sequence[str] = ()  # of what else had to change


def _with_unit(text: str, unit: str) -> str:
    """A bare number is in the unit that stands beside its box."""
    try:
        return text if number_and_unit(text)[1] else f"{text.strip()} {unit}".strip()
    except ValueError:
        return text  # the reader says what is wrong


def _set_number(draft: Draft, name: str, text: str) -> Draft:
    if within(name, "constraints"):
        limit = limit_of(draft, name)
        try:
            read_quantity(text, draft.study.kind(limit.name))
        except ValueError as error:
            raise refusal(name, str(error)) from None
        text = f"{limit.name} {limit.relation} {text}"
    if name not in draft.point:
        changed = drafts.read({**draft.entries, name: text}, draft.point)
        return changed if name == "confidence" else replace(changed, margins=draft.latest_margins)
    try:
        is_pitch = offered(draft.entries)[name].kind == "pitch"
        value = read_number(draft.study.keys[name], as_distance(text) if is_pitch else text)
    except ValueError as error:
        raise refusal(name, str(error)) from None
    return drafts.fitting(Draft(draft.entries, draft.study, draft.point | {name: value}, draft.latest_margins))


def _set_text(draft: Draft, name: str, text: str) -> Draft:
    key = offered(draft.entries).get(name)
    if not (key and key.kind in CURVES):
        return drafts.read({**draft.entries, name: text}, draft.point)
    pairs = parse(text, "", numbered=False)
    if pairs.problems or not isinstance(pairs.tree, list):
        example = key.meaning.partition(", or ")[0]
        raise refusal(name, pairs.problems[0].message if pairs.problems else f"must be a list of pairs: {example}")
    return drafts.read({**draft.entries, name: pairs.tree}, draft.point)


def _set_range(draft: Draft, shown: Field, ends: Mapping[str, str]) -> Draft:
    """A number that is left without a range stays where it is."""
    name, given = shown.name, {end: text for end, text in ends.items() if text.strip()}
    if "among" in given:
        value: Any = [_with_unit(text, shown.unit) for text in given["among"].replace(", ", ";").split(";")]
    else:
        value = {end: _with_unit(given.get(end, ""), shown.unit) for end in ("min", "max", *given.keys() & {"step"})}
    now = draft.point[name] if name in draft.point else float(draft.study.values[name])
    changed = drafts.read({**draft.entries, name: value}, {name: now} | draft.point)
    if changed.study.kind(name) != draft.study.kind(name):
        raise refusal(name, f"is in {shown.unit}. Give its range in that too, or first give the value in the new unit")
    return replace(changed, margins=draft.latest_margins)


def _vary(draft: Draft, shown: Field) -> Draft:
    value, whole = float(shown.value), draft.study.kind(shown.name) == "count"
    low, high = sorted((value / WIDTH, value * WIDTH)) if value else shown.slider[:2]
    ends = {"min": max(low, shown.slider[0]), "max": min(high, max(shown.slider[1], value))}
    return _set_range(draft, shown, {end: f"{round(at) if whole else at:.3g}" for end, at in ends.items()})


def _fix(draft: Draft, name: str) -> Entries:
    """A variable keeps the value on show. A part of a stock leaves its sizes, which can then be changed."""
    kept = [key for key in draft.entries[STOCK][int(draft.point[STOCK])] if key != "name"] if name == STOCK else [name]
    now = {key: value for key, value in flat(as_mapping(draft.design)).items() if any(within(key, k) for k in kept)}
    return {**without(draft.entries, name, *kept), **now}


@np.errstate(all="ignore")
def _added(draft: Draft, holder: str, choice: str) -> tuple[str, Any]:
    """The key and the value for a choice in an adder, or in a menu of rival keys."""
    study, row = draft.study, f"{holder}.{len(draft.entries)}"
    if holder == "constraints":
        name = choice.rpartition(" ")[0]
        now = one(draft.assessment.rating.values[name])
        return row, f"{choice} {rounded(study.display, now if np.isfinite(now) else 1, study.kind(name))}"
    if holder == "objectives":
        return row, choice
    if holder == "tolerances":
        return f"{holder}.{choice}", FIRST_TOLERANCE.get(study.kind(choice), "5 %")
    if choice.rpartition(".")[0] == SOURCES:
        return choice, {"name": f"part {len(rows(draft.entries, SOURCES)) + 1}"}
    return choice, starter(draft, choice, offered(draft.entries)[choice])


def _chosen(draft: Draft, name: str, choice: str) -> tuple[str, Any]:
    holder, bracket, _ = name.partition(".(")
    key = offered(draft.entries).get(name)
    if bracket:
        return _added(draft, holder, choice)
    if key and choice in (NONE, OWN):
        return name, None if choice == NONE else starter(draft, name, key)
    return name, {"name": choice} if key and key.kind in CATALOGUES else choice


def _with_like_aim(before: Draft, after: Draft) -> Draft:
    """Once the power is given, the most heat is no aim: the best cooling is then the lowest temperature."""
    rows_of_heat = [row for row in rows(after.entries, "objectives") if after.entries[row] == "maximize heat_rate"]
    if not (rows_of_heat and before.study.headline == "heat_rate" != after.study.headline):
        return after
    return drafts.read({**after.entries, rows_of_heat[0]: f"minimize {after.study.headline}"}, after.point)


def _described(draft: Draft) -> dict[str, str]:
    """Each field in words. A row is found by its words, as its number may change."""
    found = {}
    for each in (each for section in form(draft) for each in section.fields if ".(" not in each.name):
        text = f"{each.label} {dict(each.options).get(each.value, each.value)} {each.unit}".strip()
        if each.value not in ("", NONE) or each.name.startswith(ROWS):
            found[text if each.name.startswith(ROWS) else each.name] = text
    return found


def _notes(before: Draft, after: Draft, chosen: str, reasons: Mapping[str, str]) -> Iterator[str]:
    """All that changed besides what was asked for."""
    was, now = _described(before), _described(after)
    for name, why in reasons.items():
        yield f"Now {now[name]}, because {re.split('[.:] ', why)[0]}."
    told = {
        *reasons,
        *(each.name for section in form(after) for each in section.fields if each.options and each.name == chosen),
    }
    if new := [
        text for name, text in now.items() if was.get(name) != text and name not in told and not name.startswith(FINE)
    ]:
        yield f"Check these starting values: {words.listed(new)}."
    if gone := [text for name, text in was.items() if name not in now and not within(name, chosen)]:
        yield f"Left out, as they no longer apply: {words.listed(gone)}."


def _restructured(draft: Draft, entries: Entries, chosen: str) -> Edited:
    if within(chosen, "objectives"):
        return Edited(drafts.read(entries, draft.point))
    after, reasons = mended(draft, entries, chosen)
    after = _with_like_aim(draft, after)
    renumbered = chosen.rpartition(".")[0] == SOURCES and len(entries) < len(draft.entries)
    if renumbered or chosen.startswith((*ROWS, "tolerances", "units")):  # which would read as changes, and are none
        return Edited(after)
    return Edited(after, list(_notes(draft, after, chosen, reasons)))


def edit(draft: Draft, action: str, name: str, value: object) -> Edited:
    """Raises StudyError, with the reader's own message."""
    shown = next((each for section in form(draft) for each in section.fields if each.name == name), None)
    match shown, action, value:
        case Field(control="number"), "set", str(text):
            return Edited(_set_number(draft, name, _with_unit(text, shown.unit)))
        case Field(control="text"), "set", str(text):
            return Edited(_set_text(draft, name, text))
        case Field(control="menu" | "adder"), "set", str(choice) if choice in dict(shown.options):
            if choice == shown.value:
                return Edited(draft)
            if name in draft.point:
                return Edited(drafts.fitting(Draft(draft.entries, draft.study, draft.point | {name: float(choice)})))
            if menu := next((each for each in menus(draft.entries) if each.name == name), None):
                return _restructured(draft, menu.chosen(draft.entries, choice), menu.holder)
            key, new = _chosen(draft, name, choice)
            return _restructured(draft, choose(draft, draft.entries, key, new), key)
        case Field(removable=True), "remove", _:
            return _restructured(draft, put(draft.entries, name, None), name)
        case Field(varies=False), "vary", True:
            return Edited(_vary(draft, shown))
        case Field(varies=True), "vary", False:
            return _restructured(draft, _fix(draft, name), name)
        case Field(control="number", varies=True), "range", dict(ends) if all(
            isinstance(v, str) for v in ends.values()
        ):
            return Edited(_set_range(draft, shown, ends))
    raise refusal("", f"{quoted(name)} cannot be changed in that way. Reload the page")
