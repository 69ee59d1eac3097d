"""One case through buoyantBoussinesqSimpleFoam: steady, laminar, with no radiation."""

import os
import shutil
import subprocess
import sys

import numpy as np

from studies.cfd.case import BETA, FILM, NU, PR, RHO, UP, K
from studies.cfd.files import listed, read, write
from studies.cfd.mesh import Mesh

CHUNK = 50  # iterations between looks at the heat


def vector(values):
    return "({:g} {:g} {:g})".format(*values)


def set_up(c, run, start, drive):
    still, cold = c.flow in UP, FILM - c.rise / 2
    write(
        run / "constant/g",
        f"dimensions [0 1 -2 0 0 0 0]; value {vector(-9.81 * drive * still)};",
        "uniformDimensionedVectorField",
    )
    write(run / "constant/turbulenceProperties", "simulationType laminar;")
    write(
        run / "constant/transportProperties",
        f"transportModel Newtonian; nu {NU}; beta {BETA}; TRef {cold}; Pr {PR}; Prt 1;",
    )
    write(
        run / "system/fvSchemes",
        """ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;}
divSchemes {default Gauss linear;
div(phi,U) bounded Gauss linearUpwind grad(U); div(phi,T) bounded Gauss limitedLinear 1;}
laplacianSchemes {default Gauss linear uncorrected;}
interpolationSchemes {default linear;} snGradSchemes {default uncorrected;}""",
    )
    u, p, t = (0.5, 0.7, 0.7) if still else (0.75, 0.3, 0.95)
    write(
        run / "system/fvSolution",
        f"""solvers {{
p_rgh {{solver GAMG; smoother DIC; tolerance 1e-9; relTol 0.1; maxIter 12;}}
"(U|T)" {{solver PBiCGStab; preconditioner DILU; tolerance 1e-10; relTol 0.1;}}}}
SIMPLE {{nNonOrthogonalCorrectors 0;}}
relaxationFactors {{fields {{p_rgh {p};}} equations {{U {u}; T {t};}}}}""",
    )
    zero, air, shut = "value uniform 0", f"uniform {cold}", "fixedFluxPressure; value uniform 0"
    fields = {  # dimensions; the sink, other walls, the inlet, open boundaries
        "U": (
            "0 1 -1 0 0",
            "noSlip",
            "noSlip" if still else "slip",
            f"fixedValue; value uniform {vector(c.velocity * drive)}",
            "pressureInletOutletVelocity; value uniform (0 0 0)",
        ),
        "T": (
            "0 0 0 1 0",
            f"fixedValue; value uniform {cold + c.rise}",
            "zeroGradient",
            f"fixedValue; value {air}",
            f"inletOutlet; inletValue {air}; value {air}",
        ),
        "p_rgh": ("0 2 -2 0 0", shut, shut, shut, f"totalPressure; p0 uniform 0; {zero}"),
        "alphat": ("0 2 -1 0 0", *[f"calculated; {zero}"] * 4),
    }
    for name, (dims, sink, wall, inlet, opening) in fields.items():
        behind = wall if c.insulated and name == "T" else sink
        kind, form = ("vector", "(%.8g %.8g %.8g)") if name == "U" else ("scalar", "%.8g")
        write(
            run / "0" / name,
            f"""dimensions [{dims} 0 0];
internalField nonuniform List<{kind}> {listed(start[name].reshape(len(start[name]), -1), form)};
boundaryField {{"fro.*" {{type {sink};}} "(edges|back)" {{type {behind};}}
"wal.*" {{type {wall};}} "mirr.*" {{type symmetry;}}
"inl.*" {{type {inlet};}} "ope.*" {{type {opening};}}}}""",
            f"vol{kind.title()}Field",
        )


def measure(c, mesh, folder):
    cold, T = FILM - c.rise / 2, read(folder / "T")
    found = {}
    for name in ("front",) if c.insulated else ("front", "edges", "back"):
        if name in mesh.patches:
            cell, area, depth = mesh.faces(name)
            found[name] = mesh.copies * K * np.sum(area * (cold + c.rise - T[cell]) / (depth / 2))
    heat = sum(found.values())
    cell, area, _ = mesh.faces("open")
    flux = read(folder / "phi", "open")
    found |= {"heat": heat, "imbalance": mesh.copies * np.maximum(flux, 0) @ (T[cell] - cold) * K * PR / NU / heat - 1}
    if "inlet" in mesh.patches:
        inlet, inlet_area, _ = mesh.faces("inlet")
        p = read(folder / "p_rgh")
        found["pressure_drop"] = RHO * np.average(p[inlet], weights=inlet_area)
        if c.flow == "duct":  # the walls slip, so the mean of p + u² holds until the flow has evened out
            found["pressure_drop"] -= RHO * (
                np.average(p[cell] + read(folder / "U")[cell, 1] ** 2, weights=area) - c.velocity**2
            )
    return found


def solve(c, run, refine, most, coarse=None):
    shutil.rmtree(run, ignore_errors=True)
    mesh = Mesh(c, refine)
    mesh.write(run)
    axis, sign = UP.get(c.flow) or {"duct": (1, 1), "jet": (2, -1)}[c.flow]
    drive, n = sign * np.eye(3)[axis], mesh.air.sum()
    start = {
        "U": np.tile(drive * (c.velocity or 0.03), (n, 1)),
        "T": np.full(n, FILM - c.rise / 2),
        "p_rgh": np.zeros(n),
        "alphat": np.zeros(n),
    }
    if coarse:
        start |= {name: mesh.taken_from(coarse[0], read(coarse[1] / name)) for name in ("U", "T", "p_rgh")}
    set_up(c, run, start, drive)
    history = []
    for end in range(CHUNK, most + 1, CHUNK):
        write(
            run / "system/controlDict",
            f"startFrom latestTime; stopAt endTime; endTime {end}; deltaT 1; writeControl timeStep;"
            f"writeInterval {CHUNK}; writeFormat ascii; writePrecision 8; runTimeModifiable false;",
        )
        with (run / "log").open("w") as log:
            subprocess.run(
                ["buoyantBoussinesqSimpleFoam", "-case", str(run)],
                stdout=log,
                stderr=log,
                check=True,
                env={"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ},
            )
        shutil.rmtree(run / str(end - CHUNK))
        history.append(measure(c, mesh, run / str(end)))
        print(
            run.parent.name,
            refine,
            n,
            end,
            {k: round(float(v), 4) for k, v in history[-1].items()},
            file=sys.stderr,
            flush=True,
        )
        drift = np.ptp([h["heat"] for h in history[-3:]]) / history[-1]["heat"]
        if len(history) >= 3 and drift < 0.003 and abs(history[-1]["imbalance"]) < 0.03:
            break
    mean = {k: float(f"{np.mean([h[k] for h in history[-2:]]):.4g}") for k in history[-1]}
    return mesh, run / str(end), mean | {"drift": round(drift, 4), "cells": int(n)}
