"""One folder for each family, with its methods and the kernels that it alone uses. The registry finds them."""
