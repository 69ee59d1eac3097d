"""One wall in still air and behind a small fan, bare and anodised."""

import finopt
from studies.common import Page

COOLING = {"still air": "{model: natural}", "fan": "{model: forced, fan: {max_flow: 25 m3/h, max_pressure: 30 Pa}}"}

page, rows = Page(__file__), []
with page.figure() as axes:
    for cooling, convection in COOLING.items():
        for finish in ("bare", "anodized"):
            study = page.study("wall", f"convection={convection}", f"finish={finish}")
            designs, best = finopt.sweep(study).query("feasible"), finopt.optimize(study).best
            axes.plot(designs["fins.count"], designs.source_temperature - 273.15, label=f"{cooling}, {finish}")
            gap, celsius = 1000 * best["gap"], best["source_temperature"] - 273.15
            rows.append(
                [cooling, finish, best["fins.count"], f"{gap:.1f}", f"{celsius:.1f}", f"{best['radiation_share']:.0%}"]
            )
    axes.set(xlabel="fins.count", ylabel="source_temperature [°C]")
    axes.figure.legend(loc="outside upper center", ncols=2)
page.table("results", ["cooling", "finish", "best N", "gap, mm", "source, °C", "radiated"], rows)
