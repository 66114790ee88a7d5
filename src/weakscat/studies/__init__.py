"""This package holds the studies of a case: checks, comparisons, convergence and wave climates."""
