"""Judging a converged state: what to warn of, and what the structure cannot carry."""
