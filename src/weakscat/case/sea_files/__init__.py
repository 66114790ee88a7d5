"""This package reads measured seas from text: elevation records, spectra and buoy files."""
