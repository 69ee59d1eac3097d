"""A bare pipe, the textbook's rings, and the best rings of the same mass."""

import finopt
from studies.common import Page

page = Page(__file__)
book = finopt.optimize(page.study("pipe", "fins.length=15 mm", "fins.thickness=2 mm")).best
book |= {"fins.length": 0.015, "fins.thickness": 0.002}
same_mass = f"constraints=[mass <= {book['mass']} kg]"
designs = {
    "textbook": book,
    "best of that mass, 1 mm or thicker": finopt.optimize(
        page.study("pipe", same_mass, "fins.thickness.min=1 mm")
    ).best,
    "best of that mass": finopt.optimize(page.study("pipe", same_mass)).best,
}
bare, front = book["heat_rate"] / book["effectiveness"], finopt.optimize(page.study("pipe")).pareto
with page.figure() as axes:
    axes.plot(front.mass, front.heat_rate / 1000, ".", markersize=3, label="best rings")
    axes.plot(book["mass"], book["heat_rate"] / 1000, "s", label="textbook rings")
    axes.plot(0, bare / 1000, "o", label="bare pipe")
    axes.set(xlabel="mass of the fins [kg]", ylabel="heat_rate [kW]")
    axes.legend()
rows = [
    [
        name,
        d["fins.count"],
        f"{1000 * d['fins.length']:.1f}",
        f"{1000 * d['fins.thickness']:.2f}",
        f"{d['mass']:.2f}",
        f"{d['heat_rate']:.0f}",
    ]
    for name, d in designs.items()
]
page.table(
    "results",
    ["design", "rings", "length, mm", "thickness, mm", "kg", "q_t, W"],
    [["bare", 0, "", "", "", f"{bare:.0f}"], *rows],
)
