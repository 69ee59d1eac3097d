"""A fan that has stopped."""

import pytest

import finopt
from tests.helpers import NATURAL, PIPE, SINK, changed, rate
from tests.model.convection.mounted import AIRS, DUCT, FAN, ORIENTATIONS, every_fin

STOPPED = {"model": "forced", "fan": FAN | {"speed": 0, "size": "60 mm", "depth": "10 mm"}}


@pytest.mark.parametrize("orientation", [None, *ORIENTATIONS])
@every_fin
def test_it_leaves_still_air_the_same_way_up(fins, orientation):
    stopped = rate(SINK, fins=fins, convection=STOPPED | ({"orientation": orientation} if orientation else {}))
    assert stopped["heat_rate"] == rate(SINK, fins=fins, convection=AIRS[orientation or "fins_up"])["heat_rate"]
    assert (stopped["flow_rate"], stopped["pressure_drop"]) == (0, 0)


def test_on_a_bank_of_tubes():
    stopped = rate(PIPE, convection=STOPPED | {"transverse_pitch": "60 mm", "rows": 3})
    assert stopped["bank_heat_rate"] == pytest.approx(3 * rate(PIPE, convection=NATURAL)["heat_rate"])


def test_each_of_a_list_of_fans_still_takes_up_its_room():
    fans = [STOPPED["fan"] | {"name": "small"}, STOPPED["fan"] | {"name": "large", "size": "90 mm"}]
    rows = finopt.sweep(finopt.load(changed(SINK, convection=STOPPED | {"fan": fans})))
    assert rows.volume.tolist() == pytest.approx([0.08 * 0.06 * 0.11, 0.09 * 0.09 * 0.11])


@pytest.mark.parametrize(
    ("route", "obstacle"), [({}, "shroud"), ({"duct": DUCT["duct"]}, "duct"), ({"direction": "down"}, "tips")]
)
def test_what_hinders_the_air_is_said(cli, route, obstacle):
    said = " ".join(cli("run", changed(SINK, convection=STOPPED | route)).stdout.split())
    assert "The fan has stopped; still air with room all round; level, fins up" in said
    assert f"{obstacle} will hinder" in said
