"""What the tests of each host share. `cargo xtask hosts` sets the environment."""

import os

import numpy as np

VST3 = os.environ["BUTTERKNIFE_VST3"]
VST3_PRESETS = os.path.join(os.path.dirname(VST3), "VST3 Presets", "Butterknife", "Butterknife")
RATE = 48_000


def tone(hz, seconds=1.0, channels=2, dbfs=-40.0):
    wave = 10 ** (dbfs / 20) * np.sin(2 * np.pi * hz * np.arange(int(seconds * RATE)) / RATE)
    return np.tile(wave.astype(np.float32), (channels, 1))


def gain_db(output, source, start=0.5, end=1.0):
    """Each channel's gain between two times."""
    span = slice(int(start * RATE), int(end * RATE))
    return 10 * np.log10(np.mean(output[:, span] ** 2, 1) / np.mean(source[:, span] ** 2, 1))


def expected_db(hz, cutoff, q=1.0, order=4):
    """The analogue prototype at the pre-warped frequency."""
    s = 1j * np.tan(np.pi * hz / RATE) / np.tan(np.pi * cutoff / RATE)
    damping = 2 * np.sin((2 * np.arange(order // 2) + 1) * np.pi / (2 * order))
    return -20 * np.log10(np.abs(np.prod(s * s + damping / q * s + 1)))


def cutoff_travel(hz):
    return float(np.log(hz / 20) / np.log(1000))


def resonance_travel(q):
    return float(np.sqrt(np.log(q) / np.log(1000)))
