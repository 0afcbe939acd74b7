import numpy
from scipy import sparse

main_classes = [numpy.ndarray]

words = {"sparse array": sparse.csr_array, "sparse matrix": sparse.csr_matrix}
