"""This package holds what every model decides about a case before it solves anything."""
