"""Judging designs against a study: in each case, with their scatter, and as measured samples correct the model."""
