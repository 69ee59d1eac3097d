"""Flat plates and channels, against exact solutions and `ht`."""

import ht
import numpy as np
import pytest

from finopt.physics import channels


def test_a_long_channel_is_plane_poiseuille_flow():
    channel = channels.Channel(gap=1e-3, height=10.0, length=100.0, open_share=1.0)
    assert channel.nusselt(100.0, 0.7) == pytest.approx(7.541, rel=1e-3)
    assert channel.loss(100.0) == pytest.approx(96 / 100 * 100.0 / channel.diameter, rel=1e-3)


def test_a_flat_plate_turns_turbulent_whatever_else_is_in_the_batch():
    reynolds = np.geomspace(1e5, 1e7, 300)
    books = np.where(reynolds < 5e5, 0.664 * reynolds**0.5, 0.037 * reynolds**0.8 - 871) * 0.7 ** (1 / 3)
    together = channels.flat_plate_nusselt(reynolds, 0.7)
    assert together == pytest.approx(books, rel=2e-3)
    assert [channels.flat_plate_nusselt(each, 0.7) for each in reynolds] == pytest.approx(together, rel=1e-13)


@pytest.mark.parametrize("prandtl", [0.7, 7.0])
def test_gnielinski_against_ht(prandtl):
    theirs = ht.turbulent_Gnielinski(2e4, prandtl, (0.79 * np.log(2e4) - 1.64) ** -2)
    assert channels.gnielinski_nusselt(2e4, prandtl) == pytest.approx(theirs)
