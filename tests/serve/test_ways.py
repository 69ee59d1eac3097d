"""The heat path on the live page."""

import pytest

import finopt
from finopt.commands import templates
from tests.paths import BOUGHT, FINNED, NEEDED, PATHS
from tests.serve.visit import Visit

STUDIES = PATHS | {name: templates()[name] for name in ("regulator", "outdoor_box")}


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_opens_is_edited_and_downloads(name):
    visit = Visit(STUDIES[name])
    visit.change("ambient.temperature", "21 degC")
    assert visit.shown["view"]["figures"]
    assert visit.rested()["order"]
    for file in ("study.yaml", "design.yaml"):
        assert finopt.load(visit.file(file)).values["ambient.temperature"] == pytest.approx(294.15)
    assert finopt.load(visit.file("study.yaml")).keys.keys() == finopt.load(STUDIES[name]).keys.keys()
    files = f"/drafts/{visit.shown['draft']}/files"
    assert "Verdict" in visit.get(f"{files}/report.html").text
    assert (visit.get(f"{files}/design.dxf").status_code == 200) == visit.shown["view"]["has_dxf"]


@pytest.mark.parametrize("study", [NEEDED, BOUGHT, FINNED], ids=["needed", "bought", "finned"])
def test_each_way_leads_to_a_working_design(study):
    visit = Visit(study)
    menus = {name: field for name, field in visit.fields().items() if name.endswith(".(kind)")}
    assert len(menus) == 3
    for name, menu in menus.items():
        for choice, _ in menu["options"]:
            answer = visit.ask(name, choice)
            assert "faults" not in answer, (name, choice, answer)
            now = {field["name"]: field["value"] for section in answer["form"] for field in section["fields"]}
            assert now[name] == choice


def test_a_bought_sink_and_a_box_follow_their_sliders():
    visit = Visit(NEEDED)
    visit.change("sink.(kind)", "bought")
    visit.change("sink.resistance", "1.1")
    assert visit.result("junction") == 30 + 18 * 2
    visit.change("enclosure.(kind)", "resistance")
    visit.change("enclosure.resistance", "1")
    assert visit.result("junction") == 30 + 18 * 3


def test_a_search_that_fails_tells_what_would_be_enough():
    visit = Visit(PATHS["bought for still air"])
    visit.change("load.power", "80 W")
    assert "Less power: load.power from" in visit.search()["text"]
