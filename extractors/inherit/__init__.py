"""What each candidate takes from the outline: its plan, its date and its scale."""
