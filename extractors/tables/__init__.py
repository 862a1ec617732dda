"""Pages into cells. This layer knows typography and nothing of pensions."""
