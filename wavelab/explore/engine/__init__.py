"""The `Explorer`: its controls and handles, its figure, and its view in the browser."""
