"""Added mass, radiation damping and excitation: computed, or read from a file."""

from weakscat.linear.coefficients.choice import coefficients

__all__ = ["coefficients"]
