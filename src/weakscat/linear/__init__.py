"""The two linear models, and the hydrodynamic coefficients that they stand on."""
