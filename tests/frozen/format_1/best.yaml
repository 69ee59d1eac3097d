format: 1
name: Format 1
base:
  shape: plate
  width: 40 mm
  length: 20 mm
  thickness: 3 mm
fins:
  contact_resistance: 1e-05 m²K/W
  tip: convective
  edges: convective
  count: 10
  thickness: 1 mm
  length: 30 mm
  shape: rectangular
material:
  conductivity: 237 W/mK
  density: 2702 kg/m³
  melting_point: 659.85 °C
  name: aluminum
finish:
  emissivity: 0.8
ambient:
  temperature: 20 °C
load:
  temperature: 95 °C
convection:
  model: table
  points: [[0, 50 W/m²K], [20, 0 W/m²K]]
  against: count
process:
  min_thickness: 0.75 mm
  min_gap: 2 mm
  max_aspect_ratio: 60
objectives:
  - maximize: heat_rate
  - minimize: total_height
constraints:
  - mass <= 30 g
search:
  method: scipy
  seed: 1
  extrapolate: false
tolerances:
  h: 10 %
  fins.thickness: 0.05 mm
units: si
