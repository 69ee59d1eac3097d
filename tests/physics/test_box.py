import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from finopt.physics import box


def by_finite_volumes(m, width, length, depth, cells=24):
    """The efficiency of a quarter of the five walls: the lid and two half sides, folded together along their edges."""
    x, y, z = width / 2 / cells, length / 2 / cells, depth / cells
    lid, long_side, short_side = np.arange(3 * cells**2).reshape(3, cells, cells)  # (x, y), (y, z) and (x, z)
    areas = np.repeat([x * y, y * z, x * z], cells**2)
    joins = [
        *((face[:-1], face[1:], b / a) for face, a, b in ((lid, x, y), (long_side, y, z), (short_side, x, z))),
        *((face[:, :-1], face[:, 1:], a / b) for face, a, b in ((lid, x, y), (long_side, y, z), (short_side, x, z))),
        (lid[-1], long_side[:, -1], 2 * y / (x + z)),
        (lid[:, -1], short_side[:, -1], 2 * x / (y + z)),
        (long_side[-1], short_side[-1], 2 * z / (x + y)),
    ]
    to_rim = np.zeros(len(areas))
    to_rim[long_side[:, 0]], to_rim[short_side[:, 0]] = 2 * y / z, 2 * x / z
    links = sum(
        sparse.csr_matrix((np.full(one.size, conductance), (one.ravel(), other.ravel())), (len(areas),) * 2)
        for one, other, conductance in joins
    )
    links = links + links.T
    rise = spsolve((sparse.diags(np.ravel(links.sum(1)) + to_rim + m**2 * areas) - links).tocsc(), to_rim)
    return rise @ areas / areas.sum()


@pytest.mark.parametrize("m", [2, 8, 25, 60])
@pytest.mark.parametrize(
    "sides", [(0.08, 0.1, 0.04), (0.08, 0.1, 0.12), (0.2, 0.2, 0.01), (0.05, 0.3, 0.03), (0.3, 0.4, 0.1)]
)
def test_the_walls_conduct_as_finite_volumes_do(m, sides):
    expected = by_finite_volumes(m, *sides, cells=40 if m > 20 else 16)
    assert box.walls_efficiency(np.float64(m), *map(np.float64, sides)) == pytest.approx(expected, rel=0.03)


def test_the_way_to_the_rim_is_that_of_the_exact_field():
    width, length, sheet = 0.1, 0.1, 2.0
    x = (np.arange(2000) + 0.5) / 2000 * width - width / 2
    field = -(x[:, None] ** 2 + x**2) / (4 * sheet * width * length)  # of 1 W, which leaves evenly round a square
    assert box.rim_resistance(width, length, sheet) == pytest.approx(field.mean() - field[0].mean(), rel=2e-3)
