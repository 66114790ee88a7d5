"""Measured seas in tables of text: elevation records, spectra and buoy files."""
