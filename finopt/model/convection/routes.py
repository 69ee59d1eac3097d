"""How forced air comes to a passage: in a shroud, with room to go round, or from above."""

from typing import NamedTuple

import numpy as np

from finopt.model.convection.passages import Passage, PinField
from finopt.model.declare import Check, Design, Factors, at_most
from finopt.physics import Array, bypass, impingement
from finopt.physics.air import Air
from finopt.physics.channels import flat_plate_h
from finopt.physics.natural import blend

OPEN = 1e4  # m: the side of a duct that is as good as none


class Flow(NamedTuple):
    """By volume, at the film temperature."""

    through: Array  # between the fins
    total: Array
    drop: Array
    speeds: tuple[Array, Array] = (np.zeros(()), np.zeros(()))  # over and beside the sink


class Carried(NamedTuple):
    """What the air takes from an evenly warm surface, in W/K."""

    between: Array  # the fins
    capacity: Array  # ṁ c_p of that air
    total: Array


class Shrouded:
    """All the air passes between the fins."""

    description = ""
    words = "all the air is forced between the fins, as in a shroud"
    error: tuple[Array | float, Array | float] = (0.0, 0.0)  # added to the passage's own, for h and the drop
    room: Array | None = None  # from 0 in a shroud to 1 in the open: how freely warm air can rise
    stirring: Array | float = 1.0  # factor on h between the fins
    open = False
    lengthwise = True  # the air runs from one end of the base to the other

    def __init__(self, design: Design, passage: Passage, factors: Factors) -> None:
        self.design, self.passage, self.factors = design, passage, factors
        self.inlet_area = passage.face_area

    def speed(self, through: Array) -> Array:
        """In the passage, where it is fastest."""
        return np.asarray(through / self.passage.open_area)

    def system(self, through: Array, film: Air) -> Flow:
        speed = self.speed(through)
        return Flow(
            through, through, self.passage.loss(speed, film) * (self.factors.loss * film.density / 2) * speed * speed
        )

    def carried(self, flow: Flow, film: Air) -> Carried:
        """Referring h to the inlet counts the air's warming, and keeps the heat below ṁ c_p θ."""
        capacity = flow.through * film.density * film.heat_capacity / self.passage.in_series
        conductance = self.passage.conductance(self.speed(flow.through), film) * (self.factors.heat * self.stirring)
        between = -capacity * np.expm1(-conductance / capacity)
        return Carried(between, capacity, between)

    def checks(self) -> list[Check]:
        return []


class Bypassed(Shrouded):
    description = " Air also goes over and beside the sink, and leaks out between the tips, as fitted to laminar CFD."

    def __init__(self, design: Design, passage: Passage, factors: Factors) -> None:
        super().__init__(design, passage, factors)
        self.open = "convection.duct.width" not in design
        self.sizes = [design.get(f"convection.duct.{side}", np.float64(OPEN)) for side in ("width", "height")]
        self.words = "the sink stands in an open stream" if self.open else "air can go round the sink in its duct"
        fit = bypass.PINS if isinstance(passage, PinField) else bypass.PLATES
        self.clearances = bypass.Clearances(passage.sink, self.sizes[0], self.sizes[1], fit)
        self.inlet_area, clear = self.clearances.area, self.clearances.clear
        self.stirring = self.clearances.stirring
        self.room, self.error = clear, (0.04 * clear, 0.15 * clear)

    def system(self, through: Array, film: Air) -> Flow:
        clearances, speed = self.clearances, self.speed(through)
        head = self.factors.loss * speed * speed
        loss = self.passage.loss(speed, film, clearances.resisting) * head
        speeds = clearances.speeds(film, through / self.passage.face_area, loss)
        total = through + speeds[0] * clearances.above_area + speeds[1] * clearances.beside_area
        if self.open:
            return Flow(through, total, np.zeros(()), speeds)
        drop = clearances.drop(film, total / self.inlet_area, speeds, loss, self.passage.loss(speed, film) * head)
        return Flow(through, total, drop, speeds)

    def carried(self, flow: Flow, film: Air) -> Carried:
        between, capacity, _ = super().carried(flow, film)
        scale, approach = self.factors.heat, flow.total / self.inlet_area
        return Carried(
            between, capacity, scale * self.clearances.conductance(film, approach, flow.speeds, between / scale)
        )

    def checks(self) -> list[Check]:
        sink, checks = self.clearances.sink, []
        tall = self.passage.surface.base.total_height(sink.height * (sink.count > 0))
        for side, size, limit in zip(("width", "height"), (sink.width, tall), self.sizes, strict=True):
            fault = f"the sink does not fit in the duct. Make it at least the sink's whole {side}, base included"
            checks.append(at_most(f"sink / duct {side}", size, limit, f"convection.duct.{side}", fault))
        return [] if self.open else checks


class Impinging(Shrouded):
    description = " The air comes down evenly and leaves at both ends, as fitted to laminar CFD with no hub or swirl."
    words = "air blows down on the tips and leaves at both ends"
    error = (0.08, 0.12)
    lengthwise = False

    def __init__(self, design: Design, passage: Passage, factors: Factors) -> None:
        super().__init__(design, passage, factors)
        self.fit = impingement.PINS if isinstance(passage, PinField) else impingement.PLATES
        self.inlet_area, self.sink = passage.surface.base.area, passage.sink

    def speed(self, through: Array) -> Array:
        return np.asarray(through / (2 * self.passage.open_area))

    def system(self, through: Array, film: Air) -> Flow:
        fit, passage, out, down = self.fit, self.passage, self.speed(through), through / self.passage.open_top
        share = impingement.resisting_share(passage.height, passage.length, fit)
        friction = passage.loss(out, film, share) - passage.loss(out, film, 0.0)
        head = (friction + fit.exit) * out * out + fit.inlet * down * down
        return Flow(through, through, self.factors.loss * film.density / 2 * head)

    def carried(self, flow: Flow, film: Air) -> Carried:
        fit, passage, down = self.fit, self.passage, flow.through / self.passage.open_top
        speed = impingement.sweeping_speed(down, self.speed(flow.through), fit)
        walls = passage.lone_conductance(speed, film)
        tips = fit.tips * flat_plate_h(film, down, self.sink.size) * self.sink.tips
        capacity = flow.through * film.density * film.heat_capacity
        total = blend(capacity, (walls + tips) * self.factors.heat, fit.blend)
        return Carried(total, capacity, total)
