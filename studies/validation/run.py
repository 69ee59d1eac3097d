"""Every model against its references: a table of errors for each kind of evidence, and a parity plot."""

import numpy as np

from studies.common import Page
from studies.validation import comparisons as c


def cfd(use: str) -> dict[str, c.Pairs]:
    return {
        "still air, vertical: heat": c.still_air("vertical", use),
        "still air, fins up: heat": c.still_air("fins_up", use),
        "ducted plates: heat": c.ducted("heat_rate", use),
        "ducted plates: pressure drop": c.ducted("pressure_drop", use),
    }


EVIDENCE = {
    "exact": {
        "six fin profiles: finite volumes": c.fin_profiles(),
        "rings: `ht`": c.rings(),
        "spreading: Fourier series": c.spreading(),
        "air, −50 to 400 °C: CoolProp": c.air_properties(),
    },
    "unfitted": cfd("test"),
    "fitted": cfd("fit"),
    "published": {
        "ducted plates, heat: Jouhara & Axcell's numerical results": c.jouhara_axcell(),
        "turbulent plates, heat: Gnielinski in `ht` (the same correlation)": c.turbulent_channels(),
        "vertical plates, heat: Bar-Cohen, Iyengar & Kraus": c.bar_cohen(),
        "fins up, h: Tari & Mehrtash": c.tari_mehrtash(),
        "rings in still air, h: VDI Heat Atlas": c.vdi_rings(),
        "pins, resistance: Khan, Culham & Yovanovich": c.khan_pins("thermal_resistance"),
        "pins, pressure drop: the same": c.khan_pins("pressure_drop"),
        "tube bank, heat: ESDU in `ht` (the same correlation)": c.tube_bank("h_ESDU_high_fin"),
        "tube bank, pressure drop: the same": c.tube_bank("dP_ESDU_high_fin"),
        "tube bank, heat: Briggs & Young in `ht`": c.tube_bank("h_Briggs_Young"),
    },
    "measured": {"vertical plates, best gap: Yazicioglu & Yüncü": c.measured_best_gap()},
}
PANELS = {"unfitted": "CFD not used in the fit", "fitted": "CFD used in the fit", "published": "Published models"}

page = Page(__file__)
with page.figure(3) as panels:
    for kind, groups in EVIDENCE.items():
        pairs = {name: np.array(list(group), float) for name, group in groups.items()}
        errors = {name: 100 * (each[:, 0] / each[:, 1] - 1) for name, each in pairs.items()}
        places = 2 if kind == "exact" else 1
        rows = [
            [
                name,
                len(e),
                f"{abs(e).mean():.{places}f}",
                *(f"{round(end, places) + 0:+.{places}f}" for end in (e.min(), e.max())),
            ]
            for name, e in errors.items()
        ]
        page.table(kind, ["model and reference", "cases", "mean error, %", "lowest, %", "highest, %"], rows)
        if kind in PANELS:
            axes, ends = panels[list(PANELS).index(kind)], np.array([0.02, 2e4])
            axes.fill_between(ends, 0.9 * ends, 1.1 * ends, color="#cfd8e1", label="± 10 %")
            for name, each in pairs.items():
                look = {"color": "#1c2733"} if kind == "published" else {"label": name}
                axes.loglog(each[:, 1], each[:, 0], "o", markersize=3, **look)
            axes.set(title=PANELS[kind], xlabel="reference [SI]", ylabel="finopt [SI]")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter("{x:g}")
            axes.legend(fontsize=8)
