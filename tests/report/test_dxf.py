"""best.dxf, for every shape on every base."""

import json
from pathlib import Path

import ezdxf
import numpy as np
import pytest

from finopt.model.shapes import SHAPES
from tests.helpers import SINK, changed, on_tube

OUT = Path("out")


def result():
    return json.loads((OUT / "result.json").read_text())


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
