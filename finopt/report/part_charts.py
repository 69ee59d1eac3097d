"""Figures of the parts on a sink: the mounting face, the air along it, and temperature in time."""

import numpy as np

from finopt.explain.response import Network, network
from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.model.face import Face
from finopt.model.loads.powers import Power
from finopt.model.transient import Pulse
from finopt.physics import Array, warming
from finopt.report.figures import ACCENT, INK, MAIN, METAL, Picture, chart, legend, picture, shortened
from finopt.report.outlines import rectangle
from finopt.study.study import Study

MAP_POINTS = 61
MOST_NAMED = 8
OUTLINE = "#4fc3f7"


def _face_map(study: Study, rating: Rating, load: Power, rise: Array) -> Picture:
    base, display = rating.surface.base, study.display
    x, y = (display.convert(np.linspace(0, one(s.length), MAP_POINTS), "length") for s in (base.across, base.along))
    figure, axes = chart(
        display.heading("x, across the base", "length"), display.heading("y, along the base", "length"), 3.5
    )
    filled = axes.contourf(x, y, display.convert(one(rating.ambient) + rise, "temperature"), 12, cmap="inferno")
    figure.colorbar(filled, label=display.heading("mounting face", "temperature"))
    for path, source in zip(load.paths, load.sources, strict=True):
        middle_x, middle_y, width, length = (display.convert(one(value), "length") for value in source[1:])
        box = rectangle(middle_x - width / 2, middle_y - length / 2, width, length)
        axes.fill(*box.T, fill=False, edgecolor=OUTLINE, linestyle="--", linewidth=1)
        if (name := rating.design.get(f"{path}.name")) and len(load.paths) <= MOST_NAMED:
            axes.text(middle_x, middle_y, shortened(name, 8), ha="center", va="center", fontsize=8, color=MAIN)
    axes.set_aspect("equal" if 0.2 < x[-1] / y[-1] < 5 else "auto")
    axes.grid(False)
    when = " at the end of a pulse" if load.pulse else ""
    air = " The air runs along y." if rating.balance.cooling.stream() else ""
    return picture("base_map", f"The mounting face{when}, with the parts dashed. Interfaces come on top.{air}", figure)


def _along_flow(study: Study, rating: Rating, rise: Array, stream: warming.Stream) -> Picture:
    display, (_, shedding, _, base_rise, *_) = study.display, rating.balance
    mean = rise.mean(1)
    wall = (mean[1:] + mean[:-1]) / 2
    along = slice(None, None, -1 if one(stream.backwards) else 1)
    air = warming.air_along(wall[along] / wall.mean(), one(stream.effectiveness), one(stream.entry))
    outlet = one(stream.effectiveness * shedding.finned / (shedding.h * rating.surface.area) * base_rise)
    y = display.convert(np.linspace(0, one(rating.surface.base.along.length), MAP_POINTS), "length")
    figure, axes = chart(display.heading("y, along the flow", "length"), display.heading("temperature", "temperature"))
    hottest = rise[np.arange(MAP_POINTS), np.abs(rise).argmax(1)]
    for label, each, colour in (
        ("hottest", hottest, ACCENT),
        ("mean", mean, INK),
        ("air", air[along] / air[-1] * outlet, MAIN),
    ):
        axes.plot(y, display.convert(one(rating.ambient) + each, "temperature"), color=colour, label=label)
    legend(figure)
    return picture("along_the_flow", "The mounting face, and the air between the fins.", figure)


def _in_time(study: Study, rating: Rating, found: Network, pulse: Pulse) -> Picture:
    duration, period, display = one(pulse.duration), one(pulse.period), study.display
    cycle = period if np.isfinite(period) else duration + max(duration, 2 * one(rating.results["time_constant"]))
    steps = np.linspace(0, 1, 60) ** 3
    once = np.r_[duration * steps, duration + (cycle - duration) * (1 - 1e-9) * steps[1:]]
    starts = cycle * np.arange(3 if np.isfinite(period) else 1)
    rise = np.tile(found.pulsed(once, duration, period), len(starts))
    figure, axes = chart(display.heading("time", "time"), display.heading("temperature", "temperature"))
    for start in starts:
        axes.axvspan(start, start + duration, color=METAL, alpha=0.6, linewidth=0, label="_" * bool(start) + "power on")
    temperature = display.convert(one(rating.ambient) + rise, "temperature")
    axes.plot(np.add.outer(starts, once).ravel(), temperature, color=MAIN, label=f" {shortened(found.part)}")
    legend(figure)
    which = "Three pulses of the settled train" if np.isfinite(period) else "One pulse, from cold"
    instant = " Junction and interface act at once, which errs on the hot side." * (found.instant > 0)
    return picture("pulses", f"{which}.{instant}", figure)


def _step_response(study: Study, found: Network) -> Picture:
    times, display = np.geomspace(found.time_constants[0], 8 * found.time_constants[-1], 120), study.display
    figure, axes = chart(
        display.heading("time after switching on", "time"), display.heading("rise per watt", "resistance")
    )
    axes.semilogx(times, display.convert(found.step(times), "resistance"), color=MAIN)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_ylim(bottom=0)
    return picture("step_response", f"The step response of {found.part}; best.cir holds it for SPICE.", figure)


def pictures(study: Study, rating: Rating) -> list[Picture]:
    load, (cooling, shedding, *_), made = rating.load, rating.balance, []
    if not isinstance(load, Power):
        return []
    stream = cooling.stream() if rating.design.get("base.shape") == "plate" else None
    if load.spreads or stream:
        rise = Face(rating.surface, shedding, cooling).map(load.sources, MAP_POINTS, load.timing)
        if load.spreads:
            made.append(_face_map(study, rating, load, rise))
        if stream and one(stream.effectiveness) > 0 and one(load.power):
            made.append(_along_flow(study, rating, rise, stream))
    if load.pulse and (found := network(rating)):
        made += [_in_time(study, rating, found, load.pulse), _step_response(study, found)]
    return made
