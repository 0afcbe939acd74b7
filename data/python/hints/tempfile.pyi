@hint("tempfile._TemporaryFileWrapper")
class NamedFile:
    name: str
    """The path of the temporary file."""
