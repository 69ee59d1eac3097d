# A linear regulator that loses 6 W: the cheapest bought sink that keeps its junction under 110 °C.
# Without `stock` and `objectives`, this study says what K/W is needed, and about how large a sink that is.
name: A regulator with a bought sink

load:
  power: 6 W                     # (12 V − 5 V) × 0.85 A
  width: 10 mm                   # the tab of a TO-220
  length: 13 mm
  junction_resistance: 3 K/W     # junction to case, from the datasheet
  interface_resistance: grease   # or pad; or {thickness: 0.2 mm, conductivity: 1.5 W/mK}; or 0.5 K/W
  board_resistance: 65 K/W       # junction to air by every way but the sink

ambient:
  temperature: 40 degC

# These parts and prices are MADE UP. Use your supplier's, here or as a table: stock: {file: parts.csv}
# Each is rated in still air at a rise of 75 K, as catalogues do. At a smaller rise its K/W is higher.
stock:
  - {name: made-up clip, sink.resistance: 21 K/W, sink.rise: 75 K, sink.mass: 4 g, sink.price: 0.3}
  - {name: made-up S-25, sink.resistance: 11 K/W, sink.rise: 75 K, sink.mass: 15 g, sink.price: 0.9}
  - {name: made-up S-38, sink.resistance: 7.5 K/W, sink.rise: 75 K, sink.mass: 24 g, sink.price: 1.2}
  - {name: made-up S-50, sink.resistance: 5.2 K/W, sink.rise: 75 K, sink.mass: 38 g, sink.price: 1.7}
  - {name: made-up L-75, sink.resistance: 3.1 K/W, sink.rise: 75 K, sink.mass: 95 g, sink.price: 3.4}

objectives:
  - minimize: cost

constraints:
  - junction_temperature <= 110 degC

confidence: 95 %   # that each limit holds, given the error of a catalogue's rating
