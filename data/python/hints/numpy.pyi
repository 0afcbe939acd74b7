import numpy

main_classes = [numpy.ndarray]
main_names = ["array", "ndarray", "arange", "linspace", "zeros", "where", "linalg", "random"]
