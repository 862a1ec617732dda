"""Pure functions: field vocabulary, adjustment rules, standardization, accounts."""
