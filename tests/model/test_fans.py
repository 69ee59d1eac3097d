"""Fans: their curves, their laws and the room that they take up."""

import numpy as np
import pytest
from scipy.optimize import brentq

from finopt.model.fans import FanCurve, FanSet
from tests.helpers import PIPE, SINK, changed, rate, solve
from tests.model.convection.mounted import FAN, rating


@pytest.mark.parametrize("count", [1, 3])
def test_the_working_point_is_on_both_curves(count):
    fan = {"max_flow": "0.02 m3/s", "max_pressure": 80, "count": count}
    study = changed(SINK, ambient__temperature="20 C")
    best = rate(study, convection={"model": "forced", "fan": fan})
    assert best["pressure_drop"] == pytest.approx(80 * (1 - best["flow_rate"] / (0.02 * count)))
    fixed = rate(study, convection={"model": "forced", "flow_rate": f"{best['flow_rate']} m3/s"})
    assert fixed["pressure_drop"] == pytest.approx(best["pressure_drop"])


def test_a_fan_in_thin_air_gives_less_pressure():
    fan = {"max_flow": "0.02 m3/s", "max_pressure": 80}
    best = rate(
        SINK, ambient={"temperature": "20 C", "pressure": "0.5 atm"}, convection={"model": "forced", "fan": fan}
    )
    assert best["pressure_drop"] == pytest.approx(40 * (1 - best["flow_rate"] / 0.02))


DIPPING = [[-0.1, 101], [10, 70], [9.8, 71], [20, 40], [24, 38], [28, 41], [32, 36], [50, 2], [49, 4]]


def test_an_untidy_curve_falls_from_shut_off_to_free_delivery():
    curve = FanCurve(np.array(DIPPING, float))
    assert (curve.flow[0], curve.pressure[-1]) == (0, 0)
    assert (np.diff(curve.flow) > 0).all()
    assert (np.diff(curve.pressure) <= 0).all()
    assert curve.stall_flow == pytest.approx(32, abs=1)  # where the plateau ends


@pytest.mark.parametrize(("count", "stalls"), [(6, False), (36, True)])
def test_stall_warning(count, stalls):
    fan = {"points": DIPPING, "flow_unit": "m3/h"}
    result = solve(SINK, fins__count=count, convection={"model": "forced", "fan": fan})
    assert any("stall" in warning for warning in result.warnings) == stalls


def test_the_fan_laws_and_other_losses():
    study = changed(SINK, ambient__temperature="20 C", convection={"model": "forced", "fan": FAN | {"speed": "50 %"}})
    best = rate(study, convection__losses={"flow": "10 m3/h", "pressure": 8})
    flow = 3600 * best["flow_rate"]
    assert best["pressure_drop"] + 8 * (flow / 10) ** 2 == pytest.approx(15 * (1 - flow / 15))


def test_a_fans_size():
    study = changed(SINK, convection={"model": "forced", "fan": FAN | {"size": "120 mm", "depth": "25 mm"}})
    result = solve(study)
    assert result.best["volume"] == pytest.approx(0.12 * 0.12 * 0.125)
    assert any("6 times as large" in warning for warning in result.warnings)
    assert not any("as large" in warning for warning in solve(study, convection__fan__size="40 mm").warnings)


def test_each_fan_of_a_batch_meets_its_system_where_bisection_does():
    dense = np.linspace(0, np.pi / 2, 400)
    curves = [FanCurve(np.array(DIPPING, float)), FanCurve(np.column_stack([dense, np.cos(dense)]))]
    resistances, which = np.r_[0, np.geomspace(1e-3, 1e5, 59)], np.arange(60) % 2

    def crossing(curve, resistance):
        flow, pressure = curve.flow / curve.flow[-1], curve.pressure / curve.pressure[0]
        return brentq(lambda q: np.interp(q, flow, pressure) - resistance * q * q, 0, 1, xtol=1e-14)

    exact = [crossing(curves[fan], resistance) for fan, resistance in zip(which, resistances, strict=True)]
    for copies in (1, 100):  # a large batch looks its segments up another way
        found = FanSet(curves, np.tile(which, copies)).delivery(np.tile(resistances, copies))
        assert found == pytest.approx(np.tile(exact, copies), rel=1e-10)


def test_the_curves_cross_at_the_working_point():
    rated = rating(SINK, convection={"model": "forced", "fan": FAN, "losses": {"flow": "10 m3/h", "pressure": 8}})
    curves = rated.balance.cooling.fan_curves()
    assert curves.working_flow == pytest.approx(rated.results["flow_rate"])
    for flow, pressure in ((curves.fan_flow, curves.fan_pressure), (curves.system_flow, curves.system_pressure)):
        assert np.interp(curves.working_flow, flow, pressure) == pytest.approx(curves.working_pressure, rel=1e-3)


@pytest.mark.parametrize(
    ("study", "air", "size", "count", "box"),
    [
        (SINK, {}, 30, 1, (80, 35, 110)),
        (SINK, {}, 50, 2, (100, 50, 110)),
        (SINK, {"direction": "down"}, 60, 1, (80, 100, 45)),
        (SINK, {"direction": "down"}, 120, 1, (120, 120, 45)),
        (SINK, {"direction": "down"}, 60, 2, (80, 120, 45)),
        (SINK, {"direction": "down"}, 45, 4, (90, 100, 45)),
        (PIPE, {"transverse_pitch": "60 mm"}, 80, 2, (1000, 80, 59.4)),
    ],
)
def test_the_envelope_is_the_box_round_sink_and_fans(study, air, size, count, box):
    fan = FAN | {"size": f"{size} mm", "depth": "10 mm", "count": count}
    assert rate(study, convection={"model": "forced", "fan": fan, **air})["volume"] == pytest.approx(np.prod(box) / 1e9)


def test_other_losses_thin_with_the_air_as_the_fan_does():
    air = {"model": "forced", "fan": FAN, "losses": {"flow": "10 m3/h", "pressure": 8}}
    best = rate(SINK, ambient={"temperature": "20 C", "pressure": "0.5 atm"}, convection=air)
    flow = 3600 * best["flow_rate"]
    assert best["pressure_drop"] + 4 * (flow / 10) ** 2 == pytest.approx(30 * (1 - flow / 30))
