"""From a YAML tree to the values, variables and goals of a study."""
