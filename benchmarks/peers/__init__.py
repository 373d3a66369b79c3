"""Each peer is a program that loads a folder and times the queries named to it."""
