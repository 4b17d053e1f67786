# ruff: noqa
import numpy as np

T: dict = dict(
    tol=3e-4,
    minstride=1e-3,
    smul=0.4,
    margin=0.01,
    grow=1.1,
    fails=10,
    shrink=0.66,
    keep=1e-3,
    side=1,
    minblend=0.1,
    batch=25,
    blend=0.1,
    step=0.1,
    gamma=0.0,
    decay=0.2,
    nits=120,
    nstep=0.05,
    nblend=0.1,
    strong=4,
    reliable=1,
    nfails=10,
    ngamma=0,
    guard=0.9,
    over=0.5,
    mirror=0.4,
    tries=4,
    base=0.3,
    slope=3,
    pnew=0.05,
    prand=0.5,
    add=2,
    drop=2,
    swing=4,
    split=1,
    merge=1,
    cross=1,
    slide=2,
    t0=0.06,
    t1=0.006,
    et=0.1,
    share=0.8,
    ramp=0.0,
    ramp1=0.0,
    toll=5,
    floor=0.02,
    fresh=1,
)


def PB() -> np.ndarray:
    return np.array(
        [T[k] for k in "tol minstride smul margin grow fails shrink keep side minblend batch".split()], float
    )


def PS() -> np.ndarray:
    return np.array(
        [T[k] for k in "guard over mirror tries base slope pnew prand".split()]
        + [0, 0]
        + list(np.cumsum([T[k] for k in "add drop swing split merge cross slide".split()])),
        float,
    )


S = np.zeros((7, 4))
