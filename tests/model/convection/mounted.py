"""Sinks in each kind of air, and ways to look inside their ratings."""

import numpy as np
import pytest

import finopt
from finopt.judge.assessment import rate_point
from tests.helpers import NATURAL, PINS, SINK, changed

ORIENTATIONS = ["vertical", "fins_up", "fins_down", "sideways"]
FINS = {"plates": SINK["fins"], "round pins": PINS, "square pins": PINS | {"shape": "square_pin"}}
OPEN = {"model": "forced", "velocity": 2, "duct": "open"}
FAN = {"max_flow": "30 m3/h", "max_pressure": 60}
AIRS = {name: NATURAL | {"orientation": name} for name in ORIENTATIONS} | {"open": OPEN}
every_fin = pytest.mark.parametrize("fins", FINS.values(), ids=FINS)
every_air = pytest.mark.parametrize("air", AIRS.values(), ids=AIRS)
DUCT = OPEN | {"duct": {"width": "120 mm", "height": "50 mm"}}
DOWN = SINK["convection"] | {"direction": "down"}
BANK = SINK["convection"] | {"transverse_pitch": "60 mm", "rows": 3}
ISOTHERMAL = {"material": {"conductivity": 1e9}, "finish": {"emissivity": 0}}


def heat(study, values):
    return finopt.evaluate(finopt.load(study), values).heat_rate.to_numpy()


def rating(study, **changes):
    return rate_point(finopt.load(changed(study, **changes)), {})


def error_bars(study, **changes):
    bars = rating(study, **changes).balance.cooling.uncertainty()
    return {name: np.asarray(bar).item() for name, bar in bars.items()}
