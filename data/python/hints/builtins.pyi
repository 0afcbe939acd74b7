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
