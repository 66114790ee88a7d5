"""This package makes a short-crested sea of very many modes cheap to evaluate.

A sea of 500 components has 250,000 bound waves, each with a direction of its own. Over a box of
water and a span of time, a nonuniform FFT turns them all into the coefficients of a spline on an
even lattice in x, y and t. A few functions of z carry the potential up and down.
"""

from weakscat.waves.lattice.boxes import LatticeSums

__all__ = ["LatticeSums"]
