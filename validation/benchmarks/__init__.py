"""The benchmarks. To add one, write a module like these and name it here."""

NAMES = (
    "whole_run",
    "first_run",
    "assembly",
    "farms",
    "paraview",
    "forecast",
    "thesis_settings",
    "duration",
    "mesh_size",
    "irregular_sea",
    "spread_sea",
    "floating",
    "events",
    "devices",
    "chambers",
    "linear_models",
    "models",
    "arrays",
    "control",
)
