"""From watts to a stock part, to a measured sample, to an order."""

import finopt
from studies.common import Page

HOT_DAY = "cases=[{name: hot day, ambient.temperature: 45 degC}]"
SAMPLE = "measured=[{stock: X-100, base.length: 50 mm, source_temperature: 73 degC}]"  # a made-up reading
STEPS = {
    "watts and a limit": (),
    "and a hot day": (HOT_DAY,),
    "at 95 % confidence": (HOT_DAY, "confidence=95 %"),
    "and a measured sample": (HOT_DAY, "confidence=95 %", SAMPLE),
}

page = Page(__file__)
results = {step: finopt.optimize(page.study("regulator", *changes)) for step, changes in STEPS.items()}
rows = [
    [
        step,
        best["stock"],
        f"{1000 * best['base.length']:.0f}",
        f"{1000 * best['mass']:.0f}",
        f"{best['junction_temperature'] - 273.15:.0f}",
    ]
    for step, best in ((step, result.best) for step, result in results.items())
]
page.table("steps", ["asked for", "part", "cut, mm", "mass, g", "junction at 25 °C, °C"], rows)

parts = results["and a measured sample"].stock
with page.figure() as axes:
    axes.barh(parts.stock, 1000 * parts.mass, color=["#98a2ad" if why else "#1f66a8" for why in parts.blocked_by])
    axes.invert_yaxis()
    axes.set(xlabel="mass at the shortest cut that holds [g]", title="Grey: no cut holds")
