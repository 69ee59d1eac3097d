"""Quantities as people type them. Expected values come from pint, given spellings that it reads rightly."""

import pint
import pytest

from finopt.study.text.quantities import KINDS, Display, read_quantity

UNITS = pint.UnitRegistry()
SPELLINGS = {  # separated by semicolons
    (
        "length",
        "20 mm",
    ): "20mm;  20\u00a0mm ; 2 cm; 0,02 m; 0,020 m; .02m; 2e-2 m; 20 MM; 20 Millimetres; 20 000 µm; 20000 μm; "
    "2×10⁻² m; +20. mm; 20 mm.; 20 ㎜",
    ("length", "1.5 inch"): "1 1/2 in; 1-1/2\"; 1½″; 3/2 inches; 1.5”; 1,5 in; 1500 mil; 1500 thou; 0.125'; 1.5''",
    ("length", "1250.5 mm"): "1,250.5 mm; 1.250,5 mm; 1'250.5 mm; 1250,500 mm",
    ("area", "6 cm**2"): "6 cm2; 6cm²; 600 mm^2; 6 sq cm; 6e-4 m**2",
    ("mass", "0.5 lb"): "8 oz; 1/2 lb; 0.5 lbs; 226.796185 grams",
    (
        "temperature",
        "368.15 K",
    ): "95 °C; 95C; 95c; 95 deg C; 95 degC; 95 ℃; 95 ºC; 95 ˚C; 95 oC; 95° C; 95 degrees Celsius; 203 °F; "
    "203F; 203 deg. F; 368.15 °K; 662.67 R",
    ("temperature", "233.15 K"): "-40 °C; −40 °F; – 40 C",
    ("difference", "5 K"): "5 °C; 9 °F; 5 delta_degC",
    (
        "h",
        "50 W/m**2/K",
    ): "50; 50 W/m2K; 50 W/m^2K; 50 W/(m²·K); 50 W/m2-K; 50 W/m²°C; 50 w/m2k; 50 W m-2 K-1; 50 W·m⁻²·K⁻¹; 50"
    " Wm-2K-1; 50 W/m2/K; 50 W/K/m2; 50 W/m2.K; 50 W/m2 C; 50 W/m2degC; 50 W/Km2; 0.005 W/cm2K; 5 "
    "mW/cm²K; 0.05 kW/m2K; 50 watts per square metre kelvin",
    (
        "h",
        "2 Btu_it/hour/ft**2/delta_degF",
    ): "2 Btu/(h*ft^2*degF); 2 BTU/hr-ft2-F; 2 Btu/h·ft²·°F; 2 Btu/hr/sq ft/F; 2 Btu/hft2F",
    (
        "conductivity",
        "237 W/m/K",
    ): "237 W/mK; 237 W/m·K; 237 W/m/K; 237 W/(m K); 2.37 W/cm-K; 0.237 W/mmK; 237 W/m°C; 237 W/mC; 237 W/MK",
    ("conductivity", "3 Btu_it*inch/hour/ft**2/delta_degF"): "3 Btu·in/(h·ft²·°F); 0.25 Btu/hr-ft-F",
    ("resistance", "0.5 K/W"): "0.5 °C/W; 0,5 K/W; 0.5 C/W; 0.9 °F/W; 0.5 degC/watt",
    ("area_resistance", "0.2 K*inch**2/W"): "0.2 °C-in²/W; 0.2 C in2/W; 1.29032 K·cm²/W; 129.032 mm2K/W",
    ("flow", "30 ft**3/min"): "30 CFM; 30cfm; 30 ft3/min; 30 cu ft/min; 30 cubic feet per minute",
    ("flow", "36 m**3/hour"): "36 m3/h; 36 m³/hr; 0.6 CMM; 10 l/s; 600 L/min; 36 CMH",
    ("velocity", "400 ft/min"): "400 LFM; 400 fpm; 2.032 m/s; 2.032 m/sec; 2.032 m s-1",
    (
        "pressure",
        "2.54 cmH2O",
    ): '25.4 mmH₂O; 25.4 mm H2O; 25.4 mmAq; 1 inH2O; 1 in. w.g.; 1" H2O; 1 inch of water; 1 inWC',
    ("pressure", "1 atm"): "1013.25 hPa; 101 325 Pa; 1.01325 bar; 760 mmHg; 0.101325 MPa",
    ("power", "1500 W"): "1.5 kW; 1,5 KW; 1500 watts; 0.0015 MW",
    ("density", "2700 kg/m**3"): "2.7 g/cm³; 2.7 g/cc; 2700 kg m-3",
    ("price", "2 / lb"): "$2/lb; 2 USD/lb; 2 € per lb",
}


@pytest.mark.parametrize(
    ("kind", "meant", "typed"), [(*key, text) for key, texts in SPELLINGS.items() for text in texts.split(";")]
)
def test_spellings(kind, meant, typed):
    assert read_quantity(typed, kind) == pytest.approx(UNITS(meant).to_base_units().magnitude, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "typed", "words"),
    [
        ("length", "1,000 mm", "1000 or 1"),
        ("length", 20, "20 mm or 20 m"),
        ("length", "20 W", "measures a heat rate"),
        ("length", "2 3 mm", "not a known unit"),
        ("length", "10-20 mm", "not a known unit"),
        ("length", "1 ft 6 in", "not a known unit"),
        ("length", "1.2.3 mm", "not a number"),
        ("length", "1/0 in", "not a finite"),
        ("length", "1e999 mm", "not a finite"),
        ("area", "5 mm", "measures a length"),
        ("temperature", 0, "needs a unit"),
        ("temperature", "95°", "not a known unit"),
        ("temperature", "5 delta_degC", "not a known unit"),
        ("power", "5 mw", "not a known unit"),
        ("h", "50 W/mK", "measures a conductivity"),
        ("h", float("nan"), "not a number"),
        ("count", True, "not a number"),
        ("count", 6.5, "6 or 7"),
    ],
)
def test_refusals(kind, typed, words):
    with pytest.raises(ValueError, match=words):
        read_quantity(typed, kind)


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize("kind", KINDS)
def test_what_is_written_is_read_back(kind, system):
    assert read_quantity(Display(system).typed(317.0, kind), kind) == pytest.approx(317, rel=1e-13)
