"""Tabulated profiles against an independent solution of the general fin equation."""

import ezdxf
import numpy as np
import pytest

import finopt
from finopt.judge.assessment import rate_point
from studies.validation.solutions import fin_equation
from tests.helpers import PIPE, WALL, between, changed, rate, refusal
from tests.model.studies import PIN, PLATE, K, L, R, T, W, one_fin

WAVY = [[0, 1], [0.3, 0.5], [0.7, 0.6], [1, 0.2]]
PROFILES = {
    "wavy": WAVY,
    "pointed": [[0, 1], [0.2, 0.4], [1, 0]],
    "stepped": [[0, 1], [0.4, 1], [0.41, 0.2], [1, 0.2]],
    "bulging": [[0, 1], [0.5, 2.5], [1, 1]],
    "long table": [[s, 1 - 0.8 * s + 0.1 * np.sin(9 * s)] for s in np.linspace(0, 1, 500).tolist()],
}
SHAPES = {"rectangular": PLATE, "pin": PIN, "annular": {"thickness": f"{T} m", "count": 1}}


def exact(shape, points, h, tip):
    def size(x):
        return T * np.interp(x / L, *np.array(points, float).T)

    def section(x):
        return {"rectangular": W, "pin": np.pi / 4 * size(x), "annular": 2 * np.pi * (R + x)}[shape] * size(x)

    def surface(x):
        girth = {"rectangular": 2 * W, "pin": np.pi * size(x), "annular": 4 * np.pi * (R + x)}[shape]
        return girth * np.hypot(1, (size(x + 1e-8) - size(x - 1e-8)) / 4e-8)

    ends = {"adiabatic": {}, "convective": {"tip_loss": h * section(np.array(L))}, "held": {"tip": 0.7}}
    return fin_equation(section, surface, L, K, h, **ends[tip])


@pytest.mark.parametrize("h", [0.5, 35, 2000, 1e5])
@pytest.mark.parametrize("tip", ["adiabatic", "convective", "held"])
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("shape", SHAPES)
def test_heat_and_temperatures(shape, profile, tip, h):
    study = one_fin(
        shape, SHAPES[shape] | {"profile": PROFILES[profile]}, {"temperature": "370 K"} if tip == "held" else tip
    )
    study["convection"]["h"] = h
    if (profile, tip) == ("pointed", "held"):
        assert "ends in a point" in refusal(study)
        return
    heat, along = exact(shape, PROFILES[profile], h, tip)
    rating, x = rate_point(finopt.load(study), {}), np.linspace(0.01, 0.95, 12) * L
    assert rating.results["fin_heat_rate"] == pytest.approx(100 * heat, rel=1e-3)
    if h < 100:
        assert rating.temperature_along(x) == pytest.approx(300 + 100 * along(x), abs=0.1)


def test_a_straight_table_is_the_closed_form_in_a_search_too():
    study = changed(
        WALL,
        fins__count=between(1, 12),
        fins__length=between("5 mm", "60 mm"),
        fins__edges="adiabatic",
        constraints=["mass <= 9 g"],
    )
    table = rate(study, fins__profile=[[0, 1], [1, 0.5]])
    closed = rate(study, fins__shape="trapezoidal", fins__tip_thickness="1 mm")
    for name in ("fins.count", "fins.length", "heat_rate", "area", "tip_temperature"):
        assert table[name] == pytest.approx(closed[name], rel=1e-3)


def test_a_batch_equals_its_members():
    study = finopt.load(changed(PIPE, fins__profile=WAVY, fins__tip="corrected"))
    for name, values in {"fins.length": [0.01, 0.02], "convection.h": [5, 50], "base.diameter": [0.03, 0.05]}.items():
        both = finopt.evaluate(study, {name: values})
        for row, value in enumerate(values):
            alone = finopt.evaluate(study, {name: value}).select_dtypes(float)
            np.testing.assert_allclose(both[alone.columns].iloc[row], alone.iloc[0])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["0,1", "0.6,0.5", "0.4,0.6", "1,0.2"], "line 4 is out of order"),
        (["0,1", "0.5,-0.1", "1,0.2"], "line 3 has a negative"),
        (["0,1", "0.5,0", "1,0.2"], "line 3 has a zero"),
        (["0,1", "0.9,0.5"], "line 3 does not span"),
        (["0.1,1", "1,0.5"], "line 2 must start at the root"),
        (["0,1", "0.5,oops", "1,0.5"], "line 3"),
    ],
)
def test_a_bad_profile_is_refused_by_line(cli, tmp_path, rows, words):
    (tmp_path / "p.csv").write_text("\n".join(["length,thickness", *rows]))
    assert words in refusal(WALL, fins__profile={"file": "p.csv"})
    listed = changed(WALL, fins__profile=[row.split(",") for row in rows])
    assert f"fins.profile.{int(words[5]) - 2}" in cli("run", listed, status=2).stderr


def test_bulging_fins_must_not_touch():
    assert "touch" in refusal(WALL, fins__profile=PROFILES["bulging"])


@pytest.mark.parametrize(
    ("study", "layer", "count", "size"), [(WALL, "FINS", 6, 2 * 20), (PIPE, "SECTION", 1, 0.4 * 12)]
)
def test_the_outline_and_best_yaml_keep_the_profile(cli, tmp_path, study, layer, count, size):
    (tmp_path / "p.csv").write_text("\n".join(f"{a};{b}" for a, b in WAVY))
    cli("run", changed(study, fins__profile={"file": "p.csv"}), "--out", "out")
    outlines = ezdxf.readfile("out/best.dxf").modelspace().query(f"*[layer=='{layer}']")
    mean = 0.3 * 0.75 + 0.4 * 0.55 + 0.3 * 0.4
    assert [ezdxf.math.area(each.vertices()) for each in outlines] == pytest.approx([mean * size] * count)
    assert rate(tmp_path / "out/best.yaml") == rate(study, fins__profile=WAVY)
