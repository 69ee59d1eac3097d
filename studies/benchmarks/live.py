"""The time from a request to its answer while a slider of the live page is dragged, for every shipped config.

python -m studies.benchmarks.live
"""

import http.client
import json
import re
import subprocess
import sys
import time
from typing import Any

import numpy as np

MOVES = np.linspace(0.9, 1.1, 8)  # of each slider, as shares of its value


def timed(connection: http.client.HTTPConnection, path: str, body: Any = None) -> tuple[Any, float]:
    """The answer, and the milliseconds that it took."""
    start = time.perf_counter()
    connection.request("POST" if body else "GET", path, body and json.dumps(body), {"Content-Type": "application/json"})
    answer = json.load(connection.getresponse())
    return answer, 1000 * (time.perf_counter() - start)


def measure(connection: http.client.HTTPConnection, name: str) -> str:
    """Drags every slider that is not folded away. Moves that are refused are quick, and do not count."""
    shown, _ = timed(connection, "/studies", {"name": name})
    path, times = f"/drafts/{shown['draft']}", []
    _, rest = timed(connection, f"{path}/rested")
    for field in (
        each for section in shown["form"] for each in section["fields"] if each["slider"] and not each["fine"]
    ):
        step = field["slider"][2]
        for value in np.round(MOVES * float(field["value"]) / step) * step:
            change = {"action": "set", "name": field["name"], "value": f"{value:g}", "dragging": True}
            answer, took = timed(connection, path, change)
            times += [took] * ("view" in answer)
    median, most = np.percentile(times, [50, 95])
    return f"| {name} | {len(times)} | {median:.0f} | {most:.0f} | {max(times):.0f} | {rest:.0f} |"


def main() -> None:
    command = [sys.executable, "-m", "finopt", "serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            connection = http.client.HTTPConnection(re.findall(r"http://([^/]+)", server.stdout.readline())[0])
            print("| config | moves | median, ms | 95 %, ms | slowest, ms | at rest, ms |\n" + "|---" * 6 + "|")
            for name, _ in timed(connection, "/studies")[0]["studies"]:
                print(measure(connection, name))
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
