"""The trade's wording, read from the TOML files of this folder."""
