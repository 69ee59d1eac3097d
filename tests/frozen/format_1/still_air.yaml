name: Still air, format 1
base: {width: 80 mm, length: 100 mm, thickness: 4 mm}
fins:
  shape: rectangular
  count: {min: 4, max: 16}
  length: {min: 15 mm, max: 40 mm}
  thickness: [1.2 mm, 2 mm]
material: [aluminum_6063, {name: copper, price: 9}]
finish: anodized
load: {power: 20 W, width: 20 mm, length: 15 mm, interface_resistance: 1 cm2K/W}
ambient: {temperature: 25 degC}
convection: {model: natural}
objectives: [minimize: mass]
constraints: [source_temperature <= 80 degC, gap >= 4 mm]
search: {method: optuna, trials: 8, sampler: random, seed: 1, storage: "sqlite:///still_air.db"}
