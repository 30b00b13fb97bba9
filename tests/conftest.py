import os

# Small factorisations are far slower when BLAS threads compete with other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
