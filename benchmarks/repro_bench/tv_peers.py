"""Total variation in PyLops and SigPy, each as an endless stream of iterates.

Both solve min ½ ‖y − A w‖² + weight · ‖Dw‖₁ in single precision. Their penalty is anisotropic,
the form that their solvers offer.
"""

from collections.abc import Iterator

import numpy as np

from repro.arrays import Array
from repro.inverse.image.problem import ImageProblem


def pylops_split_bregman(
    problem: ImageProblem, weight: float, split: float, inner: int
) -> Iterator[Array]:
    """`split` weighs d = Dw, and `inner` counts the least-squares steps per iteration."""
    import pylops
    from pylops.optimization.cls_sparsity import SplitBregman

    shape = problem.mask.shape
    fourier = pylops.signalprocessing.FFT2D(shape, real=True, engine="scipy", dtype="float32")
    measured = np.flatnonzero(problem.mask[:, : fourier.dimsd[1]])
    sampling = pylops.Restriction(fourier.shape[0], measured, dtype="complex64") @ fourier
    # Real and imaginary parts side by side, so that all of the solver's arithmetic is real.
    forward = pylops.FunctionOperator(
        lambda image: sampling.matvec(image).astype(np.complex64).view(np.float32),
        lambda data: sampling.rmatvec(data.astype(np.float32).view(np.complex64)).real,
        2 * measured.size,
        problem.mask.size,
        dtype="float32",
    )
    zero_filled = np.fft.ifft2(problem.samples, norm="ortho").real.astype(np.float32).ravel()
    derivatives = [
        pylops.FirstDerivative(shape, axis=axis, kind="forward", dtype="float32") for axis in (0, 1)
    ]
    solver = SplitBregman(forward)
    image = solver.setup(
        forward @ zero_filled,
        derivatives,
        x0=zero_filled,
        niter_inner=1,
        epsRL1s=[weight**0.5] * 2,  # PyLops squares these
        lambdaRL1s=[split] * 2,
    )
    while True:
        image = solver.step(image, engine="pylops", niter=inner, tol=0)
        yield image.reshape(shape)


def sigpy_primal_dual(problem: ImageProblem, weight: float, step: float) -> Iterator[Array]:
    """The solver of SigPy's `TotalVariationRecon`, without its coil maps and FFT shifts."""
    import sigpy

    shape = problem.mask.shape
    fourier = sigpy.linop.FFT(shape, center=False)
    gradient = sigpy.linop.FiniteDifference(shape)
    samples = problem.samples.astype(np.complex64)
    app = sigpy.app.LinearLeastSquares(
        sigpy.linop.Multiply(shape, problem.mask.astype(np.float32)) * fourier,
        samples,
        x=fourier.H(samples),
        proxg=sigpy.prox.L1Reg(gradient.oshape, weight),
        G=gradient,
        solver="PrimalDualHybridGradient",
        # ‖(A, D)‖² ≤ 9 is known, which spares SigPy its power iteration.
        tau=step,
        sigma=1 / (9 * step),
        show_pbar=False,
    )
    while True:
        app.alg.update()
        yield app.x.real
