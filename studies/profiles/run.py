"""The best fin of each profile for a given mass, against the classical optima."""

import finopt
from studies.common import Page

H, K, RISE, PROFILE_AREA, PIN_VOLUME = 60, 200, 100, 1e-4, 1e-6
# q = c (h² k A_p)^⅓ θ for a straight fin, and c (h⁴ k V³)^⅕ θ for a pin.
CLASSICAL = {
    "plate": ((H**2 * K * PROFILE_AREA) ** (1 / 3), {"rectangular": 1.2564, "triangular": 1.4210, "parabolic": 1.4422}),
    "pin": ((H**4 * K * PIN_VOLUME**3) ** (1 / 5), {"pin": 2.1003, "conical_pin": 2.3703, "parabolic_pin": 2.3846}),
}

page, rows = Page(__file__), []
with page.figure(2) as panels:
    for axes, (name, (scale, constants)) in zip(panels, CLASSICAL.items(), strict=True):
        for shape, constant in constants.items():
            result = finopt.optimize(page.study(name, f"fins.shape={shape}"))
            best, front = result.best, result.pareto
            axes.plot(1000 * front.mass, front.heat_rate, label=shape)
            sizes = [
                f"{1000 * best[key]:.2f}"
                for key in ("fins.length", "fins.thickness" if name == "plate" else "fins.diameter")
            ]
            rows.append(
                [
                    shape,
                    *sizes,
                    f"{best['heat_per_mass'] / 1000:.3f}",
                    f"{best['heat_rate'] / (constant * scale * RISE):.4f}",
                ]
            )
        axes.set(xlabel="mass [g]", ylabel="heat_rate [W]")
        axes.legend()
page.table("results", ["shape", "length, mm", "root, mm", "W/g", "over the classical optimum"], rows)
