"""Judging a converged state: the serviceability checks, the warnings, and loads that cannot be carried."""
