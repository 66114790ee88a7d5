"""Farms of the bodies of the bundled examples."""

from itertools import product

import numpy as np

import weakscat as ws

SPACINGS = {"ceto": 100.0, "floating-cylinder": 50.0}


def square_farm(example: str, side: int, **run: object) -> ws.Case:
    """The example with ``side`` by ``side`` copies of its body, centred on the origin."""
    case = ws.load_example(example)
    (body,) = case.bodies
    places = SPACINGS[example] * (np.arange(side) - (side - 1) / 2)
    bodies = [
        body.replace(name=f"buoy{number}", position=(x, y, body.position[2]))
        for number, (x, y) in enumerate(product(places.tolist(), repeat=2))
    ]
    return case.replace(bodies=bodies, run=case.run.replace(**run))
