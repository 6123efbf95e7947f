"""A `Model` divided into elements and held in a solver."""
