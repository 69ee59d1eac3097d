"""The best design, the Pareto front, sweeps and sensitivity. Nothing here knows of fins."""
