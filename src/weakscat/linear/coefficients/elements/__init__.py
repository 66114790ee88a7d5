"""This package computes coefficients on linear boundary elements, as enclosed water needs."""

from weakscat.linear.coefficients.elements.source import LinearElements

__all__ = ["LinearElements"]
