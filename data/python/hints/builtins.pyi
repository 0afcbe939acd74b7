import io
import re
import typing

import numpy
import pandas
from scipy import sparse

main_classes = [str, list, dict, set, re.Pattern, re.Match, io.TextIOWrapper]

documented_by = {
    "IO[bytes]": io.BufferedIOBase,
    "BinaryIO": io.BufferedIOBase,
    "IO": io.TextIOBase,
    "TextIO": io.TextIOBase,
    "_TemporaryFileWrapper[bytes]": io.BufferedIOBase,
    "_TemporaryFileWrapper": io.TextIOBase,
}

words = {
    "string": str,
    "text": str,
    "integer": int,
    "boolean": bool,
    "dictionary": dict,
    "mapping": typing.Mapping,
    "sequence": typing.Sequence,
    "iterable": typing.Iterable,
    "iterator": typing.Iterator,
    "generator": typing.Generator,
    "ndarray": numpy.ndarray,
    "np.ndarray": numpy.ndarray,
    "np.array": numpy.ndarray,
    "array": numpy.ndarray,
    "array-like": numpy.ndarray,
    "array_like": numpy.ndarray,
    "sparse array": sparse.csr_array,
    "sparse matrix": sparse.csr_matrix,
    "DataFrame": pandas.DataFrame,
    "pd.DataFrame": pandas.DataFrame,
    "pd.Series": pandas.Series,
}

# Functions that declare a field of a class whose constructor is generated.
field_functions = ["field", "Field", "ib", "attrib", "mapped_column"]

# Those that make a field with no annotation, and those whose first argument is the default.
unannotated_field_functions = ["field", "ib", "attrib"]
default_first_field_functions = ["Field"]

# Attributes that configure such a class, and are no fields.
not_fields = ["model_config"]

# The keywords by which a field, a descriptor or a parameter's default is given a text.
text_keywords = ["description", "doc", "help_text", "help"]

# Decorators whose argument is the module that a definition is public in.
module_decorators = ["set_module"]
