"""One module for each part of the app. Each exposes a `router`."""
