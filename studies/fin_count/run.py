"""The wall with 0 to 10 fins, for four shapes of h(N)."""

import finopt
from studies.common import Page

SHAPES = ["(1 - N/N_max)**2", "(1 - N/N_max)", "(1 - N/N_max)**0.5", "(1 - (N/N_max)**4)"]

page, rows = Page(__file__), []
with page.figure() as axes:
    for shape in SHAPES:
        study = page.study("wall", f"convection.h=50 * {shape}")
        designs, best = finopt.sweep(study), finopt.optimize(study).best
        axes.plot(designs["fins.count"], designs.heat_rate, "o-", markersize=4, label=shape)
        rows.append([f"`50 * {shape}`", best["fins.count"], f"{best['heat_rate']:.3f}", f"{best['effectiveness']:.2f}"])
    axes.set(xlabel="fins.count", ylabel="heat_rate [W]", ylim=(0, None))
    axes.figure.legend(title="h / h_max", loc="outside upper center", ncols=2)
page.table("results", ["h, W/m²K", "best N", "q_t, W", "effectiveness"], rows)
