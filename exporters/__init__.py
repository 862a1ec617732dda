"""The panel, its provenance and its codebook, as files."""
