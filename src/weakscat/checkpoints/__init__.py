"""This package holds the checkpoint's schema, its file, and the migration of older formats."""
