"""The rules that `check_model` applies, a module for each part of a model."""
