"""A `Model` as a grillage: divided into elements, loaded, supported and held in a solver."""
