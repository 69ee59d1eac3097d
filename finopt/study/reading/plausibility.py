"""Values that parse but are probably not what was meant."""

from collections.abc import Iterator, Mapping

from finopt.physics import Array
from finopt.study.study import Study

USUAL: dict[str, tuple[float, float, str]] = {  # by key, or else by kind; SI
    "fins.length": (1e-4, 2, "is unusual for a fin"),
    "fins.thickness": (1e-5, 0.2, "is unusual for a fin"),
    "fins.diameter": (1e-5, 0.5, "is unusual for a pin"),
    "base.width": (1e-3, 10, "is unusual for a base"),
    "base.thickness": (1e-5, 0.5, "is unusual for a base"),
    "base.diameter": (5e-4, 5, "is unusual for a tube"),
    "base.length": (1e-3, 15, "is unusual for a base"),
    "ambient.pressure": (5e3, 2e6, "is far from the atmosphere's, and a bare number is in Pa"),
    "temperature": (170, 2300, "is far from ordinary temperatures; was °C or °F meant, not K?"),
    "conductivity": (0.01, 3000, "is beyond that of any solid (diamond has about 2000 W/mK)"),
    "density": (100, 23_000, "is beyond that of any solid metal, and a bare number is in kg/m³"),
    "h": (0.5, 2e5, "is beyond what any fluid gives"),
    "area_resistance": (0, 0.05, "is more like insulation than a joint, and a bare number is in m²K/W"),
    "convection.fan.speed": (0.1, 1.5, "is far from the rated speed: it is a share, as in 70 %"),
    "specific_heat": (100, 5000, "is beyond that of any metal, and a bare number is in J/kgK"),
    "ambient.sun": (0, 1400, "is more than the sun gives above the atmosphere"),
    "velocity": (0, 100, "is near the speed of sound, and a bare number is in m/s"),
}


def implausible(study: Study, given: Mapping[str, Array] = {}) -> Iterator[str]:
    """`given` has values that take the place of the study's own."""
    for name, key in study.keys.items():
        low, high, reason = USUAL.get(name) or USUAL.get(key.kind) or (0, 0, "")
        if name in given:
            values = [given[name].min(), given[name].max()] if reason and given[name].size else []
        else:
            values = study.extremes(name)
        odd = [value for value in values if value and not low <= value <= high]
        if reason and odd and key.name != "melting_point":
            kelvin = f" ({odd[0]:g} K)" if key.kind == "temperature" else ""
            yield (
                f"Check the value and unit of {name}: {study.show(name, odd[0])}{kelvin} {reason.rstrip('.')}"
                + ("" if reason.endswith("?") else ".")
            )
