"""The first stage of a search: look over the whole space. One file for each engine."""
