"""The VST3 in pedalboard."""

import numpy as np
import pedalboard
import pytest
from common import RATE, VST3, cutoff_travel, expected_db, gain_db, resonance_travel, tone
from scipy import signal


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("hz", [100, 1000, 4000])
def test_it_filters_mono_and_stereo(channels, hz):
    source = tone(hz, channels=channels)
    output = pedalboard.load_plugin(VST3)(source, RATE)
    assert output.shape == source.shape
    assert gain_db(output, source) == pytest.approx(expected_db(hz, 1000), abs=0.01)


def test_a_state_round_trip_keeps_the_settings_and_the_sound():
    first, second = pedalboard.load_plugin(VST3), pedalboard.load_plugin(VST3)
    first.parameters["cutoff"].raw_value = cutoff_travel(500)
    first.parameters["resonance"].raw_value = resonance_travel(3)
    first.slope = "48 dB/oct"
    source = tone(600)
    output = first(source, RATE)
    assert gain_db(output, source) == pytest.approx(expected_db(600, 500, 3, 8), abs=0.01)

    second.raw_state = first.raw_state
    assert second.parameters["cutoff"].string_value == "500 Hz"
    assert np.array_equal(second(source, RATE), output)


def test_a_vstpreset_is_reported_and_heard(tmp_path):
    first, second = pedalboard.load_plugin(VST3), pedalboard.load_plugin(VST3)
    first.parameters["cutoff"].raw_value = cutoff_travel(200)
    source = tone(400)
    output = first(source, RATE)
    (tmp_path / "a.vstpreset").write_bytes(first.preset_data)
    second.load_preset(str(tmp_path / "a.vstpreset"))
    assert second.parameters["cutoff"].raw_value == pytest.approx(cutoff_travel(200))
    assert np.array_equal(second(source, RATE), output)


@pytest.mark.parametrize("order", range(1, 9))
@pytest.mark.parametrize(("mode", "kind"), [("Low-pass", "lowpass"), ("High-pass", "highpass")])
def test_every_order_nulls_against_scipy(order, mode, kind):
    plugin = pedalboard.load_plugin(VST3)
    plugin.mode, plugin.slope = mode, f"{12 * ((order + 1) // 2)} dB/oct"
    plugin.parameters["odd_slope"].raw_value = order % 2
    source = np.random.default_rng(order).uniform(-0.5, 0.5, (2, RATE)).astype(np.float32)
    expected = signal.sosfilt(signal.butter(order, 1000, kind, fs=RATE, output="sos"), source)
    null_db = 20 * np.log10(np.std(plugin(source, RATE) - expected) / np.std(expected))
    print(null_db)
    assert null_db < -100
