"""What the models that predict h have in common."""

import numpy as np
import pytest

from tests.helpers import NATURAL, PIPE, SINK, changed, rate, refusal
from tests.model.convection.mounted import AIRS, DOWN, DUCT, FAN, OPEN, every_air, every_fin, heat, rating


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"base": PIPE["base"], "convection": NATURAL}, ["natural", "rectangular fins on a tube", "model: constant"]),
        (
            {"fins": {"shape": "custom", "count": 9, "length": "9 mm", "perimeter": "9 mm", "area": "4 mm2"}},
            ["forced", "custom"],
        ),
        ({"fins__tip": "infinite"}, ["fins.tip"]),
        ({"convection__duct": {"width": "90 mm", "height": "32 mm"}}, ["convection.duct.height", "base included"]),
        ({"load": {"power": 5, "width": "90 mm"}}, ["load.width", "overhangs"]),
        ({"load": {"power": 5, "width": "9 mm"}, "base__thickness": None}, ["base.thickness"]),
    ],
)
def test_what_has_no_sound_model_is_refused(changes, words):
    message = refusal(SINK, **changes)
    assert all(word in message for word in words), message


def varied(count=200):
    random = np.random.default_rng(5)
    sizes = {
        "base.width": (0.06, 0.3),
        "base.length": (0.06, 0.3),
        "fins.length": (0.003, 0.08),
        "base.thickness": (1e-4, 0.01),
    }
    return {name: np.exp(random.uniform(*np.log(ends), count)) for name, ends in sizes.items()}


@pytest.mark.parametrize("air", [*AIRS.values(), SINK["convection"], {"model": "constant", "h": 9}], ids=str)
@every_fin
def test_exposing_the_back_never_lowers_the_heat(fins, air):
    study = changed(SINK, fins=fins, convection=air)
    assert (heat(changed(study, base__back="exposed"), varied()) > heat(study, varied())).all()


@every_air
@every_fin
def test_very_short_fins_meet_the_bare_plate(fins, air):
    study = changed(SINK, convection=air)
    bare = rate(study, fins=None)
    assert rate(study, fins=fins | {"length": "1 um"})["heat_rate"] == pytest.approx(bare["heat_rate"], rel=0.01)
    assert (bare["fins.count"], bare["fin_efficiency"], bare["gain"]) == (0, None, pytest.approx(1))


@every_air
def test_closing_the_gap_leaves_a_block(air):
    study = changed(SINK, convection=air, finish={"emissivity": 0})
    found = heat(study, {"fins.count": np.arange(2, 54)})
    if air.get("orientation") == "sideways":  # level shelves do hardly better than a block, however thin and many
        thin = heat(changed(study, fins__thickness="0.05 mm"), {"fins.count": [10, 100, 1000]})
        assert (thin < 1.1 * found[-1]).all()
    else:
        assert found[-1] < 0.65 * found.max()


@pytest.mark.parametrize("air", [NATURAL, OPEN, SINK["convection"]], ids=str)
@pytest.mark.parametrize(
    "taper", [{"shape": "trapezoidal", "tip_thickness": "1 mm"}, {"profile": [[0, 1], [0.5, 0.75], [1, 0.5]]}], ids=str
)
def test_tapered_fins_count_by_their_mean_section(taper, air):
    tapered = rate(SINK, fins=SINK["fins"] | {"thickness": "2 mm"} | taper, convection=air)
    assert tapered["heat_rate"] == pytest.approx(rate(SINK, convection=air)["heat_rate"], rel=0.04)


@pytest.mark.parametrize("air", [*AIRS.values(), DUCT, DOWN, {"model": "forced", "fan": FAN}], ids=str)
@every_fin
def test_h_is_positive_and_continuous_as_the_rise_vanishes(fins, air):
    model = rating(SINK, fins=fins, convection=air).convection
    none, little = (model.solve(np.array([rise])) for rise in (0.0, 1e-30))
    assert none.h > 0
    assert none.h == pytest.approx(little.h, rel=1e-4)
    assert none.back_h(np.zeros(1)) > 0
