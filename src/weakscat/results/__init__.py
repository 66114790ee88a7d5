"""What a run leaves: the dataset, its analysis, its pictures and its files."""
