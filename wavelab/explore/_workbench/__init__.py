"""The workbench. The folder is private so that it does not hide the function of its name."""
