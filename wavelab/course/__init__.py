"""The machinery of the course: exercise checks, the command line and the exports."""
