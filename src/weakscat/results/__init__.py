"""This package holds what a run leaves: the dataset, its analysis, its pictures and its files."""
