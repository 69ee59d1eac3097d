"""The report, the DXF file and best.yaml, for every config and every shape."""

import json
import os
import shutil
from pathlib import Path

import ezdxf
import numpy as np
import pytest

from finopt.explain.sensitivity import relaxations
from finopt.model.shapes import SHAPES
from finopt.pipeline import load, solve
from tests.helpers import CONFIGS, HEATSINK, NATURAL, SINK, WALL, WALL_HEAT, between, changed, on_tube, rate

OUT = Path("out")
NASTY = "<script>alert(1)</script> $\\frac{$ & co"


def result():
    return json.loads((OUT / "result.json").read_text())


@pytest.fixture
def opened():
    """Opens the report at the width of a phone; fails on a console error, a request or a sideways scroll."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium and not os.environ.get("FINOPT_NEEDS_TOOLS"):
        pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page, faults = browser.new_page(viewport={"width": 390, "height": 800}), []
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append("a script ran"), dialog.dismiss()))
        page.on("request", lambda request: request.url.endswith("report.html") or faults.append(request.url))

        def open_report():
            page.goto((OUT / "report.html").absolute().as_uri())
            assert page.evaluate("document.documentElement.scrollWidth") <= 390
            assert page.evaluate(CLASHING_LABELS) == []
            return page

        yield open_report
        browser.close()
    assert faults == []


CLASHING_LABELS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
  const edge = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
  const cut = box => box.left < edge.left - 2 || box.right > edge.right + 2 || box.top < edge.top - 2;
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3
                      && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
  return labels.filter(([, a], i) => cut(a) || labels.slice(0, i).some(([, b]) => meet(a, b))).map(([text]) => text);
})"""


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_every_config_in_a_browser(cli, opened, config):
    cli("run", config, "--out", OUT)
    assert (OUT / "report.html").stat().st_size < 2e6
    assert opened().locator("h2").first.inner_text() == "Verdict"


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_best_yaml_gives_the_same_numbers(cli, config):
    text = cli("run", config, "--out", OUT).stdout
    assert max(map(len, text.splitlines())) <= 80
    best, again = result()["best"], rate(OUT / "best.yaml")
    assert (best["feasible"], best["in_range"]) == (True, True)
    for name, value in again.items():
        assert best[name] == (value if isinstance(value, str | None) else pytest.approx(value, rel=1e-9))


def test_pointing_at_a_design_shows_it(cli, opened):
    cli("run", HEATSINK, "--out", OUT)
    page = opened()
    sections = ["Verdict", "Drawing", "The trade-off", "Why this design", "Where the temperature goes", "The working"]
    assert page.locator("h2").all_inner_texts() == sections
    star = page.locator("#pareto use[style*='c8481a']").first
    star.scroll_into_view_if_needed()
    box = star.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2 + 2, box["y"] + box["height"] / 2 - 1)
    assert "heat 44.4 W; mass 15.13 g; fin count 14" in page.locator("#pointed").inner_text()


def test_names_stay_text(cli, opened):
    metals = [{"name": NASTY, "conductivity": 400, "density": 9000}, "aluminum"]
    cli("run", changed(WALL, name=NASTY, material=metals, fins__count=between(1, 9)), "--out", OUT)
    assert opened().locator("h1").inner_text() == NASTY


@pytest.mark.parametrize(
    ("changes", "figure"),
    [
        ({}, "heat_rate_by_fins_count"),
        (
            {"fins__shape": ["rectangular", "pin"], "fins__diameter": "2 mm", "fins__layout": ["inline", "staggered"]},
            "heat_rate_by_fins_shape",
        ),
        ({"material": ["copper", "brass"]}, "sweep_curves"),
        ({"fins__length": between("5 mm", "50 mm", points=3000)}, "sweep_map"),
        (
            {"fins__length": between("5 mm", "50 mm", points=900), "material": ["copper", "brass"]},
            "heat_rate_by_material",
        ),
    ],
)
def test_sweep_reports(cli, opened, changes, figure):
    cli("sweep", changed(WALL, fins__count=between(0, 10), **changes), "--out", OUT)
    assert (OUT / "report.html").stat().st_size < 4e5
    assert (OUT / "figures" / f"{figure}.svg").exists()
    assert opened().locator(f"#{figure}").count() == 1


def areas(layer):
    """Of the closed outlines on a layer, in m²."""
    drawing = ezdxf.readfile(OUT / "best.dxf")
    assert drawing.units == ezdxf.units.MM
    found = []
    for entity in drawing.modelspace().query(f"*[layer=='{layer}']"):
        if entity.dxftype() == "CIRCLE":
            found.append(np.pi * entity.dxf.radius**2)
        else:
            assert entity.closed
            found.append(ezdxf.math.area(entity.vertices()))
    return np.array(found) / 1e6


@pytest.mark.parametrize("base", ["tube", "plate", "none"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_outline_has_the_evaluators_area(cli, shape, base):
    study = changed(on_tube(shape), base__inner_diameter=None)
    if base not in SHAPES[shape].bases:
        assert "tube" in cli("run", changed(study, base=SINK["base"]), status=2).stderr
        return
    pins = SHAPES[shape].form == "pin"
    if base == "plate":
        study["base"] = {"width": "80 mm", "length": "1 m", "thickness": "0 mm" if pins else "4 mm"}
    elif base == "none":
        study = changed(study, base=None, fins__count=None, **({} if pins else {"fins__width": "1 m"}))
    cli("run", study, "--out", OUT)
    assert "fin height" in (OUT / "figures/drawing_section.svg").read_text("utf-8")
    area = areas("FINS").sum() + areas("PROFILE").sum() - (areas("BASE").sum() if shape == "annular" else 0)
    depth = {"conical_pin": 0.01 / 3, "parabolic_pin": 0.01 / 5, "annular": 0.02, "segmented": 0.02}
    assert area * depth.get(shape, 0.01 if pins else 1) == pytest.approx(result()["best"]["metal_volume"], rel=1e-4)


def test_the_band_of_a_uniform_tolerance(cli):
    """Heat is proportional to θ, so ± 7.5 K of 75 K gives a band of ± 9 %."""
    tolerances = {"load.temperature": "± 7.5 °C", "material.conductivity": "1 %"}
    cli("run", changed(WALL, tolerances=tolerances, constraints=[f"heat_rate >= {0.95 * WALL_HEAT}"]), "--out", OUT)
    found = result()["uncertainty"]
    assert list(found["bands"]["heat_rate"].values()) == pytest.approx(WALL_HEAT * np.array([0.91, 1, 1.09]), rel=1e-3)
    assert found["constraints"][0]["probability"] == pytest.approx(0.75, abs=0.005)
    assert found["most_important"] == "load.temperature"


def test_a_made_part_keeps_its_count_under_tolerances(cli):
    """Seven fins fit exactly, so thicker ones would be six if the count were worked out again."""
    study = changed(WALL, fins__count=None, fins__gap="1 mm", tolerances={"fins.thickness": "1 %"})
    found = json.loads(cli("run", study | {"constraints": ["fins.count >= 7"]}, "--json").stdout)
    assert found["uncertainty"]["constraints"][0]["probability"] == 1


def test_air_models_bring_their_own_band(cli):
    found = json.loads(cli("run", changed(SINK, convection=NATURAL), "--json").stdout)
    band = found["uncertainty"]["bands"]["heat_rate"]
    assert band["p5"] < 0.95 * found["best"]["heat_rate"] < 1.05 * found["best"]["heat_rate"] < band["p95"]
    assert json.loads(cli("run", WALL, "--json").stdout)["uncertainty"] is None


def test_a_relaxation_equals_a_fresh_search():
    found = {each.limit: each.value for each in relaxations(solve(load(HEATSINK)))}
    longer = solve(load(HEATSINK, ["fins.length.max=44 mm"])).best["heat_rate"]
    assert found["fins.length max 40 mm"] == pytest.approx(longer)
