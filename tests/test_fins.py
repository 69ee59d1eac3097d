"""Each closed form against an independent solution of the fin equation, and against textbook problems."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, special

import finopt
from finopt.physics import fins
from finopt.physics.bessel import bessel
from studies.validation.solutions import fin_equation
from tests.helpers import PIPE, WALL, WALL_HEAT, changed, rate, refusal

L, T, W, R, K, H = 0.05, 0.001, 0.03, 0.012, 90.0, 35.0
PLATE = {"thickness": f"{T} m", "width": f"{W} m", "edges": "adiabatic"}
PIN = {"diameter": f"{T} m"}


def plate(thickness):
    return lambda x: W * thickness(x / L), lambda x: 2 * W + 0 * x


def pin(diameter):
    return lambda x: np.pi / 4 * diameter(x / L) ** 2, lambda x: np.pi * diameter(x / L)


BLUNT = {  # keys, section, perimeter
    "rectangular": ({**PLATE, "edges": "convective"}, lambda x: W * T + 0 * x, lambda x: 2 * (W + T) + 0 * x),
    "trapezoidal": ({**PLATE, "tip_thickness": f"{0.4 * T} m"}, *plate(lambda s: T * (1 - 0.6 * s))),
    "pin": (PIN, *pin(lambda s: T + 0 * s)),
    "square_pin": (PIN, lambda x: T * T + 0 * x, lambda x: 4 * T + 0 * x),
    "custom": ({"perimeter": "20 mm", "area": "9 mm2"}, lambda x: 9e-6 + 0 * x, lambda x: 0.02 + 0 * x),
    "annular": ({"thickness": f"{T} m", "count": 1}, lambda x: 2 * np.pi * (R + x) * T, lambda x: 4 * np.pi * (R + x)),
}
POINTED = {
    "triangular": (PLATE, *plate(lambda s: T * (1 - s))),
    "parabolic": (PLATE, *plate(lambda s: T * (1 - s) ** 2)),
    "conical_pin": (PIN, *pin(lambda s: T * (1 - s))),
    "parabolic_pin": (PIN, *pin(lambda s: T * (1 - s) ** 2)),
}


def one_fin(shape, keys, tip):
    return {
        "base": {"shape": "tube", "diameter": f"{2 * R} m", "length": "1 cm"} if shape == "annular" else None,
        "fins": {"shape": shape, "length": f"{L} m", "tip": tip, **keys},
        "material": {"conductivity": K},
        "load": {"temperature": "400 K"},
        "ambient": {"temperature": "300 K"},
        "convection": {"model": "constant", "h": H},
    }


def assert_matches(study, heat, profile):
    """Within 2e-4, which covers the slope of a tapered face."""
    rating, x = finopt.load(study).rating({}), np.linspace(0.01, 0.95, 12) * L
    assert rate(study)["fin_heat_rate"] == pytest.approx(100 * heat, rel=2e-4)
    assert rating.temperature_along(x) == pytest.approx(300 + 100 * profile(x), abs=0.02)


@pytest.mark.parametrize("tip", ["convective", "adiabatic", "corrected", "held"])
@pytest.mark.parametrize("shape", BLUNT)
def test_blunt_fins(shape, tip):
    keys, section, perimeter = BLUNT[shape]
    ends = {"convective": {"tip_loss": H * section(np.array(L))}, "adiabatic": {}, "held": {"tip": 0.7}}
    heat, profile = fin_equation(section, perimeter, L, K, H, **ends.get(tip, ends["convective"]))
    study = one_fin(shape, keys, {"temperature": "370 K"} if tip == "held" else tip)
    if tip == "corrected":  # an approximation to the convective tip
        assert rate(study)["fin_heat_rate"] == pytest.approx(100 * heat, rel=2e-3)
    else:
        assert_matches(study, heat, profile)
    assert rate(study)["tip_temperature"] == pytest.approx(300 + 100 * profile(L), abs=0.15)


@pytest.mark.parametrize("shape", [shape for shape in BLUNT if shape != "trapezoidal"])
def test_endless_fins(shape):
    keys, section, perimeter = BLUNT[shape]
    study = one_fin(shape, keys, "infinite")
    assert_matches(study, *fin_equation(section, perimeter, 8 * L, K, H))
    assert rate(study)["fin_efficiency"] is None


@pytest.mark.parametrize("shape", POINTED)
def test_pointed_fins(shape):
    keys, section, perimeter = POINTED[shape]
    assert_matches(one_fin(shape, keys, "convective"), *fin_equation(section, perimeter, L, K, H))
    volume = integrate.quad(lambda x: section(np.array(x)), 0, L)[0]
    assert rate(one_fin(shape, keys, "adiabatic"))["metal_volume"] == pytest.approx(volume)
    assert "fins.tip" in refusal(one_fin(shape, keys, "infinite"))


@pytest.mark.parametrize("slope", [1e-7, 1e-3, 0.019, 0.021, 0.5, 3])
def test_parabolic_areas_by_quadrature(slope):
    arc = integrate.quad(lambda y: np.hypot(1, slope * y), 0, 1)[0]
    surface = integrate.quad(lambda y: y * y * np.hypot(1, slope * y), 0, 1)[0]
    assert fins.parabolic_arc(np.array(slope)) == pytest.approx(arc, rel=1e-10)
    assert fins.parabolic_pin_area(np.array(slope)) == pytest.approx(surface, rel=1e-10)


@pytest.mark.parametrize("ml", [1e-12, 1e-5, 0.019, 0.021, 1, 30, 1e4])
def test_efficiencies_at_extremes(ml):
    i, k, x = mpmath.besseli, mpmath.besselk, mpmath.mpf(ml)
    ring = (i(1, 2 * x) * k(1, x) - k(1, 2 * x) * i(1, x)) / (i(0, x) * k(1, 2 * x) + i(1, 2 * x) * k(0, x))
    ml = np.array(ml, float)
    assert fins.triangular_efficiency(ml) == pytest.approx(float(i(1, 2 * x) / (x * i(0, 2 * x))), rel=1e-9)
    assert fins.conical_efficiency(ml) == pytest.approx(float(2 * i(2, 2 * x) / (x * i(1, 2 * x))), rel=1e-9)
    assert fins.bessel_response(ml, ml, np.array(1.0)).conductance == pytest.approx(float(ring), rel=1e-9, abs=0)


def test_bessel_series_against_scipy():
    z = np.geomspace(1e-8, 1e3, 400)
    for ours, theirs in zip(bessel(z), (special.i0e, special.i1e, special.k0e, special.k1e), strict=True):
        np.testing.assert_allclose(ours, theirs(z), rtol=1e-12)


@pytest.mark.parametrize(("tip", "shape"), [("0 mm", "triangular"), (f"{T} m", "rectangular")])
def test_trapezoid_reaches_its_limits(tip, shape):
    keys = {**PLATE, "edges": "convective"}
    trapezoid = rate(one_fin("trapezoidal", {**keys, "tip_thickness": tip}, "convective"))
    for name in ("heat_rate", "area", "tip_temperature"):
        assert trapezoid[name] == pytest.approx(rate(one_fin(shape, keys, "convective"))[name], rel=1e-6)


SERRATED = changed(
    PIPE,
    base={"shape": "tube", "diameter": "51 mm", "length": "1 m", "inner_diameter": "45 mm"},
    fins={"shape": "segmented", "pitch": "5 mm", "length": "17 mm", "width": "4 mm", "thickness": "1 mm"}
    | {"tip": "corrected", "edges": "adiabatic"},
    material={"conductivity": 64},
    load__temperature="120 C",
    ambient__temperature="20 C",
    convection__h=12,
)
BLADE = changed(
    one_fin("custom", {"perimeter": "110 mm", "area": "6 cm2"}, "adiabatic"),
    material__conductivity=20,
    load__temperature="300 C",
    ambient__temperature="1200 C",
    convection__h=250,
)
PIN_BLOCK = changed(
    WALL,
    base={"width": "90 mm", "length": "90 mm"},
    fins={"shape": "pin", "count": 225, "diameter": "2 mm", "length": "25 mm", "tip": "corrected"},
    material={"conductivity": 204},
    load__temperature="70 C",
    convection={"model": "constant", "h": 13.2},
)


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        (WALL, {"heat_rate": WALL_HEAT, "overall_efficiency": 0.987064, "effectiveness": 5.60653, "gap": 0.0016}),
        (changed(WALL, fins__count=0), {"heat_rate": 1.5, "effectiveness": 1, "overall_efficiency": 1, "mass": 0}),
        (changed(WALL, fins__contact_resistance=2e-4), {"heat_rate": 7.72989, "overall_efficiency": 0.907264}),
        (changed(WALL, load={"power": WALL_HEAT}), {"base_temperature": 368.15}),
        (changed(WALL, convection={"model": "table", "points": [[10, 0], [0, 50]]}), {"heat_rate": WALL_HEAT}),
        (changed(WALL, convection={"model": "expression", "h": "50*(1-N/N_max)"}), {"effectiveness": 5.60653}),
        (changed(WALL, fins__count=None, fins__gap="1.5 mm"), {"fins.count": 6}),
        (changed(WALL, material={"name": "aluminum", "price": "3 EUR/kg"}), {"cost": 3 * 2702 * 4.8e-6}),
        (SERRATED, {"heat_rate": 1448.67, "fin_efficiency": 0.963399, "fins.count": 200}),
        (changed(SERRATED, load={"fluid_temperature": "90 C", "h": 2000}), {"heat_rate": 960.527}),
        (BLADE, {"heat_rate": -508.462, "tip_temperature": 1310.163}),
        (PIN_BLOCK, {"heat_rate": 28.0267, "fins.columns": 15, "gap": 0.06 / 14}),
    ],
)
def test_textbook_problems(study, expected):
    best = rate(study)
    assert {name: best[name] for name in expected} == pytest.approx(expected, rel=2e-5)


def test_no_convection_gives_no_heat_and_no_resistance():
    best = rate(WALL, convection__n_max=6)
    assert (best["heat_rate"], best["thermal_resistance"], best["fin_efficiency"]) == (0, None, pytest.approx(1))
