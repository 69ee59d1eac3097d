"""A study with a textbook answer, and a visitor who makes the requests of the live page."""

import math
import time

from ruamel.yaml import YAML

from finopt.pipeline import load
from finopt.serve.app import PageState, make_app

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
FANNED = {
    "base": {"width": "80 mm", "length": "80 mm", "thickness": "5 mm"},
    "fins": {"shape": "rectangular", "count": {"min": 6, "max": 20}, "length": "30 mm", "thickness": "1.5 mm"},
    "material": "aluminum",
    "load": {"power": "20 W", "width": "20 mm", "length": "20 mm", "interface_resistance": "0.2 K/W"},
    "ambient": {"temperature": "25 degC"},
    "convection": {"model": "forced", "fan": {"max_flow": "50 m3/h", "max_pressure": "40 Pa", "speed": "80 %"}},
    "constraints": ["source_temperature <= 50 degC", "convection.fan.speed <= 85 %"],
    "cases": [
        {"name": "fan failed", "convection.fan.speed": 0, "constraints": ["source_temperature <= 150 degC"]},
        {"name": "soldered", "load.interface_resistance": None},
    ],
    "search": {"time_limit": "90 s"},
}


def heat(count, length, h=25):
    """Of WALL, from the textbook."""
    m = math.sqrt(2 * h / (200 * 0.001))
    return 60 * 0.04 * (count * 200 * 0.001 * m * math.tanh(m * length) + h * (0.05 - count * 0.001))


class Visit:
    """Makes the page's requests."""

    def __init__(self, source):
        self.client = make_app(PageState({"study": load(source)}), 8000).test_client()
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
