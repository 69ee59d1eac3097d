"""Fan curves, tidied so that each meets a system curve exactly once."""

from collections.abc import Sequence

import numpy as np

from finopt.physics import Array

REACH = 0.05  # how far past its last point a curve is trusted, as a share of its greatest flow


class FanCurve:
    """Static pressure against flow, from points in any order.

    Where the pressure rises with flow, through stall or a shaky hand, the curve is held at the
    lowest value so far: a fan starting from rest reaches no further. It is continued flat to zero
    flow and along its last slope to zero pressure.
    """

    def __init__(self, points: Array) -> None:
        self.points = points
        flow, which = np.unique(points[:, 0], return_inverse=True)
        pressure = np.minimum.accumulate(np.bincount(which, points[:, 1]) / np.bincount(which))
        if len(flow) < 2 or flow[-1] <= 0 or np.interp(0, flow, pressure) <= max(pressure[-1], 0):
            raise ValueError("the pressure must fall as the flow rises, over two points or more. Check the columns")
        self.known = (flow[0] - REACH * flow[-1], flow[-1] * (1 + REACH))
        if pressure[-1] > 0:
            before = min(flow[-2], flow[-1] - 0.1 * np.ptp(flow))
            slope = (np.interp(before, flow, pressure) - pressure[-1]) / (flow[-1] - before)
            free = flow[-1] + pressure[-1] / max(slope, np.ptp(pressure) / np.ptp(flow))
        else:
            last = np.argmax(pressure <= 0)
            free = np.interp(0, pressure[[last, last - 1]], flow[[last, last - 1]])
        inside = (flow > 0) & (flow < free)
        self.flow = np.r_[0, flow[inside], free]
        self.pressure = np.r_[np.interp(0, flow, pressure), pressure[inside], 0]

    @property
    def stall_flow(self) -> float:
        """The end of the curve's dip or plateau; a third of free delivery if it shows none."""
        share = np.linspace(0.2, 0.7, 51)
        edges = (np.interp((share + step) * self.flow[-1], self.flow, self.pressure) for step in (-0.03, 0.03))
        slope = np.subtract(*edges) / (0.06 * self.pressure[0])
        flat = share[(slope < 0.35) & (slope < np.maximum.accumulate(slope) / 2)]
        return float(self.flow[-1] * (flat[-1] + 0.03 if len(flat) else 1 / 3))


class FanSet:
    """A study's fans on one axis, so that designs with different fans share a batch."""

    def __init__(self, curves: Sequence[FanCurve]) -> None:
        self.curves = curves
        self.free_flow = np.array([curve.flow[-1] for curve in curves])
        self.shut_off = np.array([curve.pressure[0] for curve in curves])
        self.known = np.array([curve.known for curve in curves])
        self._axis = np.concatenate([curve.flow / curve.flow[-1] + 2 * i for i, curve in enumerate(curves)])
        self._pressure = np.concatenate([curve.pressure for curve in curves])

    def pressure(self, index: Array, flow: Array) -> Array:
        share = np.minimum(flow / self.free_flow[index], 1)
        return np.asarray(np.interp(share + 2 * index, self._axis, self._pressure))
