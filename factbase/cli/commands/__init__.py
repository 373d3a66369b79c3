"""One module for each command, named like it, which defines `command`."""
