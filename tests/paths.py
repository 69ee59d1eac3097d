"""A study with each part of the heat path."""

from tests.helpers import SINK, between, changed

NEEDED = {
    "load": {"power": "18 W", "junction_resistance": "0.6 K/W", "interface_resistance": "0.3 K/W"},
    "ambient": {"temperature": "30 degC"},
    "constraints": ["junction_temperature <= 110 degC"],
}
ON_A_BOARD = changed(NEEDED, load__board_resistance="9 K/W")
BOUGHT = changed(ON_A_BOARD, sink={"resistance": "2.5 K/W"})
FINNED = SINK | changed(NEEDED, load__width="20 mm", load__length="20 mm") | {"convection": "natural"}
CURVE = {"points": [["1 m/s", "3 K/W"], ["2 m/s", "2.1 K/W"], ["4 m/s", "1.5 K/W"]]}
BOX = {"width": "400 mm", "length": "300 mm", "height": "200 mm", "finish": "white paint", "power": "10 W"}
OUTDOORS = {"temperature": "30 degC", "sun": "700 W/m2", "sky": "5 degC"}
PARTS = [
    {"name": "A", "power": "12 W", "interface_resistance": "0.5 K/W", "board_resistance": "30 K/W"},
    {"name": "B", "power": "6 W", "width": "1 cm", "length": "1 cm", "interface_resistance": "grease"},
]

PATHS = {
    "needed": NEEDED,
    "needed, on a board": ON_A_BOARD,
    "the board will do": changed(ON_A_BOARD, load__power="5 W"),
    "needed, in a box and in cases": changed(
        ON_A_BOARD, enclosure=BOX, cases=[{"name": "hot", "ambient.temperature": "45 degC"}], confidence="90 %"
    ),
    "needed, for a range of powers": changed(ON_A_BOARD, load__power=["5 W", "10 W", "20 W", "150 W"]),
    "no sink": changed(ON_A_BOARD, load__power="5 W", sink="none"),
    "bought": BOUGHT,
    "bought, though the board would do": changed(BOUGHT, load__power="5 W", sink__resistance=["2 K/W", "9 K/W"]),
    "bought for still air": changed(BOUGHT, sink__rise="75 K", sink__resistance=between("1 K/W", "9 K/W"), units="us"),
    "bought, by a curve": changed(BOUGHT, sink=CURVE, convection={"velocity": ["1.5 m/s", "3 m/s"]}),
    "bought, for two parts": changed(BOUGHT, load={"sources": PARTS, "junction_resistance": "1 K/W"}),
    "bought or none": changed(
        ON_A_BOARD,
        load__power="5 W",
        stock=[{"name": "bare", "sink": "none"}, {"name": "A", "sink.resistance": "4 K/W", "sink.price": 2}],
        objectives=["minimize cost", "minimize junction_temperature"],
    ),
    "a list of sinks": changed(
        BOUGHT, sink=[{"name": "A", "resistance": "4 K/W"}, {"name": "B", "resistance": "2 K/W"}]
    ),
    "a priced profile": changed(
        FINNED,
        stock=[{"name": "A", "fins.count": 8, "price": "40 /m"}, {"name": "B", "fins.count": 9, "price": "30 /m"}],
        fins__count=None,
        objectives=["minimize cost"],
    ),
    "a pad and a board": changed(FINNED, load__interface_resistance="pad", load__board_resistance="20 K/W"),
    "a list of pads": changed(FINNED, load__interface_resistance=["grease", "mica"]),
    "in a known box": changed(FINNED, enclosure={"resistance": "0.4 K/W", "power": "5 W"}),
    "in a box outdoors": changed(FINNED, enclosure=BOX, ambient=OUTDOORS, load__power="10 W"),
    "a wall of a box": changed(
        FINNED,
        enclosure={"sink": "wall", "height": "40 mm", "thickness": "2 mm", "power": "3 W"},
        ambient=OUTDOORS,
        finish="white paint",
    ),
    "idle under the sky": changed(FINNED, load__power=0, ambient__sky="0 degC", finish="painted"),
    "under a lid": changed(
        FINNED, load__power="10 W", convection={"model": "natural", "orientation": "fins_up", "clearance": "8 mm"}
    ),
    "downstream": changed(FINNED, convection={"model": "forced", "flow_rate": "4 L/s"}, ambient__preheat="60 W"),
}
