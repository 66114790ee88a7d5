"""The validation cases. To add one, write a module like these and name it here."""

NAMES = (
    "cylinder",
    "other_shapes",
    "froude",
    "hard_shapes",
    "free_heave",
    "heaving_sphere",
    "mean_drift",
    "large_motion",
    "energy_balance",
    "space_order",
    "time_order",
    "steep_wave",
    "error_estimate",
    "tethers",
    "oblique_sea",
    "second_order",
    "long_sea",
    "two_cylinders",
    "far_apart",
    "tumbling_box",
)
