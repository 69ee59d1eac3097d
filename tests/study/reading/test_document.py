"""Study files as people save them, and what is said of bad ones."""

import copy
import json
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ruamel.yaml import YAML

import finopt
from finopt.study.schema import json_schema
from finopt.study.writing import as_mapping, as_yaml
from tests.helpers import CONFIGS, NATURAL, PIPE, SINK, WALL, WALL_HEAT, between, changed, rate, refusal
from tests.study.tables.spreadsheets import save_book

TEXT = """\
name: "Wall"
base: {width: 20 mm, length: 20 mm}
fins:
  shape: rectangular
  count: 6
  length: 20 mm   # root to tip
  thickness: 2 mm
material: aluminum
load:
  temperature: 95 °C
ambient: {temperature: 20 °C}
convection: {model: linear, h_max: 50 W/m²K}
objectives:
  - maximize: heat_rate
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "wall.yaml").write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(saved, encoding, newline):
    assert rate(saved(TEXT.replace("\n", newline), encoding))["heat_rate"] == pytest.approx(WALL_HEAT)


@pytest.mark.parametrize(("encoding", "name"), [("gbk", "铝制散热器"), ("shift_jis", "放熱フィンの表")])
def test_east_asian_code_pages(saved, encoding, name):
    text = TEXT.replace("Wall", name).replace("°C", "℃").replace("²", "2")
    assert finopt.load(saved(text, encoding)).name == name
    assert rate(saved(text, encoding))["heat_rate"] == pytest.approx(WALL_HEAT)


def test_western_letters_are_not_taken_for_those(saved):
    text = TEXT.replace("Wall", "Größe").replace("°", "").replace("²", "2")
    assert finopt.load(saved(text, "cp1252")).name == "Größe"


def test_another_code_page_is_named_as_the_cause(saved):
    text = TEXT.replace("Wall", "Ψύκτρα").replace("2 mm", "2 χιλ").replace("²", "2")
    assert "save it as UTF-8" in refusal(saved(text, "cp1253"))


def test_loading_leaves_the_warning_filters_alone(saved, tmp_path):
    """`catch_warnings` on several threads restores the wrong filters, so even a passing change must not be made."""
    seen = []

    def watch(frame, event, argument):
        seen.append(warnings.filters is filters and warnings.filters == before)

    book = save_book(tmp_path / "h.xlsx", h=[["N", "h"], [0, 50], [10, 0]])
    path = saved(TEXT.replace("linear, h_max: 50 W/m²K", f"table, file: {book.name}"))
    finopt.load(path)  # the first imports its libraries
    filters, before = warnings.filters, list(warnings.filters)
    sys.setprofile(watch)
    try:
        finopt.load(path)
    finally:
        sys.setprofile(None)
    with ThreadPoolExecutor(4) as pool:
        assert len(list(pool.map(finopt.load, [path] * 8))) == 8
    assert all(seen)
    assert warnings.filters == before


@pytest.mark.parametrize("typed", [r'"tables\new.csv"', r'"tables\\new.csv"', r'".\tables\new.csv"', r"tables\new.csv"])
def test_a_windows_path(saved, tmp_path, typed):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/new.csv").write_text("N,h\n0,50\n10,0")
    text = TEXT.replace("linear, h_max: 50 W/m²K", f"table, file: {typed}")
    assert rate(saved(text))["heat_rate"] == pytest.approx(WALL_HEAT)
    assert r"C:\Users\me\h.csv: cannot be read" in refusal(saved(text.replace(typed, r'"C:\Users\me\h.csv"')))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n  ", "\n\t"),
        (": ", ":\t"),
        (" ", "\u00a0"),
        ("thickness: 2 mm", "thickness: “2 mm”"),
        ("aluminum", "‘Aluminium’"),
        ("- maximize: heat_rate", "– Maximise: Heat Rate"),
        ('name: "Wall"', '```yaml\nname: "Wall"'),
        ("h_max", "H-Max"),
        ("  length", "  Height"),
        ("width: 20 mm", "width: 2,0 cm"),
        ("h_max: 50", "h_max: 50,0"),
        ("width: 20 mm, length: 20 mm", "<<: {width: &side 20 mm}, length: *side"),
        ('name: "Wall"', "---\nname: 1e3\nconstraints:"),
    ],
)
def test_pasted_and_respelled(saved, old, new):
    assert rate(saved(TEXT.replace(old, new)))["heat_rate"] == pytest.approx(WALL_HEAT)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2 mm\n", "[1,5 mm, 2 mm]\n", ["wall.yaml:7", "comma", "'1,5 mm'"]),
        ("50 W/m²K", "[12,5, 50]", ["wall.yaml:12", "comma"]),
        ("count: 6", "count: 6\n  Count: 7", ["wall.yaml:6", "twice", "wall.yaml:5"]),
        ("count: 6", "count: 6\n  height: 1 cm", ["conflicts with length"]),
        ("count: 6", "count: 6\n  pitch: 3 mm", ["conflicts with count"]),
        (
            "count: 6",
            "count: 6\n  diameter: 3 mm",
            ["wall.yaml:6", "fins.diameter", "not used by fins.shape rectangular"],
        ),
        ("count: 6", "count: 11", ["wall.yaml:5", "At most 9 fit"]),
        ("count: 6", "count:", ["has no value"]),
        ("count: 6", "count:6", ["not valid YAML", "space after each colon"]),
        ("20 °C}", "20 °C, altitude: 1 km}", ["ambient.altitude", "not used"]),
        ("aluminum", "!!python/object/apply:os.getcwd []", ["tag"]),
        ("aluminum", "[" * 100_000, ["nested"]),
        ("aluminum", "x" * 1_600_000, ["larger than the limit"]),
        ("aluminum", "[" + "copper, " * 101 + "]", ["100 choices"]),
        ("name:", "format: 2\nname:", ["Upgrade"]),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(saved, old, new, words):
    message = refusal(saved(TEXT.replace(old, new)))
    assert all(word in message for word in words), message


def test_every_fault_is_reported_once_with_its_line(saved):
    text = TEXT.replace("thickness", "thicknes").replace("aluminum", "alumnum").replace("95 °C", "95")
    with pytest.raises(finopt.StudyError) as caught:
        finopt.load(saved(text.replace("heat_rate", "heat_rte")))
    found = [(problem.place.rpartition(":")[2], problem.key) for problem in caught.value.problems]
    assert found == [("7", "fins.thicknes"), ("8", "material"), ("10", "load.temperature"), ("14", "objectives.0")]
    assert all(f"mean {word}?" in str(caught.value) for word in ("thickness", "aluminum", "heat_rate"))


def test_aliases_cannot_multiply(saved):
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 12)]
    assert "aliases" in refusal(saved("\n".join(["a0: &a0 x", *levels])))
    loop = {}
    loop["fins"] = loop
    assert "nested" in refusal(loop)


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9",
        "N.real",
        "__import__('os')",
        "[1][0]",
        "'a' * 9",
        "(lambda: 1)()",
        "N if N else 1",
        "-5",
        "1/0",
        "0,5",
        "diameter",
        "-" * 900 + "1",
        "1+" * 999 + "1",
        "9" * 900,
    ],
    ids=lambda text: text[:20],
)
def test_an_expression_is_arithmetic_or_is_refused(text):
    assert "convection.h" in refusal(WALL, convection={"model": "expression", "h": text})


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_the_same_study_in_other_units_gives_the_same_results(config, system, saved):
    original = finopt.load(config)
    written = finopt.load(saved(as_yaml(finopt.load(changed(as_mapping(original), units=system)))))
    values = {name: [o.label for o in v.options][-1] if v.options else v.low for name, v in original.variables.items()}
    first, second = (finopt.evaluate(study, values).select_dtypes(float) for study in (original, written))
    np.testing.assert_allclose(second[first.columns], first, rtol=1e-9)
    assert [c.limit for c in written.constraints] == pytest.approx([c.limit for c in original.constraints])
    jsonschema.validate(YAML(typ="safe").load(config), json_schema())


@pytest.mark.parametrize(
    "changes",
    [
        {"fins__thicknes": "1 mm"},
        {"fins__length": {"min": "1 mm"}},
        {"base": ["20 mm"]},
        {"load": None},
        {"convection__model": ["linear"]},
        {"search__extrapolate": {}},
        {"objectives": [{"maximum": "mass"}]},
    ],
    ids=str,
)
def test_the_schema_refuses_what_the_reader_refuses(changes):
    assert refusal(WALL, **changes)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(changed(WALL, **changes), json_schema())


def places(tree):
    for key in list(tree) if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from places(tree[key])


SOURCES = {"sources": [{"name": "a", "power": 5, "width": "9 mm", "x": "20 mm", "interface_resistance": 1}]}
FAN = {"model": "forced", "fan": [{"points": [[0, 50], ["9 CFM", 0]]}, {"max_flow": "9 CFM", "max_pressure": 30}]}
VALID = [
    changed(WALL, fins__count=between(0, 8), constraints=["gap >= 1 mm"], tolerances={"h": "5 %"}, process="bonded"),
    changed(WALL, convection={"model": "table", "points": [[0, 50], [10, 0]]}, fins__tip={"temperature": "30 C"}),
    changed(PIPE, load={"fluid_temperature": "90 C", "h": 900}, objectives=[{"minimize": "mass"}], finish="painted"),
    changed(SINK, convection=FAN, load=SOURCES, material={"name": "copper", "price": 9}),
    changed(SINK, convection=NATURAL, load={"power": 20}, search={"seed": 1}, ambient__altitude="1 km"),
]
WORDS = sorted(
    {str(part) for study in VALID for tree, key in places(study) for part in (key, tree[key]) if len(str(part)) < 25}
)
NAMES = ["1e9 K", "pin", "annular", "segmented", "infinite", "tube", "fins_up", "\x00", "=1+1"]
ATOMS = st.sampled_from(
    [
        *WORDS,
        None,
        True,
        "",
        0,
        -1,
        1e-14,
        1e11,
        10**400,
        float("nan"),
        float("inf"),
        "0 mm",
        "1e-9 mm",
        "1e9 m",
        "1 K",
        *NAMES,
        [],
        {},
    ]
)
JUNK = ATOMS | st.lists(ATOMS, max_size=2) | st.dictionaries(st.sampled_from([*WORDS, "step"]), ATOMS, max_size=2)


@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(VALID), st.integers(0, 999), st.none() | st.sampled_from(WORDS), JUNK)
def test_any_mutation_gives_a_result_or_a_clear_refusal(valid, at, new_key, junk):
    study = copy.deepcopy(valid)
    tree, key = (found := list(places(study)))[at % len(found)]
    tree[new_key if new_key and isinstance(tree, dict) else key] = copy.deepcopy(junk)
    try:
        result = finopt.optimize(finopt.load(study))
    except (finopt.StudyError, finopt.InfeasibleError) as error:
        assert str(error)
    else:
        assert json.loads(json.dumps(result.best, allow_nan=False))["heat_rate"] is not None


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.integers(0, len(TEXT)), st.integers(0, 3), st.text("{}[]:,-&*!|>%@`\"'#\t\n 0?\\", max_size=3))
def test_any_typo_gives_a_study_or_a_clear_refusal(tmp_path_factory, at, cut, typed):
    (path := tmp_path_factory.getbasetemp() / "typo.yaml").write_text(TEXT[:at] + typed + TEXT[at + cut :], "utf-8")
    try:
        assert finopt.load(path).name
    except finopt.StudyError as error:
        assert "typo.yaml" in str(error)
