"""The model file: bytes to data (`read_file`), and data to a checked `Model` (`build_model`)."""

from frames.modelfile.build_model import model_from_document, read_model
from frames.modelfile.read_file import read_document
from frames.modelfile.schema import model_schema

__all__ = ["model_from_document", "model_schema", "read_document", "read_model"]
