called_as = {"torch.nn.Module": "forward"}
