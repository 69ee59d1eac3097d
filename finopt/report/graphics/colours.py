"""The colours of every figure."""

import numpy as np
from numpy.typing import ArrayLike

INK, MAIN, ACCENT, MUTED, GREEN = "#1c2733", "#1f66a8", "#c8481a", "#98a2ad", "#2d7d57"
METAL, PALE, GRID, WHITE, SKY = "#cfd8e1", "#eef1f4", "#e8ebee", "#ffffff", "#19a7e8"

# Evenly spaced samples of van der Walt and Smith's colour maps (CC0). Inferno's palest end would be lost on white.
INFERNO = "#0a0722 #290b55 #4f0d6c #721a6e #952667 #b73557 #d54a41 #ec6726 #f98c0a #fbb61a #f4e156"
VIRIDIS = "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725"


def shades(colour_map: str, shares: ArrayLike) -> list[str]:
    """The colours at these shares of the way along a colour map.

    >>> shades("#000000 #ff0080", [0, 0.5, 1])
    ['#000000', '#800040', '#ff0080']
    """
    samples = np.array([list(bytes.fromhex(colour[1:])) for colour in colour_map.split()])
    places = np.linspace(0, 1, len(samples))
    channels = [np.interp(np.asarray(shares, float), places, channel) for channel in samples.T]
    return [f"#{bytes(rgb).hex()}" for rgb in np.rint(channels).astype(int).T.tolist()]
