"""The mounting face of a plate: its temperature under each source, with the fins as ribs behind it and the air
warming along it."""

from collections.abc import Sequence

import numpy as np

from finopt.model import transient
from finopt.model.bases import Plate
from finopt.model.convection.base import Cooling
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array, spreading, warming
from finopt.physics.pulses import STEADY, Timing
from finopt.physics.spreading import LOW_MODES, Layout, Source


class Face:
    """Rises are over ambient. Arrays end in the design's axis, even for a batch of scalars."""

    def __init__(self, surface: Surface, shedding: Shedding, cooling: Cooling) -> None:
        assert isinstance(surface.base, Plate)
        self.surface, self.base, self.shedding = surface, surface.base, shedding
        self.ribbed = surface.fin.form == "plate"
        self.pitch = np.maximum(surface.arrangement.gap, 0) + surface.fin.size if self.ribbed else np.ones(())
        self.joint = spreading.root_resistance(self.pitch, surface.fin.size, self.base.conductivity) * self.ribbed
        self.coupling: Array | None = None
        self.outlet: Array | int = -1  # the sign of the first cosine where the air leaves
        if stream := cooling.stream():
            self.outlet = np.where(stream.backwards, 1, -1)
            streamed = shedding.finned * stream.share * cooling.h / shedding.h
            self.coupling = streamed / self.base.area * warming.unevenness(stream)

    def _behind(self, waves: Array, rate: Array) -> tuple[Array, Array]:
        """The conductance behind the base, per area, for each wave along it; and the fins' part of that."""
        surface, fin, shedding, area = self.surface, self.surface.fin, self.shedding, self.base.area
        h = shedding.h + transient.warming_h(surface, rate) if rate.any() else shedding.h
        if self.ribbed:  # a wave along a plate fin drains it as more h would; a shorter fin carries far less
            section = fin.root_area / fin.perimeter if fin.tip == "infinite" else fin.volume / fin.area
            h = h + waves**2 * fin.conductivity * section * (fin.width / self.base.along.length) ** 4
        steady, now = (
            surface.bodies * shedding.fin.conductance / shedding.contact / area,
            surface.fins_conductance(h) / area,
        )
        steady, now = steady / (1 + steady * self.joint), now / (1 + now * self.joint) + 0 * waves
        return shedding.conductance / area + now - steady, now  # so the mean mode is the textbook's

    def _slab(self, waves_squared: Array, rate: Array) -> spreading.Slab:
        base, storage = self.base, self.surface.storage if rate.any() else None
        if storage:
            waves_squared = waves_squared + rate * storage.base / (base.metal_volume * base.conductivity + 1e-300)
        return spreading.slab(waves_squared, base.thickness, base.conductivity)

    def _warming(self, slab: spreading.Slab, behind: Array, flux: Array) -> Array:
        """What the air's warming adds to the first modes: (mode across, mode along, design)."""
        assert self.coupling is not None
        through = slab.through
        diagonal, reaching = (each.swapaxes(0, 1) for each in (slab.conductance + behind, flux * through))
        return np.asarray(through * warming.shift(diagonal, self.coupling[:, :, None], reaching).swapaxes(0, 1))

    def rises(self, layout: Layout, timing: Timing = STEADY) -> list[Array]:
        """At each instant, the rise at the layout's points."""
        low, warmed = np.s_[:LOW_MODES, :LOW_MODES], np.s_[: warming.MODES_ACROSS]
        flux, fin, count = layout.low_flux(), self.surface.fin, self.surface.bodies
        across, along = layout.across.waves[:, None] ** 2, layout.along.waves
        roots = at_edges = impedance = shifts = np.zeros(())
        if self.ribbed:
            roots = across * fin.conductivity * spreading.root_thickness(self.pitch, fin.size) * (count > 0)
            at_edges = (count > 1) * (1 - self.base.across.length / (self.pitch * np.maximum(count, 1)))
        for rate, weights in zip(timing.rates, timing.weights.swapaxes(0, 1)[:, :, None, None], strict=True):
            slab, (behind, fins) = self._slab(across + along**2, rate), self._behind(along, rate)
            impedance = impedance + weights * slab.impedance(behind + roots)
            shift = spreading.edge_shift(slab.part(low), behind[low[1]], at_edges * fins[low[1]], flux)
            if self.coupling is not None:
                warm = self._warming(slab.part(low).part(warmed), behind[low[1]], flux[warmed])
                shift = shift + np.pad(warm, ((0, LOW_MODES - len(warm)), (0, 0), (0, 0)))
            # The textbook's mean has no constriction into the roots. It is put back where parts cover little.
            shift[0, 0] += flux[0, 0] * self.joint * (fins[0] / (behind[0] + slab.conductance[0, 0])) ** 2 * layout.bare
            shifts = shifts + weights * shift
        held = self.shedding.offset / self.shedding.conductance
        return [
            layout.rise(each) + layout.low_rise(shift) + held for each, shift in zip(impedance, shifts, strict=True)
        ]

    def peaks(self, sources: Sequence[Source], timing: Timing = STEADY) -> Array:
        """For each source, the point and instant farthest from ambient in the sense of its power."""
        layout = Layout(self.base.across.length, self.base.along.length, sources)
        sense = np.where(layout.flux < 0, -1, 1)
        return np.asarray(sense * np.max([spreading.peaks(sense * rise) for rise in self.rises(layout, timing)], 0))

    def map(self, sources: Sequence[Source], points: int, timing: Timing = STEADY) -> Array:
        """The rise on an even grid, (along, across), for a batch of one."""
        shares = np.linspace(0, 1, points)[:, None, None]
        layout = Layout(self.base.across.length, self.base.along.length, sources, (shares, shares))
        return np.asarray(self.rises(layout, timing)[0][:, :, 0, 0].T)

    def even_peak(self, power: Array, timing: Timing = STEADY) -> Array:
        """The same for a power spread over the whole face, which is hottest where the air leaves."""
        modes = np.arange(1 if self.coupling is None else warming.MODES_ALONG)[:, None]
        waves, flux = modes * np.pi / self.base.along.length, (modes == 0) * power / self.base.area
        rise = self.shedding.offset / self.shedding.conductance
        for rate, weight in zip(timing.rates, timing.weights[0], strict=True):
            slab, behind = self._slab(waves[None] ** 2, rate), self._behind(waves, rate)[0]
            rise = rise + weight * flux[0] * slab.part((0, 0)).impedance(behind[0])
            if self.coupling is not None:
                rise = rise + weight * (self.outlet**modes * self._warming(slab, behind, flux[None])[0]).sum(0)
        return np.asarray(rise)
