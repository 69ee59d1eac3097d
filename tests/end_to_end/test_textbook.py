"""Textbook problems, from the study to its results."""

import pytest

from tests.helpers import PIPE, WALL, WALL_HEAT, changed, rate
from tests.model.studies import one_fin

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
