import numpy

main_classes = [numpy.ndarray]
main_names = ["stats", "optimize", "linalg", "sparse", "signal", "interpolate", "integrate"]
