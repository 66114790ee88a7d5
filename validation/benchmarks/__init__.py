"""The benchmarks. To add one, write a module like these and name it here."""

NAMES = (
    "whole_run",
    "assembly",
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
    "release_series",
    "release_speed",
)
