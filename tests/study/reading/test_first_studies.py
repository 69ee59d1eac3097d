"""Studies as a newcomer might type them (model-written). Each natural form that has one meaning is read."""

import pytest

import finopt
from finopt.study.writing import as_mapping
from tests.helpers import refusal

PLAIN = {
    "base": "{width: 80 mm, length: 100 mm, thickness: 5 mm}",
    "fins": "{shape: rectangular, count: 12, length: 30 mm, thickness: 1.5 mm}",
    "material": "aluminum_6063",
    "load": "{power: 40 W}",
    "ambient": "{temperature: 25 degC}",
    "convection": "{model: forced, velocity: 2 m/s}",
}
FAN = "fan: {max_flow: 30 CFM, max_pressure: 50 Pa}"
PINS = "fins: {shape: pin, columns: 8, rows: 10, diameter: 3 mm, length: 20 mm}"
PART = "load: {power: 40 W, width: 15 mm, length: 15 mm}"
SQUARE = "base: {width: 80 mm, length: 80 mm, thickness: 5 mm}"

# What was typed, what the manual would write for it, and the sections of the plain study that the first replaces.
STUDIES = [
    ("fins: {count: 12, height: 30 mm, thickness: 1.5 mm}", ""),
    ("fins: {type: straight fins, number: 12, height: 30mm, thickness: 1.5mm}", ""),
    ("fins: {shape: plate fins, num_fins: 12, fin_height: 30 mm, fin_thickness: 1.5 mm}", ""),
    ("base: 80 x 80 x 5 mm", SQUARE),
    ("base: {size: 80mm x 80mm, thickness: 5 mm}", SQUARE),
    ("baseplate: {w: 80 mm, l: 100 mm, t: 5 mm}", "", "base"),
    ("base: {width: 80 mm, length: 100 mm, height: 5 mm}", ""),
    ("material: Al 6063-T5", ""),
    ("material: EN AW-6063\nfinish: black anodised", "finish: anodized"),
    ("power: 40 W\nambient_temperature: 25 C", "", "load", "ambient"),
    ("heat_source: {power: 40W}\nenvironment: {air_temperature: 77 F}", "", "load", "ambient"),
    ("load: {dissipation: 40 W, size: 15 x 15 mm}", PART),
    ("load: {heat_load: 40 W, footprint: 15 mm × 15 mm}", PART),
    (
        "load: {power: 40 W, Rth_jc: 0.5 K/W, Rth_cs: 0.2 °C/W}",
        "load: {power: 40, junction_resistance: 0.5, interface_resistance: 0.2}",
    ),
    (
        "load: {power: 40 W, theta_jc: 0.5 C/W, tim: 0.2 C/W}\nconstraints: Tj < 110 C",
        "load: {power: 40, junction_resistance: 0.5, interface_resistance: 0.2}\n"
        "constraints: [junction_temperature <= 110 degC]",
    ),
    ("cooling: passive", "convection: {model: natural}", "convection"),
    ("convection: {type: natural, orientation: upright}", "convection: {model: natural, orientation: vertical}"),
    ("convection: {orientation: fins up, mode: still air}", "convection: {model: natural, orientation: fins_up}"),
    ("airflow: 400 LFM", "convection: {model: forced, velocity: 400 LFM}", "convection"),
    ("convection: {type: forced, speed: 2 m/s}", ""),
    ("convection: {airflow: 2 m/s}", ""),
    (
        "convection: {velocity: 2 m/s, duct: 100 x 50 mm}",
        "convection: {velocity: 2, duct: {width: 0.1 m, height: 5 cm}}",
    ),
    ("convection: {velocity: 2 m/s, duct: none}", "convection: {velocity: 2, duct: open}"),
    ("convection: {type: fan, fan: {airflow: 30 CFM, static_pressure: 50 Pa}}", f"convection: {{{FAN}}}"),
    (FAN, f"convection: {{{FAN}}}", "convection"),
    ("fins: {shape: round pins, columns: 8, rows: 10, dia: 3 mm, height: 20 mm}", PINS),
    ("fins: {columns: 8, rows: 10, diameter: 3 mm, height: 20 mm, layout: in-line}", PINS),
    (
        "fins: {count: 8-16, height: between 10 and 40 mm, thickness: 1.5 mm}",
        "fins: {shape: rectangular, count: {min: 8, max: 16}, length: {min: 1 cm, max: 4 cm}, thickness: 1.5 mm}",
    ),
    (
        "fins: {count: {from: 8, to: 16, step: 2}, height: 10 to 40 mm step 5 mm, thickness: 1.5 mm}",
        "fins: {shape: rectangular, count: {min: 8, max: 16, step: 2}, length: {min: 1 cm, max: 4 cm, step: 5 mm}, "
        "thickness: 1.5 mm}",
    ),
    ("material: aluminium or copper", "material: [aluminum, copper]"),
    (
        "minimize: weight\nlimits:\n  - T_base <= 80 C",
        "objectives: [minimize: mass]\nconstraints: [base_temperature <= 80 C]",
    ),
    (
        "goal: minimise cost\nmaterial: {name: '6063', cost: 4 EUR/kg}",
        "objectives: [minimize: cost]\nmaterial: {name: '6063', price: 4}",
    ),
    (
        "constraints:\n  max_base_temperature: 80 C\n  mass: {max: 500 g}\n  gap: '>= 3 mm'",
        "constraints: [base_temperature <= 80 C, mass <= 500 g, gap >= 3 mm]",
    ),
    ("constraints:\n  - case_temperature <= 85 °C", "constraints: [source_temperature <= 85 C]"),
    (
        "constraints:\n  - fin height <= 40 mm\n  - overall height <= 45 mm",
        "constraints: [fins.length <= 4 cm, total_height <= 45 mm]",
    ),
    ("description: Sink for the motor drive\nunits: metric\nmanufacturing: extruded", "process: extrusion"),
    ("units: imperial", "units: us"),
    ("fins.count: 12\nfins.height: 30 mm\nfins.thickness: 1.5 mm", "", "fins"),
    ("fan: 30 CFM, 50 Pa", f"convection: {{{FAN}}}", "convection"),
    (
        "scenarios:\n  hot day: {ambient: 45 C}\n  peak: {power: 60 W}",
        "cases: [{name: hot day, ambient.temperature: 45 C}, {name: peak, load.power: 60 W}]",
    ),
    ("measurements:\n  - {power: 60 W, T_base: 70 C}", "measured: [{load.power: 60 W, base_temperature: 70 C}]"),
]


def study_with(tmp_path, text, *replaced):
    """The plain study, with these lines in place of its own."""
    given = {line.partition(":")[0] for line in text.splitlines()} | set(replaced)
    kept = [f"{key}: {value}" for key, value in PLAIN.items() if key not in given]
    (path := tmp_path / "study.yaml").write_text("\n".join([*kept, text]), "utf-8")
    return path


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study[0][:50])
def test_a_natural_form_is_the_manuals(tmp_path, study):
    typed, written, *replaced = study
    found = as_mapping(finopt.load(study_with(tmp_path, typed, *replaced)))
    assert found == as_mapping(finopt.load(study_with(tmp_path, written)))


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("base: 80 x 100 x 5 mm", "{width: 80 mm, length: 100 mm, thickness: 5 mm}: the length runs along the fins"),
        ("load: {power: 40 W, size: 15 x 20 mm}", "{width: 15 mm, length: 20 mm}"),
        ("load: {power: 40 W, case_temperature: 85 C}", "constraints: [source_temperature <= ...]"),
        ("max_temperature: 85 C", "goes under constraints"),
        ("max_weight: 500 g", "constraints: [mass <= ...]"),
        ("convection: {fan: 30 CFM}", "fan: {max_flow: 30 CFM, max_pressure: ...}"),
        ("convection: {fan: 80 mm}", "does not say what the fan delivers"),
        ("convection: {velocity: 2 m/s, duct: yes}", "open, tight; or give {width: ..., height: ...}"),
        ("load: 10/20 W", "a fraction or two values"),
        ("load: {power: 10/20 W}", "a fraction or two values"),
        ("temperature: 30 C", "indent it under there"),
        ("power: 60 W", "study.yaml:7: power"),
        ("constraints: {base_temperature: 80 C}", "NAME <= VALUE"),
        ("base: {shape: tube, diameter: 25 mm, length: 1 m}\nfins: {count: 9, height: 1 cm, t: 1 mm}", "fins.shape"),
        ("fins:\n  count: 12\n  fin_height: 30\n  thickness: 1 mm", "study.yaml:8: fins.length: 30 needs a unit"),
    ],
)
def test_what_has_two_meanings_or_none_is_refused_with_the_way_out(tmp_path, typed, words):
    assert words in refusal(study_with(tmp_path, typed))


def test_a_part_is_never_taken_for_the_base(tmp_path):
    assert "mean base_temperature" not in refusal(study_with(tmp_path, "constraints: [case_temperatur <= 85 C]"))
