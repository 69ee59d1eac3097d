"""Where one design strains the model, or makes little sense."""

import itertools
from collections.abc import Iterator

import numpy as np

from finopt.judge.table import Record
from finopt.model.bases import Plate
from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.model.loads.powers import Power
from finopt.study.study import Study

THIN_BASE = 4  # fin pitch over base thickness, beyond which the fins show through on the mounting face
CRAMPED = 2e-4  # m: no air or tool gets into a narrower gap


def _fin_warnings(study: Study, best: Record) -> Iterator[str]:
    if best["fin_effectiveness"] is not None and abs(best["fin_effectiveness"]) < 2:
        yield f"These fins are hardly worth having: their effectiveness is {best['fin_effectiveness']:.3g}, under 2."
    if best["biot"] > 0.1:
        yield (
            f"The fins are too thick for 1-D theory (Biot number {best['biot']:.2g}, over 0.1), "
            "so the heat rate reads high."
        )
    if best["gap"] is not None and best["gap"] < CRAMPED and best["fins.count"] > 1:
        yield (
            f"The gap is only {study.show('gap', best['gap'])}: the fins all but touch. "
            "Add a constraint such as gap >= 1 mm, or a process."
        )


def _overlap(load: Power) -> bool:
    return any(
        one(np.minimum((a.width + b.width) / 2 - abs(a.x - b.x), (a.length + b.length) / 2 - abs(a.y - b.y))) > 1e-9
        for a, b in itertools.combinations(load.sources, 2)
    )


def _between_fins(load: Power) -> bool:
    surface = load.surface
    if not (load.spreads and isinstance(surface.base, Plate) and one(surface.bodies)):
        return False
    pitch, narrowest = one(surface.arrangement.gap + surface.fin.size), min(one(each.width) for each in load.sources)
    return pitch > narrowest and pitch > THIN_BASE * one(surface.base.thickness)


def _heat_warnings(study: Study, best: Record, rating: Rating) -> Iterator[str]:
    hottest = max(best.get(name) or 0 for name in ("base_temperature", "tip_temperature", "source_temperature"))
    melts = [one(np.asarray(value)) for name, value in rating.design.items() if name.endswith("melting_point")]
    if hottest > min(melts, default=3700):  # no metal outlasts tungsten
        limit = (
            f"the metal's melting point, {study.display.show(min(melts), 'temperature')}"
            if melts
            else "any metal's melting point"
        )
        yield f"The design reaches {study.display.show(hottest, 'temperature')}, above {limit}. Check the load."
    if best["heat_rate"] == 0:
        yield "No heat flows: h is zero, or the base is at the ambient temperature."
    if isinstance(rating.load, Power):
        if _between_fins(rating.load):
            yield (
                "A part is narrower than the fins' pitch, on a thin base. The model spreads the fins evenly, so a part "
                "that sits between two can run several percent hotter than stated. Put it under a fin."
            )
        if rating.load.pulse and "junction_temperature" in best:
            yield "The junction resistance acts at once. For pulses under a second or so, that errs on the hot side."
        if _overlap(rating.load):
            yield "Some sources overlap, and their heat is added. Check each x and y: the default is the middle."
        varied = any(name.endswith(".power") and variable.size != 1 for name, variable in study.variables.items())
        if study.searches and study.objectives[0].name == "heat_rate" and not varied:
            yield "With the power given, every design has the same heat_rate. Minimize source_temperature instead."


def design_warnings(study: Study, best: Record, rating: Rating) -> Iterator[str]:
    if best["fins.count"]:
        yield from _fin_warnings(study, best)
    fin = rating.surface.fin
    if fin.tip == "infinite" and one(fin.length * rating.balance.shedding.fin.parameter) < 2.6:
        yield "fins.length is too short to count as infinite, so the heat rate reads high. Use tip: convective."
    yield from _heat_warnings(study, best, rating)
