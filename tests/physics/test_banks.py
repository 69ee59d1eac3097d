"""Banks of cylinders, against `ht`."""

import ht
import pytest

from finopt.physics import banks


@pytest.mark.parametrize(("reynolds", "staggered"), [(20, False), (5e3, False), (50, True), (5e3, True)])
def test_pins_against_zukauskas_in_ht(reynolds, staggered):
    theirs = ht.Nu_Zukauskas_Bejan(reynolds, 0.7, 7, 0.02, 0.025 if staggered else 0.02)
    ours = banks.CylinderBank(2.5 if staggered else 2, 2, 7, staggered).nusselt(reynolds, 0.7)
    assert ours == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize(("reynolds", "pitch"), [(1e5, 1.5), (1e4, 1.5), (1e4, 2.0)])
def test_the_loss_in_line_is_near_zukauskas_charts(reynolds, pitch):
    theirs = ht.dP_Zukauskas(reynolds, n=1, ST=pitch, SL=pitch, D=1, rho=2, Vmax=1)
    assert banks.CylinderBank(pitch, pitch, 20, False).row_loss(reynolds) == pytest.approx(theirs, rel=0.2)
