"""What a study says of a sealed box, and the air inside one. `around/sealed.py` has the box with the sink inside it,
and `walls.py` the one of which the sink is a wall."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from finopt.model.declare import Design, Key
from finopt.model.surroundings import Surroundings
from finopt.physics import Array, box, radiation
from finopt.physics.natural import Buoyancy

SIDES = ("enclosure.width", "enclosure.length", "enclosure.height")
CONTENTS_AREA = 0.5  # of the boards and parts in a box, over that of its walls; a judgement
CONTENTS_EMISSIVITY = 0.9
USUAL_H = 8.0  # W/m²K on a wall, for a first guess

PLACE = Key(
    "sink",
    "choice",
    "inside the box; or one of its walls, with the fins outward",
    words="sink's place",
    default="inside",
    choices=("inside", "wall"),
    varies=False,
)
_WIDTH = Key("width", "length", "one level side of the box", words="box width", required=True, typical=(0.25, 0.5))
_LENGTH = Key("length", "length", "its other level side", words="box length", required=True, typical=(0.25, 0.5))
_HEIGHT = Key(
    "height",
    "length",
    "the upright side; with sink: wall, the depth behind the base",
    words="box height",
    required=True,
    typical=(0.12, 0.3),
)
_THICKNESS = Key("thickness", "length", "of the walls", words="wall thickness", typical=(0.001, 0.004))
_MATERIAL = Key(
    "material", "material", "of the walls; by default thin metal, or with sink: wall the base's", words="wall material"
)
_FINISH = Key("finish", "finish", "of the walls; by default bare, or with sink: wall the sink's", words="box finish")
_POWER = Key("power", "power", "all other heat made inside", words="other heat in the box", zero=True, typical=(2, 20))
_RESISTANCE = Key(
    "resistance",
    "resistance",
    "from the air inside to that outside, in place of the sizes",
    words="box resistance",
    required=True,
    zero=True,
    typical=(0.2, 1),
)
KEYS = {
    "inside": (_WIDTH, _LENGTH, _HEIGHT, _THICKNESS, _MATERIAL, _FINISH, _POWER),
    "resistance": (_RESISTANCE, _POWER),
    "wall": (_HEIGHT, replace(_THICKNESS, required=True), _MATERIAL, _FINISH, _POWER),
}
"""By the way in which the box is given."""


def other_power(design: Design) -> Array:
    return np.asarray(design.get("enclosure.power", 0.0))


def inside_h(outside: Surroundings, wall: Array, rise: Array, sides: Sequence[Array], emissivity: Array) -> Array:
    """From the air in a box to its walls, in W/m²K of their area.

    The contents are taken to be as warm as the air, and to radiate to the walls as one grey body inside another:

        h = h_still + h_black / (1 / (ε_c a) + 1 / ε − 1)

    Args:
        wall: The walls' temperature, K.
        rise: The air's, over that.
        sides: Width, length and height.
        emissivity: ε of the walls. ε_c is `CONTENTS_EMISSIVITY`, and a is `CONTENTS_AREA`.
    """
    convective = box.still_air_h(Buoyancy(outside.fluid_at(wall + rise / 2), rise), *sides)
    exchange = emissivity / (emissivity / (CONTENTS_EMISSIVITY * CONTENTS_AREA) + 1 - emissivity)
    return np.asarray(convective + exchange * radiation.black_coefficient(wall + rise, wall))
