"""The live page: its edits and guards through requests, and the page itself in Chromium."""

import http.client
import io
import math
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import ezdxf
import pytest
from ruamel.yaml import YAML

import finopt
from finopt.commands import templates
from finopt.pipeline import load
from finopt.serve.app import Desk, make_app

ADDRESS = "http://127.0.0.1:8000"  # of the test client, which opens no socket
MARKUP = "<img src=x onerror=alert(1)>"
WALL = {
    "name": MARKUP,
    "base": {"width": "50 mm", "length": "40 mm", "thickness": "4 mm"},
    "fins": {
        "shape": "rectangular",
        "count": {"min": 2, "max": 20},
        "length": {"min": "10 mm", "max": "40 mm"},
        "thickness": "1 mm",
        "tip": "adiabatic",
        "edges": "adiabatic",
    },
    "material": {"conductivity": "200 W/mK", "density": "2700 kg/m3"},
    "load": {"temperature": "80 degC"},
    "ambient": {"temperature": "20 degC"},
    "convection": {"model": "constant", "h": "25 W/m2K"},
    "objectives": [{"maximize": "heat_rate"}, {"minimize": "mass"}],
    "constraints": ["gap >= 3 mm"],
}


def heat(count, length, h=25):
    """Of WALL, from the textbook."""
    m = math.sqrt(2 * h / (200 * 0.001))
    return 60 * 0.04 * (count * 200 * 0.001 * m * math.tanh(m * length) + h * (0.05 - count * 0.001))


class Visit:
    """Makes the page's requests."""

    def __init__(self, source):
        self.client = make_app(Desk({"study": load(source)}), 8000).test_client()
        self.shown = self.post("/studies", name="study")

    def post(self, path, **body):
        return self.client.post(path, json=body, base_url=ADDRESS).json

    def get(self, path):
        return self.client.get(path, base_url=ADDRESS)

    def ask(self, name, value=None, action="set"):
        return self.post(f"/drafts/{self.shown['draft']}", action=action, name=name, value=value)

    def change(self, *arguments):
        self.shown = self.ask(*arguments)
        assert "faults" not in self.shown, self.shown

    def fields(self):
        return {field["name"]: field for section in self.shown["form"] for field in section["fields"]}

    def result(self, words):
        return float(dict(self.shown["view"]["leading"] + self.shown["view"]["results"])[words].split()[0])

    def rested(self):
        return self.get(f"/drafts/{self.shown['draft']}/rested").json

    def file(self, name):
        return YAML(typ="safe").load(self.get(f"/drafts/{self.shown['draft']}/files/{name}").text)

    def search(self, stop=False):
        name = self.post(f"/drafts/{self.shown['draft']}/search")["search"]
        if stop:
            self.post(f"/searches/{name}/stop")
        while (status := self.get(f"/searches/{name}").json)["running"]:
            time.sleep(0.02)
        if status.get("found"):
            self.shown = self.get(f"/searches/{name}/0").json
        return status


@pytest.mark.parametrize("name", templates())
def test_every_template_shows_what_its_download_gives(name):
    visit = Visit(templates()[name])
    assert all(
        each["svg"].startswith("<svg") and "nan" not in re.sub('href="[^"]*"', "", each["svg"])
        for each in visit.shown["view"]["figures"]
    )
    rerun = finopt.evaluate(load(visit.file("design.yaml")))
    assert visit.result("thermal resistance") == pytest.approx(rerun["thermal_resistance"].item(), rel=0.005)


@pytest.mark.parametrize("name", ["still_air", "fan_on_top", "steam_pipe"])
def test_a_menu_that_changes_the_keys_leads_to_a_working_design(name):
    visit = Visit(templates()[name])
    fields = visit.fields()
    menus = [each for each in fields if each.endswith((".shape", ".model", ".duct", "as)", "by)"))]
    assert len(menus) >= 5
    for menu in menus:
        for choice, _ in fields[menu]["options"]:
            answer = visit.ask(menu, choice)
            assert "faults" not in answer, (menu, choice, answer)
            now = {field["name"]: field["value"] for section in answer["form"] for field in section["fields"]}
            assert now[menu] == choice


def test_what_a_menu_makes_up_or_leaves_out_is_told():
    visit = Visit(templates()["still_air"])
    visit.change("base.shape", "tube")
    notes = " ".join(visit.shown["notes"])
    assert all(words in notes for words in ("fin shape annular", "tube diameter 25 mm", "part width 20 mm"))
    assert visit.fields()["convection.model"]["value"] == "natural"


def test_keys_limits_and_ranges_can_be_added_and_changed():
    visit = Visit(WALL)
    visit.change("constraints.(<=)", "mass <=")
    visit.change("constraints.1", "0")
    visit.change("constraints.1", "0.1 lb")
    visit.change("constraints.0", None, "remove")
    visit.change("fins.thickness", True, "vary")
    visit.change("fins.thickness", {"min": "0.5", "max": "0.2 cm", "step": "0.5"}, "range")
    visit.change("fins.count", "7")
    visit.change("fins.count", False, "vary")
    visit.change("Metal.(key)", "material.price")
    study = visit.file("study.yaml")
    assert study["constraints"] == ["mass <= 45.359237 g"]
    assert study["fins"]["thickness"] == {"min": "0.5 mm", "max": "2 mm", "step": "0.5 mm"}
    assert study["fins"]["count"] == 7
    assert "price" in study["material"]


def test_a_limit_is_not_met_until_its_confidence_has_been_applied():
    visit = Visit(WALL | {"constraints": ["heat_rate >= 1 W"], "tolerances": {"h": "20 %"}, "confidence": "95 %"})
    visit.change("fins.count", "10")
    visit.change("fins.length", "30")
    visit.change("constraints.0", f"{0.95 * heat(10, 0.03)}")
    limits = visit.shown["view"]["limits"]
    assert (limits["heading"], limits["rows"][0]["state"]) == ("without confidence", "pending")
    (row,) = visit.rested()["limits"]["rows"]
    assert row["state"] == "missed"
    assert float(row["value"].split()[0]) == pytest.approx(heat(10, 0.03, 25 * 0.82), rel=0.003)  # h's fifth centile


def test_a_measured_sample_stays_as_it_was_built():
    sample = {"name": "first", "fins.count": 10, "fins.length": "30 mm", "heat_rate": f"{heat(10, 0.03, 20)} W"}
    visit = Visit(WALL | {"measured": [sample]})
    for name, value in (("fins.count", "10"), ("fins.length", "30"), ("load.temperature", "140")):
        visit.change(name, value)
    assert visit.result("heat") == pytest.approx(2 * heat(10, 0.03, 20), rel=1e-3)
    assert visit.file("study.yaml")["measured"][0]["load.temperature"] == "80 °C"


def test_a_stock_is_a_menu_and_a_case_decides_a_limit():
    fins = {key: value for key, value in WALL["fins"].items() if key not in ("count", "length")}
    stock = [{"name": f"P{count}", "fins.count": count, "fins.length": "30 mm"} for count in (5, 10)]
    cases = [{"name": "hot day", "ambient.temperature": "50 degC"}]
    visit = Visit(WALL | {"fins": fins, "stock": stock, "cases": cases, "constraints": ["heat_rate >= 15 W"]})
    assert visit.fields()["fins.count"]["control"] == "fact"
    assert visit.shown["view"]["limits"]["rows"][0]["state"] == "missed"
    visit.search()
    assert dict(visit.fields()["stock"]["options"])[visit.fields()["stock"]["value"]] == "P10"
    value = visit.shown["view"]["limits"]["rows"][0]["value"]
    assert "hot day" in value and float(value.split()[0]) == pytest.approx(heat(10, 0.03) / 2, rel=1e-3)
    visit.change("stock", False, "vary")
    visit.change("fins.length", "20")
    assert visit.result("heat") == pytest.approx(heat(10, 0.02), rel=1e-3)
    assert "stock" not in visit.file("design.yaml")  # it is that part no longer


@pytest.mark.parametrize("method", ["scipy", "optuna"])
def test_a_search_can_be_stopped(method):
    visit = Visit(templates()["fan_choice"])
    visit.change("search.method", method)
    assert visit.search(stop=True)["text"].startswith("Stopped")


def test_no_file_is_read_or_written_after_the_start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("profile.csv").write_text("0,1\n1,0.5\n")
    search = {"method": "optuna", "trials": 20, "storage": "trials.log"}
    visit = Visit(WALL | {"fins": WALL["fins"] | {"profile": {"file": "profile.csv"}}, "search": search})
    Path("profile.csv").rename("other.csv")
    visit.change("fins.thickness", "2")
    for name in ("fins.profile", "fins.profile.file", "stock", "cases", "search.storage", "convection.fan"):
        for value in ("other.csv", "{file: other.csv}", {"file": "other.csv"}):
            assert "faults" in visit.ask(name, value)
    assert visit.search()["found"]
    assert visit.file("design.yaml")["fins"]["profile"] == [[0, 1], [1, 0.5]]
    assert [path.name for path in tmp_path.iterdir()] == ["other.csv"]


def test_a_bad_study_or_a_port_in_use_is_refused(cli):
    assert "needs a unit" in cli("serve", WALL | {"ambient": {"temperature": 20}}, "--no-browser", status=2).output
    crowded = WALL | {"fins": WALL["fins"] | {"count": {"min": 60, "max": 70}}}
    assert "fins.count" in cli("serve", crowded, "--no-browser", status=2).output
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot be used" in cli("serve", WALL, "--port", taken.getsockname()[1], "--no-browser", status=2).output


def test_other_commands_do_not_import_the_server():
    check = "import sys, finopt.cli, finopt.commands; sys.exit(bool({'flask', 'waitress'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


@contextmanager
def serving(*arguments):
    command = [sys.executable, "-m", "finopt", "serve", "--no-browser", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    YAML().dump(WALL, study := tmp_path_factory.mktemp("serve") / "wall.yaml")
    with serving(study) as found:
        yield found


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/studies", {}, 200),
        ("/studies", {"Host": "elsewhere.test"}, 403),
        ("/studies", {"Origin": "http://elsewhere.test"}, 403),
        ("/studies", {"Origin": "null"}, 403),
        ("/studies", {"Content-Type": "text/plain"}, 415),
        ("/studies", {"Content-Length": str(10**7)}, 413),
        ("/drafts/unknown", {}, 404),
    ],
)
def test_only_the_page_is_answered(address, path, headers, status):
    connection = http.client.HTTPConnection(address.split("/")[2])
    connection.request("POST", path, '{"name": "wall"}', {"Content-Type": "application/json"} | headers)
    assert connection.getresponse().status == status
    connection.close()


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium and not os.environ.get("FINOPT_NEEDS_TOOLS"):
        pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@contextmanager
def opened(browser, address, width=1200):
    """Fails on a console error, a script from the study, or a request to anywhere else."""
    page, faults = browser.new_page(viewport={"width": width, "height": 800}), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert faults == []


def settled(page):
    page.wait_for_selector("#work[aria-busy=false] #answer:not(.moving)")


def box(page, label):
    return page.get_by_role("textbox", name=label, exact=True)


def enter(page, label, text):
    box(page, label).fill(text)
    box(page, label).press("Enter")
    settled(page)


def agrees(page):
    """Whether the heat on show is that of the sizes in the boxes."""
    count, length = (float(box(page, label).input_value()) for label in ("fin count", "fin height"))
    shown = float(page.locator("#leading dd").first.inner_text().split()[0])
    return shown == pytest.approx(heat(count, length / 1000), rel=1e-3)


def test_drag_and_mistype(browser, address):
    with opened(browser, address) as page:
        settled(page)
        assert page.inner_text("h1") == MARKUP and not page.locator("img").count()
        slider, drawing = page.get_by_role("slider", name="fin height"), page.inner_html("#figures")
        slider.hover()
        place = slider.bounding_box()
        page.mouse.down()
        page.mouse.move(place["x"] + place["width"], place["y"] + 5, steps=8)
        page.wait_for_selector("#work[aria-busy=false]")
        assert box(page, "fin height").input_value() == "40" and agrees(page)  # with the button still down
        assert page.inner_html("#figures") != drawing
        page.mouse.up()
        settled(page)

        good = page.inner_text("#leading")
        for label, text, message in (("fin height", "30 kg", "measures a mass"), ("fin count", "70", "fit")):
            enter(page, label, text)
            assert message in page.locator(".field", has=box(page, label)).locator(".fault").inner_text()
            assert page.inner_text("#leading") == good
        enter(page, "fin height", "1 in")
        assert box(page, "fin height").input_value() == "25.4" and agrees(page)
        assert not page.locator(".fault:visible").count()
        page.click("#undo")
        settled(page)
        assert page.inner_text("#leading") == good


def test_optimize_download_and_rerun(browser, address, cli):
    def download(words):
        with page.expect_download() as started:
            page.get_by_role("link", name=words).click()
        started.value.save_as(started.value.suggested_filename)
        return Path(started.value.suggested_filename)

    with opened(browser, address) as page:
        page.click("#optimize")
        page.wait_for_selector("#front .chosen")
        settled(page)
        assert [box(page, label).input_value() for label in ("fin count", "fin height")] == ["13", "40"]  # 3 mm apart
        assert f"{heat(13, 0.04):.4g} W" in cli("run", download("Study with"), "--out", "again").output
        report = download("Report").read_text(encoding="utf-8")
        assert f"{heat(13, 0.04):.4g} W" in report and "knee" in report  # of the search, with its front

        page.locator("#front circle").first.click(force=True)
        settled(page)
        assert [box(page, label).input_value() for label in ("fin count", "fin height")] == ["2", "10"]  # the lightest
        assert finopt.evaluate(load(download("This design")))["heat_rate"].item() == pytest.approx(heat(2, 0.01))
        (outline,) = ezdxf.read(io.StringIO(download("DXF").read_text())).modelspace()
        assert max(y for _, y in outline.vertices()) == pytest.approx(10)


def test_a_template_by_keyboard_on_a_narrow_window(browser):
    def tab_to(target):
        for _ in range(100):
            page.keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail("Tab does not reach it")

    with serving() as address, opened(browser, address, 390) as page:
        tab_to(page.get_by_role("button", name="Finned steam pipe"))
        page.keyboard.press("Enter")
        settled(page)
        count, before = int(box(page, "fin count").input_value()), page.inner_text("#leading")
        tab_to(page.get_by_role("slider", name="fin count"))
        for _ in range(3):
            page.keyboard.press("ArrowRight")
        settled(page)
        assert int(box(page, "fin count").input_value()) == count + 3 and page.inner_text("#leading") != before
        assert page.evaluate("[...document.querySelectorAll('html, #form, #answer')].every(e => e.scrollWidth <= 390)")
