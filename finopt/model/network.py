"""The whole heat path, as one small network round the finned surface.

    junction ── case ── face ── fin roots ──┬── fins ────┬── air round the sink ── box, or air upstream ── room
        │                                   └── walls ───┤
        └────────────────── board ───────────────────────┘

`balance.py` solves the surface, with its sun, its sky and any `walls.py`. `boards.py` goes round that, and shares out
each part's power. The air, from `around/`, goes round both. A ring that a design lacks costs nothing.
"""

from typing import NamedTuple

import numpy as np

from finopt.model.around import air_type
from finopt.model.around.base import AirAround, Warming
from finopt.model.balance import HeatPath, Start, needs_iteration
from finopt.model.boards import NO_REST, Boards
from finopt.model.bought import surface_of
from finopt.model.convection import convection_type
from finopt.model.declare import Design, Factors, Held
from finopt.model.loads import load_type
from finopt.model.loads.powers import Power
from finopt.model.state import Balance
from finopt.physics import Array
from finopt.physics.roots import solve_rising

AIR_SCALE = 50.0  # K: the unit of the unknown rise of the air
AIR_TOLERANCE = 1e-8  # in that unit. It must be well above what the balance inside is solved to
MAX_AIR_RISE = 1000.0  # K


class Solved(NamedTuple):
    path: HeatPath  # of the sink, in the air round it
    balance: Balance
    air: AirAround | None = None
    warming: Warming | None = None


def solve(design: Design, held: Held, factors: Factors, like: Solved | None = None) -> Solved:
    """`like` only saves time: see `rate`."""
    if not (cause := air_type(design)):
        return _solve_sink(design, held, factors, like)
    air, power = cause(design, factors), load_type(design).steady_power(design)
    if power is not None and (known := air.beforehand(power)):
        sink = _solve_sink(air.local(known.rise), held, factors, like)
        return Solved(sink.path, sink.balance._replace(found=sink.balance.found & known.found), air, known)

    def residual(unknown: Array, last: Solved | None) -> tuple[Array, Solved]:
        sink = _solve_sink(air.local(AIR_SCALE * unknown), held, factors, last or like, roughly=True)
        warming = air.warming(sink.balance)
        resulting = np.clip(warming.rise, -air.room / 2, MAX_AIR_RISE)
        error = np.where(sink.balance.found, unknown - resulting / AIR_SCALE, np.nan)
        return error, sink._replace(air=air, warming=warming)

    root = solve_rising(residual, np.zeros(()), 1.0, AIR_TOLERANCE)
    sink, warming = root.state, root.state.warming
    assert warming
    if sink.path.load.has_boards:
        sink = _solve_sink(air.local(AIR_SCALE * root.x), held, factors, sink)
    found = (
        sink.balance.found & root.found & warming.found & (warming.rise > -air.room / 2) & (warming.rise < MAX_AIR_RISE)
    )
    return Solved(sink.path, sink.balance._replace(found=found), air, warming)


def _solve_sink(design: Design, held: Held, factors: Factors, like: Solved | None, roughly: bool = False) -> Solved:
    """`roughly` shares the power with any boards by an estimate of the spreading, which is enough to find the air."""
    surface = (like and like.path.surface.reused_for(design, held)) or surface_of(design, held)
    load = load_type(design)(design, surface)
    path, start = HeatPath(convection_type(design)(design, surface, factors), load), None
    if like:
        load.reuse(like.path.load)
        start = _start_from(like, path)
    if isinstance(load, Power) and load.has_boards:
        boards = Boards(path.convection, load)
        return Solved(*(boards.solve_given(NO_REST, start) if roughly else boards.solve(start)))
    return Solved(path, path.solve(start))


def _start_from(like: Solved, path: HeatPath) -> Start | None:
    """The earlier temperatures, scaled as the load's first guess has changed; None if they are another batch's."""
    earlier, first_guess = like.balance, path.load.first_guess
    if not (needs_iteration(path.convection) and needs_iteration(like.path.convection)):
        return None
    shape = np.shape(earlier.found)
    if shape and not any(getattr(value, "shape", None) == shape for value in path.convection.design.values()):
        return None
    guess = earlier.mean_rise * (first_guess / like.path.load.first_guess)
    usable = earlier.found & np.isfinite(guess)
    same_model = type(like.path.convection) is type(path.convection) and path.convection.depends_on_rise
    return Start(
        mean_rise=np.where(usable, guess, first_guess),
        slope=np.where(usable, earlier.slope, 1.0),
        cooling=earlier.cooling if same_model else None,
    )
