"""Solutions of the fin equation, d/dx(k A dθ/dx) = h P θ, for every profile.

All hold for slender fins (Biot number under 0.1) and stay finite for mL from 1e-12 to 1e4.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import i0e, i1e, k0e, k1e

from finopt.physics import Array
from finopt.physics.bessel import bessel

ENDLESS_ML = float(np.arctanh(0.99))


class Response(NamedTuple):
    """A fin with a tip face, in three numbers from which every tip condition follows."""

    conductance: Array  # heat into the root per kelvin there, with the tip insulated
    tip_ratio: Array  # θ_tip / θ_root with the tip insulated
    tip_conductance: Array  # heat into the tip per kelvin there, with the root at ambient


class Modes(NamedTuple):
    """Two solutions along a fin; every temperature profile is a sum of them."""

    insulated: Array  # 1 at the root, no slope at the tip
    driven: Array  # 0 at the root, 1 at the tip


def with_tip_loss(fin: Response, loss: Array) -> tuple[Array, Array]:
    """Conductance and θ_tip / θ_root when the tip face loses `loss` = h A_tip watts per kelvin."""
    ratio = fin.tip_ratio * fin.tip_conductance / (fin.tip_conductance + loss)
    return fin.conductance + fin.tip_ratio * ratio * loss, ratio


def uniform_response(ml: Array, kam: Array) -> Response:
    """A fin of constant section; `kam` is k A m = √(h P k A).

    >>> round(float(uniform_response(np.array(1.0), np.array(1.0)).conductance), 5)
    0.76159
    """
    tanh = np.tanh(ml)
    decay = np.exp(-ml)
    return Response(kam * tanh, decay * (1 + tanh), kam / tanh)


def uniform_modes(ml: Array, mx: Array) -> Modes:
    """cosh m(L−x) / cosh mL and sinh mx / sinh mL."""
    return Modes(
        np.exp(-mx) * (1 + np.exp(2 * (mx - ml))) / (1 + np.exp(-2 * ml)),
        np.exp(mx - ml) * np.expm1(-2 * mx) / np.expm1(-2 * ml),
    )


def _growth(step: Array) -> tuple[Array, Array, Array]:
    """exp(step) and exp(−step), both times exp(−|step|); and that factor."""
    decay = np.exp(-np.abs(step))
    small = decay * decay
    if np.all(step > 0):
        return np.ones(()), small, decay
    return np.where(step > 0, 1.0, small), np.where(step > 0, small, 1.0), decay


def bessel_response(z: Array, step: Array, kam: Array) -> Response:
    """A fin whose solutions are I0(z) and K0(z), from `z` at the root to `z + step` at the tip.

    Rings have z = m r. Trapezoids have z = 2 m √(s s_root), s being the distance to where the
    faces would meet. `kam` is k A m at the root.

    >>> one = np.array(1.0)  # r1 = 1, r2 = 2, m = 1: efficiency = conductance / 1.5
    >>> round(float(bessel_response(one, one, one).conductance / 1.5), 4)
    0.6915
    """
    root, tip = bessel(z), bessel(z + step)
    up, down, decay = _growth(step)
    level = tip.i1 * root.k0 * up + tip.k1 * root.i0 * down
    slope = np.abs(tip.i1 * root.k1 * up - tip.k1 * root.i1 * down)
    across = np.abs(tip.i0 * root.k0 * up - tip.k0 * root.i0 * down)
    return Response(kam * slope / level, decay / ((z + step) * level), kam * (1 + step / z) * level / across)


def bessel_modes(z: Array, step: Array, part: Array) -> Modes:
    """The modes of `bessel_response` at `z + part`."""
    root, here, tip = bessel(z), bessel(z + part), bessel(z + step)
    up, down, _ = _growth(step)
    up_before, down_before, decay_before = _growth(part)
    up_after, down_after, decay_after = _growth(step - part)
    return Modes(
        decay_before
        * (tip.i1 * here.k0 * up_after + tip.k1 * here.i0 * down_after)
        / (tip.i1 * root.k0 * up + tip.k1 * root.i0 * down),
        decay_after
        * (here.i0 * root.k0 * up_before - here.k0 * root.i0 * down_before)
        / (tip.i0 * root.k0 * up - tip.k0 * root.i0 * down),
    )


def endless_ring_factor(z: Array) -> Array:
    """Conductance of an endless ring over k A m: K1(z) / K0(z), with z = m r at the root."""
    return np.asarray(k1e(z) / k0e(z))


def endless_ring_profile(z: Array, mx: Array) -> Array:
    """θ / θ_root in an endless ring."""
    return np.asarray(np.exp(-mx) * k0e(z + mx) / k0e(z))


def triangular_efficiency(ml: Array) -> Array:
    """Efficiency of a straight triangular fin, I1(2mL) / (mL I0(2mL)).

    >>> round(float(triangular_efficiency(np.array(1.0))), 4)
    0.6978
    """
    return np.asarray(i1e(2 * ml) / (ml * i0e(2 * ml)))


def triangular_profile(ml: Array, y: Array) -> Array:
    """θ / θ_root, with y running from 1 at the root to 0 at the tip, as in all pointed profiles."""
    z = 2 * ml * np.sqrt(y)
    return np.asarray(np.exp(z - 2 * ml) * i0e(z) / i0e(2 * ml))


def parabolic_efficiency(ml: Array) -> Array:
    """Efficiency of a straight concave parabolic fin, 2 / (1 + √(1 + 4m²L²))."""
    return np.asarray(2 / (1 + np.sqrt(1 + 4 * ml**2)))


def parabolic_profile(ml: Array, y: Array) -> Array:
    return np.asarray(y ** (ml**2 * parabolic_efficiency(ml)))


def conical_efficiency(ml: Array) -> Array:
    """Efficiency of a conical pin, 2 I2(2mL) / (mL I1(2mL)).

    >>> round(float(conical_efficiency(np.array(1.0))), 5)
    0.86625
    """
    exact = 2 * (i0e(2 * ml) / i1e(2 * ml) - 1 / ml) / ml
    return np.asarray(np.where(ml < 0.02, 1 - ml**2 / 6 + ml**4 / 24, exact))


def conical_profile(ml: Array, y: Array) -> Array:
    z = np.maximum(2 * ml * np.sqrt(y), 1e-100)
    return np.asarray(np.exp(z - 2 * ml) * (i1e(z) / z) / (i1e(2 * ml) / (2 * ml)))


def parabolic_pin_efficiency(ml: Array) -> Array:
    """Efficiency of a concave parabolic pin, 2 / (1 + √(1 + 4m²L²/9))."""
    return parabolic_efficiency(ml / 3)


def parabolic_pin_profile(ml: Array, y: Array) -> Array:
    return np.asarray(y ** (ml**2 * parabolic_pin_efficiency(ml) / 3))


def parabolic_arc(slope: Array) -> Array:
    """Length of one face of a parabolic fin over L; `slope` = t / L."""
    return np.asarray((np.sqrt(1 + slope**2) + np.arcsinh(slope) / slope) / 2)


def parabolic_pin_area(slope: Array) -> Array:
    """Surface of a parabolic pin over π D L; `slope` = D / L. A series where the exact form cancels."""
    s2 = slope**2
    exact = ((1 + 2 * s2) * np.sqrt(1 + s2) - np.arcsinh(slope) / slope) / (8 * s2)
    return np.asarray(np.where(slope < 0.02, 1 / 3 + s2 / 10 - s2**2 / 56, exact))
