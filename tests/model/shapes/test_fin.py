"""Each closed form against an independent solution of the fin equation."""

import numpy as np
import pytest
from scipy import integrate

import finopt
from finopt.judge.assessment import rate_point
from finopt.model import evaluator
from finopt.model.shapes import SHAPES
from finopt.model.shapes.uniform import UniformFin
from studies.validation.solutions import fin_equation
from tests.helpers import rate, refusal
from tests.model.studies import PIN, PLATE, H, K, L, R, T, W, one_fin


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


def assert_matches(study, heat, profile):
    """Within 2e-4, which covers the slope of a tapered face."""
    rating, x = rate_point(finopt.load(study), {}), np.linspace(0.01, 0.95, 12) * L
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


@pytest.mark.parametrize(("tip", "shape"), [("0 mm", "triangular"), (f"{T} m", "rectangular")])
def test_trapezoid_reaches_its_limits(tip, shape):
    keys = {**PLATE, "edges": "convective"}
    trapezoid = rate(one_fin("trapezoidal", {**keys, "tip_thickness": tip}, "convective"))
    for name in ("heat_rate", "area", "tip_temperature"):
        assert trapezoid[name] == pytest.approx(rate(one_fin(shape, keys, "convective"))[name], rel=1e-6)


@pytest.mark.parametrize("tip", ["convective", "adiabatic", "corrected"])
@pytest.mark.parametrize("shape", BLUNT | POINTED)
def test_at_no_h_a_fin_is_as_warm_as_its_root(shape, tip):
    study = one_fin(shape, (BLUNT | POINTED)[shape][0], tip)
    design = finopt.load(study).design({}) | {"convection.h": np.array([0, 1e-9])}
    results = evaluator.rate(design).results
    assert (results["heat_rate"][0], results["fin_efficiency"][0]) == (0, 1)
    assert evaluator.rate(design).temperature_along(np.array(0.9 * L)) == pytest.approx(400, abs=1e-5)
    assert results["fin_effectiveness"][0] == pytest.approx(results["fin_effectiveness"][1], rel=1e-3)
    assert np.isnan(results["thermal_resistance"]).tolist() == [True, False]


def test_at_no_h_a_held_fin_is_a_plain_conductor():
    design = finopt.load(one_fin("rectangular", PLATE, {"temperature": "370 K"})).design({})
    results = evaluator.rate(design | {"convection.h": np.float64(0)}).results
    assert results["heat_rate"] == pytest.approx(K * W * T / L * 30, rel=1e-12)
    assert np.isnan(results["fin_efficiency"])


def test_a_new_shape_is_one_class_and_one_line(monkeypatch):
    class Hexagon(UniformFin):
        name, form, size_key = "hexagon", "pin", "fins.diameter"

        def measure(self, design):
            self.set_section(6 * self.size, 1.5 * np.sqrt(3) * self.size**2)

    monkeypatch.setitem(SHAPES, Hexagon.name, Hexagon)
    design = finopt.load(one_fin("pin", PIN, "adiabatic")).design({}) | {"fins.shape": "hexagon"}
    heat, _ = fin_equation(lambda x: np.full_like(x, 1.5 * np.sqrt(3) * T**2), lambda x: 6 * T, L, K, H)
    assert evaluator.rate(design).results["heat_rate"] == pytest.approx(100 * heat, rel=1e-6)
