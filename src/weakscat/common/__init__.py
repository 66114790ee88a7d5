"""What every part of the package shares. Nothing here knows of hydrodynamics."""
