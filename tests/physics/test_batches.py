"""Blocks and products, against numpy's own."""

import numpy as np
import pytest

from finopt.physics import batches


@pytest.mark.parametrize("count", [0, 1, 7, 1000])
@pytest.mark.parametrize("each", [1, 300, 10**6])
def test_blocks_cover_every_item_once(count, each):
    runs = [range(count)[block] for block in batches.blocks(count, each)]
    assert [item for run in runs for item in run] == list(range(count))
    assert all(len(run) == 1 or len(run) * each <= batches.CACHED_NUMBERS for run in runs)


@pytest.mark.parametrize("shapes", [((803, 190), (190, 131)), ((6, 6), (6, 20_001)), ((1, 170, 99), (3, 99, 101))])
def test_a_product_is_made_of_pieces_too_small_for_threads(monkeypatch, shapes):
    left, right = (np.random.default_rng(0).normal(size=shape) for shape in shapes)
    sizes, matmul = [], np.matmul

    def counted(first, second, out):
        sizes.append(first.shape[-2] * first.shape[-1] * second.shape[-1])
        return matmul(first, second, out=out)

    monkeypatch.setattr(np, "matmul", counted)
    np.testing.assert_allclose(batches.matrix_product(left, right), left @ right, atol=1e-11)
    assert max(sizes) <= batches.UNTHREADED_PRODUCTS
