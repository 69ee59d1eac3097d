"""A whole isothermal sink for CFD, and the air around it."""

from typing import NamedTuple

NU, K, PR, RHO, BETA = 1.7483e-5, 0.02772, 0.7049, 1.110, 1 / 318.15  # air at 45 °C
FILM = 318.15
UP = {"vertical": (1, 1), "fins_up": (2, 1), "fins_down": (2, -1), "sideways": (0, 1)}  # axis, sign


class Case(NamedTuple):
    """Sizes in mm. x runs across the fins, y along them, z from the base to the tips."""

    width: float
    length: float
    base: float
    count: int  # plate fins, or columns of pins; the outer ones are flush with the edges. 0 for a plain plate
    height: float
    thickness: float
    flow: str  # a key of UP, "duct" or "jet"
    rows: int = 0  # of square pins; 0 for plate fins
    rise: float = 50
    velocity: float = 0
    duct: tuple[float, float] = (0, 0)  # width and height, the base included
    refine: float = 0.8  # cells in each direction, relative
    insulated: bool = False  # the back and the edges of the base shed nothing
    longest: float = 0  # cell along the sink, to resolve sources in conjugate.py; 0 for no limit
    clearance: float = 0  # in still air, from the tips to a large insulated wall that faces them; 0 for none
    mounted: bool = False  # in still air, the base stands on a large insulated wall
