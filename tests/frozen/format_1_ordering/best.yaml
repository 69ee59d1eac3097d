format: 1
name: Stock, cases, samples and confidence
base:
  shape: plate
  thickness: 5 mm
  back: exposed
  length: 80 mm
  width: 80 mm
fins:
  shape: rectangular
  profile: [[0, 1], [1, 0.7]]
  tip: convective
  contact_resistance: 0 m²K/W
  edges: convective
  count: 14
  length: 25 mm
  thickness: 1.2 mm
material:
  name: copper
  conductivity: 401 W/mK
  density: 8933 kg/m³
  specific_heat: 385 J/kg·K
  melting_point: 1084.85 °C
finish:
  name: anodized
  emissivity: 0.84
ambient:
  temperature: 25 °C
load:
  power: 60 W
  width: 20 mm
  length: 25 mm
  interface_resistance: 0.2 K/W
  junction_resistance: 0.3 K/W
  pulse:
    duration: 30 s
    period: 120 s
convection:
  model: forced
  direction: down
  fan:
    max_flow: 40 m³/h
    max_pressure: 25 Pa
    speed: 0.8
    size: 60 mm
    depth: 15 mm
    count: 1
  losses:
    flow: 30 m³/h
    pressure: 4 Pa
  orientation: fins_up
objectives:
  - minimize: mass
constraints:
  - junction_temperature <= 100 °C
cases:
  - name: hot day
    ambient.temperature: 45 °C
    ambient.altitude: 1500 m
  - name: no fan
    load.power: 20 W
    convection:
      model: natural
      orientation: fins_up
stock:
  - name: X-80C
measured:
  - name: sample 1
    base.length: 100 mm
    fins.count: 10
    fins.length: 35 mm
    fins.thickness: 1.6 mm
    material.name: aluminum_6063
    material.conductivity: 209 W/mK
    material.density: 2700 kg/m³
    material.specific_heat: 900 J/kg·K
    material.melting_point: 615.85 °C
    source_temperature: 63 °C
confidence: 90 %
search:
  method: scipy
  seed: 0
  extrapolate: false
tolerances:
  ambient.temperature: 2 K
units: si
