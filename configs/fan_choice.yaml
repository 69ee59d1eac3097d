# A 150 W device on a ducted sink with one of three fans: temperature against mass and pressure drop.
name: 150 W with a choice of fans

base:
  width: 80 mm
  length: {min: 60 mm, max: 160 mm}   # along the flow
  thickness: {min: 3 mm, max: 15 mm}

fins:
  shape: rectangular
  count: {min: 10, max: 45}
  length: 60 mm
  thickness: {min: 0.75 mm, max: 2 mm}

material: aluminum_6063
process: bonded

load:
  power: 150 W
  width: 40 mm
  length: 40 mm
  interface_resistance: 0.5 cm2K/W   # per area; K/W works too

ambient:
  temperature: 35 degC

# These curves are made up, in the shape of 80 mm axial fans. For your own, use the datasheet:
#   - {file: my_fan.csv, flow_unit: CFM, pressure_unit: inH2O}
convection:
  model: forced
  fan:
    - name: quiet
      flow_unit: m3/h
      pressure_unit: Pa
      points: [[0, 24], [12, 17], [19, 12.5], [25, 12], [34, 8], [45, 0]]
    - name: standard
      flow_unit: m3/h
      pressure_unit: Pa
      points: [[0, 58], [19, 41], [30, 30], [39, 29], [53, 19], [70, 0]]
    - name: fast
      flow_unit: m3/h
      pressure_unit: Pa
      points: [[0, 145], [30, 102], [47, 75], [61, 72], [83, 48], [110, 0]]

objectives:
  - minimize: source_temperature
  - minimize: mass
  - minimize: pressure_drop

constraints:
  - source_temperature <= 85 degC
  - mass <= 900 g
  - pressure_drop <= 55 Pa   # keeps the fast fan clear of stall

confidence: 95 %   # that each limit holds, given the model's own error
