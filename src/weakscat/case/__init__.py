"""What the user describes: frozen, validated objects, and their TOML."""
