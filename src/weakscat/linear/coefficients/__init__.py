"""This package computes added mass, radiation damping and excitation, or reads them from a file."""

from weakscat.linear.coefficients.choice import coefficients
from weakscat.linear.coefficients.farm import array_optimum
from weakscat.linear.coefficients.identities import haskind_error, kramers_kronig_error
from weakscat.linear.coefficients.layout import moving_dofs
from weakscat.linear.coefficients.table import Table

__all__ = [
    "Table",
    "array_optimum",
    "coefficients",
    "haskind_error",
    "kramers_kronig_error",
    "moving_dofs",
]
