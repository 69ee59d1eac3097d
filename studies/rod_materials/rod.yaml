name: Copper, aluminium or steel
fins: {shape: pin, diameter: 5 mm, tip: infinite}
material: [copper, aluminum_2024, stainless_316]
load: {temperature: 100 degC}
ambient: {temperature: 25 degC}
convection: {model: constant, h: 100 W/m2K}
