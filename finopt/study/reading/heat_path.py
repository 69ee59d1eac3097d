"""The parts of a study that lie round the fins or take their place: a bought sink, a price, and a box."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from finopt.model import bought, enclosure
from finopt.model.allowance import ALLOWED
from finopt.model.convection.rated import Rated
from finopt.model.evaluator import rate
from finopt.study import keys
from finopt.study.catalogue import PLASTICS, find
from finopt.study.reading import sections
from finopt.study.reading.curves import read_rating_curve
from finopt.study.reading.document import Where
from finopt.study.reading.reader import Reader, read_choice
from finopt.study.reading.short_forms import as_range, is_a_word, last_unit, section_of
from finopt.study.study import Study
from finopt.study.text.characters import canonical
from finopt.study.text.quantities import find_unit, without_signs

_OF_A_SHAPE = ("base", "fins", "material", "finish", "process")
_NO_SINK = ("none", "no", "false")
_OF_THE_AIR = ("enclosure_temperature",)  # results that do not depend on which sink is chosen


def is_finned(entries: Mapping[str, Any]) -> bool:
    """Whether a study's top keys describe a sink by its shape, or set out to."""
    return "sink" not in entries and any(name in entries for name in ("base", "fins", "material"))


def without_a_shape(reader: Reader, entries: Mapping[str, Any]) -> dict[str, Any]:
    """The top keys of any other study, without those that it cannot use, which are refused."""
    for name in (name for name in _OF_A_SHAPE if name in entries):
        if "sink" in entries:
            reader.fault((name,), "conflicts with sink, which takes the place of base, fins and material. Keep one")
        else:
            reader.fault((name,), "is not used by a study with no base and no fins. Remove it, or add those")
    return {name: value for name, value in entries.items() if name not in _OF_A_SHAPE}


def read_air_speed(reader: Reader, raw: object) -> None:
    """`convection`, where the sink has no shape. Whether the air is still or forced is then a matter of its rating."""
    where, entries = ("convection",), sections.entries_of(reader, "convection", raw)
    if "model" in entries:
        with reader.at((*where, "model")):
            if read_choice(keys.MODEL.choices, entries.pop("model")) not in ("natural", "forced"):
                raise ValueError("a model of h needs a base or fins. Add those, or remove convection")
    for name in (name for name in entries if name != "velocity"):
        reader.fault(
            (*where, name),
            "needs a base or fins. A sink that is known by its rating takes only a velocity: that of the air which "
            "approaches it. Give that, or remove this",
        )
    reader.section(where, entries, Rated.keys)


def _read_sink(reader: Reader, where: Where, raw: object) -> None:
    if canonical(str(raw)) in _NO_SINK:
        reader.values[".".join(where)] = "none"
        if where[-1].isdigit():
            reader.values[".".join((*where, "name"))] = "none"
        return
    entries = reader.mapping(where, section_of("sink", raw), [key.name for key in bought.KEYS])
    given = reader.one_way(where, entries, bought.KEYS, "rating")
    plain = [key for key in bought.KEYS if key.typical or key.name == "name"]
    if given == "resistance":
        of_a_curve = [key.name for key in bought.KEYS if key not in plain and not key.way_to_give]
        reader.unused(where, entries, of_a_curve, "a sink given by one resistance. Remove it")
    elif given:
        reader.unused(where, entries, ["rise"], "a curve: it belongs to a resistance in still air. Remove it")
        read_rating_curve(reader, where, entries, given)
    reader.section(where, entries, plain)


def read_sinks(reader: Reader, where: Where, raw: object) -> None:
    """One, or a list to choose from. A list of bare resistances is one sink's, as a variable."""
    if isinstance(raw, list) and raw and all(isinstance(item, str) and not is_a_word(item) for item in raw):
        raw = {"resistance": raw}
    reader.alternatives(where, raw, _read_sink)


def read_price(reader: Reader, where: Where, raw: object) -> None:
    """Of a piece or per length, as its unit says."""
    unit = last_unit(as_range(without_signs(raw, "cost"), "cost", "price_per_length"))
    if unit and find_unit(unit, "price"):
        raise ValueError("is that of a piece, or per length. A price per mass goes under material, as its price")
    if not (unit and find_unit(unit, "price_per_length")):
        reader.value(where, replace(keys.PRICE, kind="cost"), raw)
    elif keys.PRICE_PER_LENGTH.name in reader.document.tree:
        raise ValueError("conflicts with price_per_length. Keep one")
    else:
        reader.value((keys.PRICE_PER_LENGTH.name,), keys.PRICE_PER_LENGTH, raw)


def read_enclosure(reader: Reader, raw: object) -> None:
    entries = sections.entries_of(reader, "enclosure", raw)
    reader.section(("enclosure",), entries, [enclosure.PLACE])
    if not (way := reader.values.get("enclosure.sink")):
        return
    if way == "inside" and "resistance" in entries:
        way = "resistance"
    material = entries.get("material")
    is_plastic = bool(find(PLASTICS, canonical(str(material.get("name") if isinstance(material, dict) else material))))
    if way == "inside" or (way == "wall" and is_plastic):
        entries.setdefault("finish", "plastic" if is_plastic else "bare")
    if way == "inside" and is_plastic and "thickness" not in entries:
        reader.fault(("enclosure", "thickness"), "is missing, and a plastic wall needs it. Add it, such as 3 mm")
    by = {"inside": "a box given by its sizes", "resistance": "a box given by its resistance"}
    sections.read_used(reader, "enclosure", entries, enclosure.KEYS[way], by.get(way, "a box whose wall is the base"))


def _bounds_the_sink(study: Study, name: str, case: Study) -> bool:
    """Whether a temperature is limited, in this case, on the side to which a poor sink would take it."""
    design = {**case.design(case.only_point), **study.temperature_limits(name)}
    return not np.isnan(rate(design).results.get(ALLOWED, np.nan)).all()


def with_allowance(reader: Reader, study: Study) -> Study:
    """The study with `allowed_resistance` among its results, if it has a power and a limit on a temperature.

    One whose sink is still to be chosen has no temperatures to give, so that is all that it has.
    """
    cases = [("", study), *study.cases]
    limited = [name for name, case in cases if study.temperature_limits(name) and "source_temperature" in case.common]
    if not limited:
        if study.sink_kind == "needed":
            reader.fault(
                ("fins",),
                "is missing. Add base, fins, material and convection; or a bought sink; or, to learn what K/W is "
                "needed, just a limit, as in constraints: [source_temperature <= 85 degC]",
            )
        elif ALLOWED in [each.name for each in study.objectives] + [each.name for each in study.constraints]:
            reader.fault(("constraints",), f"{ALLOWED} needs a limit on a temperature. Add one")
        return study
    if study.sink_kind == "needed" and not any(_bounds_the_sink(study, name, case) for name, case in cases):
        reader.fault(
            ("constraints",),
            "no limit here calls for a sink. A part that makes heat needs a highest temperature (<=), and one that "
            "draws heat out a lowest (>=). Turn the limit round",
        )

    def widened(own: Study, has_limit: bool) -> Study:
        def listed(names: tuple[str, ...]) -> tuple[str, ...]:
            kept = [name for name in names if own.sink_kind != "needed" or name in _OF_THE_AIR]
            return (*kept, ALLOWED) if has_limit or own.sink_kind == "needed" else tuple(kept)

        return replace(own, results=listed(own.results), common=listed(own.common))

    with_cases = tuple(case._replace(study=widened(case.study, case.name in limited)) for case in study.cases)
    return replace(widened(study, has_limit=True), cases=with_cases)
