"""What MkDocs needs, beside `mkdocs.yml`, to build the manual's site from the pages of the repository."""
