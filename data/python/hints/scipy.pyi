import numpy
from scipy import sparse

main_classes = [numpy.ndarray]
main_names = ["stats", "optimize", "linalg", "sparse", "signal", "interpolate", "integrate"]

words = {"sparse array": sparse.csr_array, "sparse matrix": sparse.csr_matrix}
