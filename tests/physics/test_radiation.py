"""Radiation past a facing wall, against rays traced between boxes."""

import numpy as np
import pytest

from finopt.physics import radiation

RAYS, BOUNCES, SKIN = 3000, 100, 1e-7


def boxes(width, length, height, count, thickness):
    """The low and the high corners of a base and its plate fins."""
    starts = np.linspace(0, width - thickness, count)
    low = [[0, 0, -1e-3], *([x, 0, 0] for x in starts)]
    high = [[width, length, 0], *([x + thickness, length, height] for x in starts)]
    return np.array(low, float), np.array(high, float)


def points_on(low, high, random):
    """Points spread evenly over the finned side, their normals, and the area that each stands for."""
    faces = [(0, 2, 1)]  # box, axis, sign
    faces += [(fin, axis, sign) for fin in range(1, len(low)) for axis in (0, 1) for sign in (-1, 1)]
    faces += [(fin, 2, 1) for fin in range(1, len(low))]
    areas = np.array([np.delete(high[box] - low[box], axis).prod() for box, axis, _ in faces])
    box, axis, sign = np.array(faces)[random.choice(len(faces), RAYS, p=areas / areas.sum())].T
    points = low[box] + random.random((RAYS, 3)) * (high - low)[box]
    points[np.arange(RAYS), axis] = np.where(sign > 0, high[box, axis], low[box, axis]) + SKIN * sign
    in_the_air = ~((points[:, None] > low) & (points[:, None] < high)).all(2).any(1)
    return points[in_the_air], (np.eye(3)[axis] * sign[:, None])[in_the_air], areas.sum() / RAYS


def traced_black_area(low, high, emissivity, wall=None):
    """The wall, at this height, is one more box, which scatters every ray that meets it."""
    random = np.random.default_rng(0)
    points, normals, area = points_on(low, high, random)
    reflectance = np.full(len(low), 1 - emissivity)
    if wall:
        low, high = np.vstack([low, [-1e6, -1e6, wall]]), np.vstack([high, [1e6, 1e6, wall + 1]])
        reflectance = np.append(reflectance, 1)
    weights, escaped = np.ones(len(points)), 0
    for _ in range(BOUNCES):
        ways = random.normal(size=points.shape)
        ways = normals + ways / np.linalg.norm(ways, axis=1, keepdims=True)  # Lambert's cosine law
        planes = np.array([low - points[:, None], high - points[:, None]]) / ways[:, None]
        enters, leaves = planes.min(0), planes.max(0).min(2)
        distances = np.where((enters.max(2) > 0) & (enters.max(2) < leaves), enters.max(2), np.inf)
        hit = np.isfinite(distances.min(1))
        escaped += weights[~hit].sum()
        box = distances[hit].argmin(1)
        normals = -np.eye(3)[enters[hit, box].argmax(1)] * np.sign(ways[hit])
        points = points[hit] + distances[hit, box][:, None] * ways[hit] + SKIN * normals
        weights = weights[hit] * reflectance[box]
    return emissivity * area * escaped


@pytest.mark.parametrize("clearance", [3, 10, 30])
@pytest.mark.parametrize(("emissivity", "within"), [(0.9, 0.07), (0.1, 0.14)])
@pytest.mark.parametrize("sink", [(100, 100, 0, 0, 1), (100, 100, 25, 8, 2), (50, 150, 40, 6, 2)], ids=str)
def test_the_share_that_gets_past_a_wall_is_that_of_ray_tracing(sink, emissivity, within, clearance):
    width, length, height = sink[:3]
    in_the_open = traced_black_area(*boxes(*sink), emissivity)
    traced = traced_black_area(*boxes(*sink), emissivity, height + clearance) / in_the_open
    found = radiation.past_a_wall(*np.array([in_the_open, width, length, height, clearance]))
    assert found == pytest.approx(traced, abs=within)
