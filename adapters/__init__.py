"""The built-in solvers, and the adapters of models that users build in other programs."""
