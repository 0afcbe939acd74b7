import numpy

main_classes = [numpy.ndarray]
