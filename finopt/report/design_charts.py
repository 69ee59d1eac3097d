"""Figures of one design: where the temperature goes, and how sure the numbers are."""

import numpy as np

from finopt.explain.uncertainty import Uncertainty
from finopt.model.convection.forced import MovingAir
from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.report import part_charts, words
from finopt.report.figures import ACCENT, INK, MAIN, METAL, Picture, chart, legend, picture, shortened
from finopt.study.study import Study


def _chain(study: Study, rating: Rating) -> Picture:
    drops, display = {name: abs(drop) for name, drop in rating.drops().items()}, study.display
    drops = {name: drop for name, drop in drops.items() if drop > 1e-4 * max(drops.values())}
    heat, sizes = (abs(one(rating.results["heat_rate"])), display.convert(np.array(list(drops.values())), "difference"))
    figure, axes = chart(display.heading("temperature drop", "difference"), "", 1.1 + 0.42 * len(drops))
    axes.barh(list(drops), sizes, left=np.cumsum(sizes) - sizes, color=MAIN, height=0.55)
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    amounts = [
        f"{display.show(float(f'{drop:.3g}'), 'difference')}\n{display.show(float(f'{drop / heat:.3g}'), 'resistance')}"
        for drop in drops.values()
    ]
    right = axes.secondary_yaxis("right")
    right.set_yticks(range(len(drops)), amounts, fontsize=8.5)
    right.tick_params(length=0)
    right.spines["right"].set_visible(False)
    return picture(
        "resistances", "From the source to the air. Each resistance is its drop over the whole heat rate.", figure
    )


def _profile(study: Study, rating: Rating) -> Picture:
    fin, parameter = rating.surface.fin, rating.balance.shedding.fin.parameter
    reach = fin.length if fin.has_length else 4 / parameter
    x, display = np.linspace(0, one(reach), 120), study.display
    figure, axes = chart(
        display.heading("distance from the root", "length"), display.heading("temperature", "temperature")
    )
    axes.plot(
        display.convert(x, "length"),
        display.convert(rating.temperature_along(x), "temperature"),
        color=MAIN,
        label="fin",
    )
    axes.axhline(display.convert(one(rating.ambient), "temperature"), color=INK, linestyle=":", label="ambient")
    legend(figure)
    return picture("fin_temperature", "Temperature along one fin.", figure)


def _fan(study: Study, air: MovingAir) -> Picture:
    display, fan = study.display, air.model.fan
    assert fan
    flow = np.linspace(0, one(fan.free_flow), 200)
    curve = air.model.route.system(one(air.flow.through) * np.linspace(0.01, 2.5, 100), air.film)
    system = air.model.at_inlet(curve.total, air.film)
    drop = fan.needed(system, curve.drop)
    figure, axes = chart(words.heading(study, "flow_rate"), display.heading("static pressure", "pressure"))
    pressure = display.convert(fan.pressure(flow), "pressure")
    axes.axvspan(0, display.convert(fan.stall_flow, "flow"), color=METAL, alpha=0.5, linewidth=0, label="stall")
    axes.plot(display.convert(flow, "flow"), pressure, color=MAIN, label="fan")
    axes.plot(
        display.convert(system, "flow"),
        display.convert(drop, "pressure"),
        "--",
        color=INK,
        label="sink" if fan.resistance is None else "system",
    )
    axes.plot(
        display.convert(one(air.inlet_flow), "flow"),
        display.convert(one(fan.needed(air.inlet_flow, air.flow.drop)), "pressure"),
        "o",
        color=ACCENT,
        label="working point",
    )
    axes.set(xlim=(0, display.convert(float(flow[-1]), "flow") * 1.03), ylim=(0, pressure[0] * 1.1))
    legend(figure, 4)
    return picture("fan", "The fan, at the density of the inlet air, against the sink.", figure)


def temperature_path(study: Study, rating: Rating) -> list[Picture]:
    pictures = []
    if abs(one(rating.results["heat_rate"])) > 1e-60 and one(rating.balance.rise):
        pictures.append(_chain(study, rating))
        if one(rating.surface.bodies):
            pictures.append(_profile(study, rating))
    pictures += part_charts.pictures(study, rating)
    if isinstance(air := rating.balance.cooling, MovingAir) and air.model.fan:
        pictures.append(_fan(study, air))
    return pictures


def scatter(study: Study, found: Uncertainty) -> list[Picture]:
    if not any(found.shares.values()):
        return []
    display, kind = study.display, study.kind(found.headline)
    figure, axes = chart(words.heading(study, found.headline), "share of samples [%]")
    low, _, high = (display.convert(value, kind) for value in found.bands[found.headline])
    axes.axvspan(low, high, color=METAL, alpha=0.5, linewidth=0, label="5 to 95 %")
    weights = np.full(len(found.samples), 100 / len(found.samples))
    axes.hist(display.convert(found.samples, kind), 30, weights=weights, color=MAIN, histtype="stepfilled")
    for constraint in found.chances:
        if constraint.name == found.headline and found.samples.min() < constraint.limit < found.samples.max():
            axes.axvline(
                display.convert(constraint.limit, kind),
                color=ACCENT,
                label=shortened(words.limit(study, constraint), 36),
            )
    legend(figure, 2)
    return [picture("uncertainty", f"The {words.label(study, found.headline)}, over the samples.", figure)]
