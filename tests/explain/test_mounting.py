"""What is assumed of the mounting is said, and so are doubts of it."""

from tests.helpers import SINK, changed, rate, solve


def test_a_speed_with_no_duct_gives_the_figure_for_open(cli):
    dense = changed(SINK, fins__count=30)
    opened = rate(dense, convection__duct="open")["heat_rate"]
    (warning,) = solve(dense).warnings
    assert f"would be {opened:.3g}"[:-1] in warning
    assert not solve(dense, convection__duct="tight").warnings
    assert "as in a shroud; the back insulated" in " ".join(cli("run", dense).stdout.split())


def test_a_shroud_warns_of_buoyancy():
    assert any("buoyancy" in each for each in solve(SINK, convection__velocity=0.1, convection__duct="tight").warnings)
