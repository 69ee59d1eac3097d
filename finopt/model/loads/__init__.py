"""What drives the heat."""

from finopt.model.declare import Design
from finopt.model.loads.base import Load
from finopt.model.loads.powers import Power, Sources
from finopt.model.loads.temperatures import Temperature, TubeFluid

LOADS: dict[str, type[Load]] = {load.name: load for load in (Temperature, Power, Sources, TubeFluid)}


def load_type(design: Design) -> type[Load]:
    return next((load for name, load in LOADS.items() if f"load.{name}" in design), Sources)
