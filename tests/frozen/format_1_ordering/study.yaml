name: Stock, cases, samples and confidence
base: {length: {min: 60 mm, max: 140 mm, step: 20 mm}, thickness: 5 mm, back: exposed}
fins: {shape: rectangular, profile: [[0, 1], [1, 0.7]]}
stock: {file: parts.csv}
material: aluminum_6063
finish: anodized
load:
  power: 60 W
  width: 20 mm
  length: 25 mm
  interface_resistance: 0.2 K/W
  junction_resistance: 0.3 K/W
  pulse: {duration: 30 s, period: 2 min}
ambient: 25 degC
convection:
  direction: down
  fan: {max_flow: 40 m3/h, max_pressure: 25 Pa, speed: 80 %, size: 60 mm, depth: 15 mm}
  losses: {flow: 30 m3/h, pressure: 4 Pa}
cases:
  - {name: hot day, ambient.temperature: 45 degC, ambient.altitude: 1500 m}
  - {name: no fan, convection: {model: natural, orientation: fins_up}, load.power: 20 W}
measured:
  - {stock: X-80, base.length: 100 mm, source_temperature: 63 degC}
objectives: [minimize: mass]
constraints: [junction_temperature <= 100 degC]
tolerances: {ambient.temperature: 2 K}
confidence: 90 %
search: {method: optuna, trials: 6, sampler: random, storage: trials.journal}
