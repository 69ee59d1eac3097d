"""Pure functions of SI numpy arrays. Arguments broadcast; nothing here knows of studies or units."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
