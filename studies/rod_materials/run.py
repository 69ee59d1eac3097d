"""Temperature along a long rod of three metals, and the length that is enough."""

import numpy as np

import finopt
from studies.common import Page

page = Page(__file__)
rods, x = finopt.sweep(page.study("rod")), np.linspace(0, 0.25, 200)
with page.figure() as axes:
    for rod in rods.itertuples():
        (line,) = axes.plot(1000 * x, 25 + 75 * np.exp(-rod.fin_parameter * x), label=rod.material)
        axes.plot(
            1000 * rod.infinite_length,
            25 + 75 * np.exp(-rod.fin_parameter * rod.infinite_length),
            "o",
            color=line.get_color(),
        )
    axes.set(xlabel="distance from the root [mm]", ylabel="temperature [°C]")
    axes.legend(title="dots: 99 % of the heat")
page.table(
    "results",
    ["material", "m, 1/m", "q_f, W", "ε_f", "enough length, mm"],
    [
        [
            r.material,
            f"{r.fin_parameter:.1f}",
            f"{r.heat_rate:.2f}",
            f"{r.fin_effectiveness:.0f}",
            f"{1000 * r.infinite_length:.0f}",
        ]
        for r in rods.itertuples()
    ],
)
