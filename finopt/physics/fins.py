"""Solutions of the fin equation, d/dx(k A dθ/dx) = h P θ, for every profile with a closed form.

They are the textbook's (Incropera & DeWitt, tables 3.4 and 3.5; Kraus, Aziz & Welty; both second-hand), rearranged so
that they stay finite for mL from 1e-12 to 1e4. The tests check each against finite volumes. All hold for slender fins,
with a Biot number under 0.1, and for a uniform h and k.

Arguments that recur, all but `kam` without a unit:
    ml: mL, where m = √(h P / (k A)) at the root, in 1/m, and L is the length from root to tip.
    mx: m times the distance x from the root.
    kam: k A m = √(h P k A) at the root, W/K: the conductance of an endless uniform fin.
    y: On a pointed fin, the distance from the tip over L: 1 at the root.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import i0e, i1e, k0e, k1e

from finopt.physics import Array
from finopt.physics.bessel import bessel

ENDLESS_ML = float(np.arctanh(0.99))  # at which a uniform fin sheds 99 % of what an endless one does
_SERIES_BELOW = 0.02  # the argument under which a closed form cancels, and its series is taken


class Response(NamedTuple):
    """A fin with a tip face, in three numbers from which every tip condition follows."""

    conductance: Array  # heat into the root per kelvin there, with the tip insulated, W/K
    tip_ratio: Array  # θ_tip / θ_root with the tip insulated
    tip_conductance: Array  # heat into the tip per kelvin there, with the root at ambient, W/K


class Modes(NamedTuple):
    """Two solutions along a fin; every temperature profile is a sum of them."""

    insulated: Array  # 1 at the root, no slope at the tip
    driven: Array  # 0 at the root, 1 at the tip


def with_tip_loss(fin: Response, loss: Array) -> tuple[Array, Array]:
    """The conductance, in W/K, and θ_tip / θ_root of any fin whose tip face loses heat.

        r′ = r G_tip / (G_tip + Y),      G′ = G + r r′ Y        (exact, by superposition)

    Args:
        fin: G, r and G_tip.
        loss: Y = h A_tip, W/K.

    >>> one = np.array(1.0)  # a tip that loses k A m stands for the rest of an endless fin
    >>> np.round(with_tip_loss(uniform_response(one, one), one), 4).tolist()
    [1.0, 0.3679]
    """
    ratio = fin.tip_ratio * fin.tip_conductance / (fin.tip_conductance + loss)
    return fin.conductance + fin.tip_ratio * ratio * loss, ratio


def uniform_response(ml: Array, kam: Array) -> Response:
    """A fin of constant section.

        G = k A m tanh mL,      r = 1 / cosh mL,      G_tip = k A m / tanh mL

    >>> round(float(uniform_response(np.array(1.0), np.array(1.0)).conductance), 5)
    0.76159
    """
    tanh = np.tanh(ml)
    return Response(kam * tanh, np.exp(-ml) * (1 + tanh), kam / tanh)


def convective_tip_conductance(ml: Array, kam: Array, tip_biot: Array) -> Array:
    """The conductance of a fin of constant section whose tip face has the same h, in W/K.

        G = k A m (tanh mL + β) / (1 + β tanh mL)

    Args:
        tip_biot: β = h / (m k).

    >>> round(float(convective_tip_conductance(np.array(1.0), np.array(1.0), np.array(0.1))), 4)
    0.8006
    """
    tanh = np.tanh(ml)
    return np.asarray(kam * (tanh + tip_biot) / (1 + tip_biot * tanh))


def convective_tip_ratio(ml: Array, tip_biot: Array) -> Array:
    """θ_tip / θ_root of that fin: 1 / (cosh mL + β sinh mL).

    >>> round(float(convective_tip_ratio(np.array(1.0), np.array(0.1))), 4)
    0.6022
    """
    decay = np.exp(-ml)
    return np.asarray(2 * decay / (1 + tip_biot + (1 - tip_biot) * decay * decay))


def uniform_modes(ml: Array, mx: Array) -> Modes:
    """The modes of a fin of constant section: cosh m(L − x) / cosh mL and sinh mx / sinh mL.

    >>> np.round(uniform_modes(np.array(1.0), np.array(0.5)), 4).tolist()
    [0.7308, 0.4434]
    """
    return Modes(
        np.exp(-mx) * (1 + np.exp(2 * (mx - ml))) / (1 + np.exp(-2 * ml)),
        np.exp(mx - ml) * np.expm1(-2 * mx) / np.expm1(-2 * ml),
    )


def _growth(step: Array) -> tuple[Array, Array, Array]:
    """exp(step) and exp(−step), both times exp(−|step|); and that factor. They undo the scaling of `bessel`."""
    decay = np.exp(-np.abs(step))
    small = decay * decay
    if np.all(step > 0):
        return np.ones(()), small, decay
    return np.where(step > 0, 1.0, small), np.where(step > 0, small, 1.0), decay


def bessel_response(z: Array, step: Array, kam: Array) -> Response:
    """A fin whose solutions are I₀(z) and K₀(z): a ring, or a trapezoid.

        G = k A m |I₁(z₂) K₁(z₁) − K₁(z₂) I₁(z₁)| / D,      r = 1 / (z₂ D),      D = I₁(z₂) K₀(z₁) + K₁(z₂) I₀(z₁)

    Args:
        z: z₁, at the root. A ring has z = m r. A trapezoid has z = 2m √(s s_root), where s is the distance to where
            its faces would meet.
        step: z₂ − z₁, from the root to the tip; below zero on a trapezoid.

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
    """The modes of `bessel_response`, each over its value at the root or at the tip.

        insulated ∝ I₁(z₂) K₀(z) + K₁(z₂) I₀(z),      driven ∝ I₀(z) K₀(z₁) − K₀(z) I₀(z₁)

    Args:
        z: z₁, at the root.
        step: z₂ − z₁.
        part: z − z₁, where they are wanted.

    >>> one = np.array(1.0)
    >>> np.round(bessel_modes(one, one, one), 4).tolist()
    [0.5905, 1.0]
    """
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
    """The conductance of an endless ring over k A m: K₁(z) / K₀(z), with z = m r at the root.

    >>> round(float(endless_ring_factor(np.array(1.0))), 4)
    1.4296
    """
    return np.asarray(k1e(z) / k0e(z))


def endless_ring_profile(z: Array, mx: Array) -> Array:
    """θ / θ_root in an endless ring: K₀(z + mx) / K₀(z), with z = m r at the root.

    >>> round(float(endless_ring_profile(np.array(1.0), np.array(1.0))), 4)
    0.2705
    """
    return np.asarray(np.exp(-mx) * k0e(z + mx) / k0e(z))


def triangular_efficiency(ml: Array) -> Array:
    """The efficiency of a straight triangular fin: I₁(2mL) / (mL I₀(2mL)).

    >>> round(float(triangular_efficiency(np.array(1.0))), 4)
    0.6978
    """
    return np.asarray(i1e(2 * ml) / (ml * i0e(2 * ml)))


def triangular_profile(ml: Array, y: Array) -> Array:
    """θ / θ_root in a straight triangular fin: I₀(2mL √y) / I₀(2mL).

    >>> round(float(triangular_profile(np.array(1.0), np.array(0.0))), 4)
    0.4387
    """
    z = 2 * ml * np.sqrt(y)
    return np.asarray(np.exp(z - 2 * ml) * i0e(z) / i0e(2 * ml))


def parabolic_efficiency(ml: Array) -> Array:
    """The efficiency of a straight concave parabolic fin: 2 / (1 + √(1 + 4m²L²)).

    >>> round(float(parabolic_efficiency(np.array(1.0))), 4)
    0.618
    """
    return np.asarray(2 / (1 + np.sqrt(1 + 4 * ml**2)))


def parabolic_profile(ml: Array, y: Array) -> Array:
    """θ / θ_root in a straight concave parabolic fin: y^p, with p = m²L² η_f.

    >>> round(float(parabolic_profile(np.sqrt(2), np.array(0.5))), 9)  # the lightest fin, in which θ falls evenly
    0.5
    """
    return np.asarray(y ** (ml**2 * parabolic_efficiency(ml)))


def conical_efficiency(ml: Array) -> Array:
    """The efficiency of a conical pin: 2 I₂(2mL) / (mL I₁(2mL)).

    >>> round(float(conical_efficiency(np.array(1.0))), 5)
    0.86625
    """
    exact = 2 * (i0e(2 * ml) / i1e(2 * ml) - 1 / ml) / ml
    return np.asarray(np.where(ml < _SERIES_BELOW, 1 - ml**2 / 6 + ml**4 / 24, exact))


def conical_profile(ml: Array, y: Array) -> Array:
    """θ / θ_root in a conical pin: I₁(2mL √y) / (√y I₁(2mL)).

    >>> round(float(conical_profile(np.array(1.0), np.array(0.0))), 4)  # mL / I₁(2mL)
    0.6287
    """
    z = 2 * ml * np.sqrt(y)
    over_z = np.divide(i1e(z), z, out=np.full(np.shape(z), 0.5), where=z != 0)  # I₁(z) / z is ½ at the tip
    return np.asarray(np.exp(z - 2 * ml) * over_z / (i1e(2 * ml) / (2 * ml)))


def parabolic_pin_efficiency(ml: Array) -> Array:
    """The efficiency of a concave parabolic pin: 2 / (1 + √(1 + 4m²L²/9)).

    >>> round(float(parabolic_pin_efficiency(np.array(2.0))), 4)
    0.75
    """
    return parabolic_efficiency(ml / 3)


def parabolic_pin_profile(ml: Array, y: Array) -> Array:
    """θ / θ_root in a concave parabolic pin: y^p, with p = m²L² η_f / 3.

    >>> round(float(parabolic_pin_profile(np.array(2.0), np.array(0.5))), 9)
    0.5
    """
    return np.asarray(y ** (ml**2 * parabolic_pin_efficiency(ml) / 3))


def parabolic_arc(slope: Array) -> Array:
    """The length of one face of a parabolic fin over L: (√(1 + s²) + asinh(s) / s) / 2.

    Args:
        slope: s = t / L, the thickness at the root over the length; above zero.

    >>> round(float(parabolic_arc(np.array(1.0))), 4)
    1.1478
    """
    return np.asarray((np.sqrt(1 + slope**2) + np.arcsinh(slope) / slope) / 2)


def parabolic_pin_area(slope: Array) -> Array:
    """The surface of a parabolic pin over π D L: ((1 + 2s²) √(1 + s²) − asinh(s) / s) / (8s²).

    Args:
        slope: s = D / L, the diameter at the root over the length; above zero.

    >>> round(float(parabolic_pin_area(np.array(0.001))), 4)
    0.3333
    """
    squared = slope**2
    exact = ((1 + 2 * squared) * np.sqrt(1 + squared) - np.arcsinh(slope) / slope) / (8 * squared)
    return np.asarray(np.where(slope < _SERIES_BELOW, 1 / 3 + squared / 10 - squared**2 / 56, exact))
