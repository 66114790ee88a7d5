"""This package holds the two linear models, and the coefficients that they stand on."""
