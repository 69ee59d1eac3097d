"""`finopt serve`: its guards, and the page itself in Chromium."""

import http.client
import io
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import ezdxf
import pytest
from ruamel.yaml import YAML

import finopt
from finopt.pipeline import load
from tests.end_to_end.browsing import chromium
from tests.serve.visit import MARKUP, WALL, heat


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
    with chromium() as launched:
        yield launched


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
