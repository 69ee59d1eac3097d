"""Independent solutions, which share no code with finopt."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg import solve_banded

Profile = Callable[[np.ndarray], np.ndarray]


def fin_equation(
    section: Profile,
    perimeter: Profile,
    length: float,
    k: float,
    h: float,
    tip_loss: float = 0,
    tip: float | None = None,
) -> tuple[float, Profile]:
    """Heat per kelvin at the root, and θ / θ_root along the fin, by 20,000 finite volumes.

    The tip loses `tip_loss` watts per kelvin, or is held at `tip` times θ_root.
    """
    cells = 20_000
    faces, step = np.linspace(0, length, cells + 1), length / cells
    centres = faces[:-1] + step / 2
    links = k * section(faces) / step
    links[[0, -1]] *= 2
    if tip is None:
        links[-1] = links[-1] * tip_loss / (links[-1] + tip_loss) if tip_loss else 0
    bands = np.array([-links[:-1], links[:-1] + links[1:] + h * perimeter(centres) * step, -links[1:]])
    given = np.zeros(cells)
    given[0], given[-1] = links[0], links[-1] * (tip or 0)
    theta = solve_banded((1, 1), bands, given)
    return float(links[0] * (1 - theta[0])), lambda x: np.interp(x, centres, theta)


def spreading_series(
    plate: Sequence[float], k: float, h: float, sources: Sequence[Sequence[float]], terms: int = 400
) -> list[float]:
    """The peak rise over ambient under each (power, x, y, width, length), on a (width, length, thickness)
    plate: the double Fourier series of Muzychka, Culham & Yovanovich, searched on a grid."""
    a, b, t = plate
    across, along = np.arange(terms) * np.pi / a, np.arange(terms) * np.pi / b
    wave = np.hypot(across[:, None], along)
    wave[0, 0] = 1
    tanh = np.tanh(wave * t)
    gain = (wave + h / k * tanh) / (k * wave * (wave * tanh + h / k))
    gain[0, 0] = t / k + 1 / h
    twice = np.r_[1, np.full(terms - 1, 2)]
    modes = gain * sum(
        power
        / (a * b)
        * np.outer(
            twice * np.cos(across * x) * np.sinc(across * w / 2 / np.pi),
            twice * np.cos(along * y) * np.sinc(along * run / 2 / np.pi),
        )
        for power, x, y, w, run in sources
    )
    share = np.linspace(-0.5, 0.5, 41)
    return [
        float((np.cos(np.outer(x + share * w, across)) @ modes @ np.cos(np.outer(along, y + share * run))).max())
        for _, x, y, w, run in sources
    ]
