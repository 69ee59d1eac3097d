"""The evaluator: a batch of designs in, a batch of results out."""
