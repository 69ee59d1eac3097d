"""Studies that the tests of the model share."""

from tests.helpers import SINK, changed

L, T, W, R, K, H = 0.05, 0.001, 0.03, 0.012, 90.0, 35.0
PLATE = {"thickness": f"{T} m", "width": f"{W} m", "edges": "adiabatic"}
PIN = {"diameter": f"{T} m"}
STATED = changed(SINK, convection={"model": "constant", "h": 30}, load={"power": 40})
PART = changed(STATED, load__width="20 mm", load__length="15 mm")
ROW = [
    {"name": f"Q{n}", "power": 10, "width": "15 mm", "length": "15 mm", "y": f"{12.5 + 25 * n} mm"} for n in range(4)
]


def one_fin(shape, keys, tip):
    return {
        "base": {"shape": "tube", "diameter": f"{2 * R} m", "length": "1 cm"} if shape == "annular" else None,
        "fins": {"shape": shape, "length": f"{L} m", "tip": tip, **keys},
        "material": {"conductivity": K},
        "load": {"temperature": "400 K"},
        "ambient": {"temperature": "300 K"},
        "convection": {"model": "constant", "h": H},
    }
