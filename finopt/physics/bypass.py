"""A sink on the floor of a larger duct, or in the open: the fluid goes over and beside it as well as through.

The physics is that one pressure difference drives all three ways, that the pressure drop is the force on the sink
over the duct's area, and that every term passes into that of a shrouded sink as the clearances close. With room above,
fluid also leaks out between the tips, so only the first part of the fins resists it; and the step of the base throws
fluid up and over. Every constant in a `Fit` is fitted to laminar CFD of air by studies/validation/fit.py, on sinks 12
to 300 mm in size, in ducts whose walls have no friction. No reference covers turbulent bypass.

S, H, B, W and L are those of `Sink`. Speeds are in m/s. A head is 2 Δp / ρ, in m²/s².
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.blending import share_of, smooth_max
from finopt.physics.channels import flat_plate_conductance
from finopt.physics.fluid import Fluid
from finopt.physics.sink import Sink

NEARLY_TIGHT = 0.005  # the clear share of a duct at which the step of the base counts by half: a judgement


class OutsideFit(NamedTuple):
    """Fitted on plates, and taken to hold for pins."""

    tip_leakage: float
    """How soon the fluid gets out between open tips, in reciprocal fin heights."""
    half_open_clearance: float
    """The clearance over the tips, in fin heights, that lets out half as much as no roof at all."""
    clearance_friction: float
    """The head lost in a clearance c, in ν L V / c²."""
    side_factor: float
    """h on the sink's two sides, over that of a flat plate."""
    front_factor: float
    """h on the front of the base, over that of a flat plate."""
    top_exponent: float
    """Joins the heat through the fins to that from the sink's top as a flat plate."""


class BypassFit(NamedTuple):
    """A term whose constant has a default is left out for the kind of fin that does not give it."""

    head_factor: float
    """The head that drives the bypass, over the one that the fins take."""
    step_deflection: float
    """The head with which the step of the base throws fluid over the fins."""
    step_stirring: float
    """The gain in h from the fluid that the step throws into the fins."""
    outer_fin_share: float
    """The share of the outer fins' faces that sheds as a side of the sink."""
    fin_drag: float
    """The factor on the drag of the fins in the open."""
    base_drag: float
    """The drag coefficient of the base in the bypass."""
    full_length_weight: float = 1.0
    """In the drag of the fins, the weight of their whole length against that of the part which resists."""
    side_spill: float = 0.0
    """What the lack of side walls adds to the head that the fins take."""
    step_drag: float = 0.0
    """The factor on the pressure that the fins hold against the front of a base that stands in the stream."""
    mixing_loss: float = 0.0
    """The loss where the bypass mixes with the wake."""
    wide_lane_head: float = 0.0
    """What lanes that are wider than they are deep add to the head, as they lose their fluid sooner."""
    leak_stirring: float = 0.0
    """The gain in h from the fluid that enters the fins and then leaks out."""


OUTSIDE = OutsideFit(
    tip_leakage=2.28,
    half_open_clearance=0.07483,
    clearance_friction=4.912,
    side_factor=1.622,
    front_factor=1.037,
    top_exponent=2.723,
)
PLATES = BypassFit(
    head_factor=0.9921,
    step_deflection=42.82,
    step_stirring=0.02611,
    outer_fin_share=0.6834,
    fin_drag=0.6748,
    base_drag=0.9139,
    full_length_weight=0.6823,
    side_spill=1.261,
    step_drag=1.507,
    mixing_loss=0.1536,
)
PINS = BypassFit(
    head_factor=0.6835,
    step_deflection=46.56,
    step_stirring=0.1537,
    outer_fin_share=0.7307,
    fin_drag=0.5727,
    base_drag=2.05,
    wide_lane_head=5.72,
    leak_stirring=0.1945,
)


class Room(NamedTuple):
    """How much room there is round a sink. Each measure runs from 0 in a shroud to 1 in the open."""

    clear: Array
    """The share of the duct's section that the sink's outline leaves clear."""
    above: Array
    """The clearance over the tips, over the duct's height."""
    beside: Array
    """The clearance on one side, over itself plus the sink's width."""
    open_tips: Array
    """How freely fluid leaves between the tips."""


IN_THE_OPEN = Room(*np.ones(4))


class Bypass:
    """How a sink turns a stream aside, and what its outside sheds.

    Args:
        room: `IN_THE_OPEN`, or that of a duct.

    >>> sink = Sink(width=0.1, length=0.1, base=0.005, height=0.03, size=0.001, count=12, gap=0.008)
    >>> bypass = Bypass(sink, IN_THE_OPEN, PLATES)
    >>> print(f"{bypass.resisting_share:.2f} of the length resists; {bypass.head(1.0, 0.5) ** 0.5:.1f} m/s outside")
    0.12 of the length resists; 2.3 m/s outside
    """

    def __init__(self, sink: Sink, room: Room, fit: BypassFit) -> None:
        self.sink, self.room, self.fit = sink, room, fit
        self.resisting_share = share_of(sink.height, sink.height + OUTSIDE.tip_leakage * room.open_tips * sink.length)
        """The share of the length that resists the flow before it leaks out: 1 / (1 + tip_leakage open_tips L / H)."""
        self.step_in_stream: Array = room.clear / (room.clear + NEARLY_TIGHT)
        """From 0 where a shroud hides the front of the base to 1 where the stream meets it."""
        step, wide_lanes = share_of(sink.base, sink.height + sink.base / 4), sink.gap / (sink.gap + sink.height)
        stirred = self.step_in_stream * fit.step_stirring * step
        self.stirring: Array = 1 + stirred + fit.leak_stirring * (1 - self.resisting_share)
        """The factor on h between the fins."""
        head = fit.head_factor * (1 + fit.wide_lane_head * wide_lanes)
        self._face_weight = head * (1 + fit.step_deflection * step * np.sqrt(wide_lanes) * room.above)
        self._loss_weight = head * (1 + fit.side_spill * room.beside)
        self._sides = OUTSIDE.side_factor * 2 * (sink.base + fit.outer_fin_share * sink.height * sink.side_share)
        self._front = OUTSIDE.front_factor * self.step_in_stream * sink.width

    def head(self, face_speed: Array, fins_head: Array) -> Array:
        """The head that drives the fluid round the sink. With s = B / (H + B / 4) and w = S / (S + H):

            head_factor (1 + wide_lane_head w) ((1 + step_deflection s √w above) V² + (1 + side_spill beside) fins_head)

        Args:
            face_speed: V, the flow between the fins over their whole frontal area.
            fins_head: What that flow loses in the part of the fins that resists it.
        """
        return np.asarray(self._face_weight * face_speed * face_speed + self._loss_weight * fins_head)

    def conductance(self, fluid: Fluid, approach: Array, over: Array, beside: Array, through: Array) -> Array:
        """Of the whole finned side, in W/K. With n the top_exponent, and the outer faces taken as flat plates:

            G = (throughⁿ + G_topⁿ)^(1/n) + side_factor G_sides + front_factor G_front

        Args:
            approach: The speed ahead of the sink.
            over: The speed over the tips.
            beside: The speed along the sides.
            through: The conductance to the fluid between the fins, which blankets the top as it leaks out, W/K.
        """
        sink = self.sink
        top = flat_plate_conductance(fluid, over, sink.length, sink.width)
        sides = flat_plate_conductance(fluid, beside, sink.length, self._sides)
        front = flat_plate_conductance(fluid, approach, sink.base, self._front)
        return np.asarray(smooth_max(through, top, OUTSIDE.top_exponent) + sides + front)


class Clearances:
    """The ways over and beside a sink that stands in the middle of a duct's floor.

    Args:
        width: Inside the duct, m.
        height: Inside the duct, m. A duct that is smaller than the sink leaves no clearance.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> sink = Sink(width=0.1, length=0.1, base=0.005, height=0.03, size=0.001, count=12, gap=0.008)
    >>> over, beside = Clearances(sink, 0.1, 0.04, PLATES).speeds(air_at(318.15, SEA_LEVEL), head=4.0)
    >>> print(f"{over:.2f} m/s over the sink and {beside:.0f} beside it")
    1.84 m/s over the sink and 0 beside it
    """

    def __init__(self, sink: Sink, width: Array, height: Array, fit: BypassFit) -> None:
        self.sink, self.fit, self.area = sink, fit, width * height
        above, beside = np.maximum(height - sink.base - sink.height, 0), np.maximum(width - sink.width, 0) / 2
        self.above_area, self.beside_area = above * sink.width, 2 * beside * height
        self._clear_area = self.above_area + self.beside_area
        self._per_clear_area = share_of(np.ones(()), self._clear_area)
        room = Room(
            clear=self._clear_area / self.area,
            above=above / height,
            beside=beside / (beside + sink.width),
            open_tips=share_of(above, above + OUTSIDE.half_open_clearance * sink.height),
        )
        self.bypass = Bypass(sink, room, fit)
        friction = OUTSIDE.clearance_friction * sink.length / 2
        self._above_ease, self._beside_ease = above * above / friction, beside * beside / friction
        in_stream = self.bypass.step_in_stream
        self._fins_area = (1 + room.clear * (fit.fin_drag - 1)) * sink.height * sink.width
        self._step_area = (1 + in_stream * (fit.step_drag - 1)) * sink.base * sink.width
        # The step bears the geometric mean of the two heads of the fins, and only the lesser as they vanish.
        self._step_weight = share_of(sink.height, sink.height + sink.base / 4) / 2
        self._base_area = in_stream * fit.base_drag * sink.base * sink.width
        self._mixing = in_stream * fit.mixing_loss

    def speeds(self, fluid: Fluid, head: Array) -> tuple[Array, Array]:
        """Over the sink and beside it. In a clearance c, head = V² + clearance_friction ν L V / c²."""
        drive = head / fluid.viscosity

        def speed(ease: Array) -> Array:
            """The root of that quadratic, in a form that holds where c is zero."""
            creeping = drive * ease  # twice the speed that friction alone would allow
            return np.asarray(creeping / (1 + np.sqrt(1 + creeping * creeping / head)))

        return speed(self._above_ease), speed(self._beside_ease)

    def drop_head(
        self, approach: Array, over: Array, beside: Array, head: Array, fins_head: Array, full_head: Array
    ) -> Array:
        """The static head lost from ahead of the sink to where the flow has evened out.

        It is the drag of the fins, of the base and of the clearances over the duct's area, and a loss by mixing.

        Args:
            approach: The speed ahead of the sink.
            over: The speed over the tips.
            beside: The speed along the sides.
            head: That of `Bypass.head`.
            fins_head: What the flow between the fins loses in the part that resists it.
            full_head: What it would lose over their whole length.
        """
        over_flow, beside_flow = over * self.above_area, beside * self.beside_area
        mean = (over_flow + beside_flow) * self._per_clear_area
        whole = full_head / fins_head
        fins = fins_head * (
            whole**self.fit.full_length_weight * self._fins_area + whole**self._step_weight * self._step_area
        )
        friction = head * self._clear_area - over * over_flow - beside * beside_flow
        mixing = self._mixing * np.maximum(mean - approach, 0) * mean
        return np.asarray((fins + self._base_area * mean * mean + friction) / self.area + mixing)
