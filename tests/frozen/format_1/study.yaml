name: Format 1
base: {width: 40 mm, length: 20 mm, thickness: 3 mm}
fins:
  shape: [rectangular, triangular]
  count: {min: 2, max: 14}
  height: {min: 10 mm, max: 30 mm, step: 10 mm}
  thickness: [1 mm, 2 mm]
  contact_resistance: 1e-5
material: [aluminum, {name: copper, price: 9}]
finish: {emissivity: 0.8}
process: {name: bonded, min_gap: 2 mm}
load: {temperature: 95 degC}
ambient: {temperature: 20 degC}
convection: {model: table, points: [[0, 50], [20, 0]]}
objectives:
  - maximize: heat_rate
  - minimize: total_height
constraints:
  - mass <= 30 g
search: {method: optuna, trials: 6, sampler: random, seed: 1}
tolerances: {h: 10 %, fins.thickness: 0.05 mm}
units: si
