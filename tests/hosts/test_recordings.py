"""Hits and the factory presets on real recordings: Debian's `sonic-pi-samples`."""

from pathlib import Path

import dawdreamer
import numpy as np
import pytest
from common import RATE, VST3, VST3_PRESETS, cutoff_travel, tone
from pedalboard.io import AudioFile

SAMPLES = Path("/usr/share/sonic-pi/samples")
DRUMS = sorted(
    it for it in [*SAMPLES.glob("drum_*"), *SAMPLES.glob("bd_*")] if "roll" not in it.name
)


def read(path, seconds, dbfs):
    with AudioFile(str(path)).resampled_to(RATE) as file:
        audio = file.read(int(seconds * RATE))
    audio = np.broadcast_to(audio, (2, audio.shape[1]))
    return (audio * 10 ** (dbfs / 20) / np.abs(audio).max()).astype(np.float32)


class Host:
    def __init__(self):
        self.engine = dawdreamer.RenderEngine(RATE, 512)
        self.plugin = self.engine.make_plugin_processor("filter", VST3)

    def play(self, source, key):
        make = self.engine.make_playback_processor
        tracks = [(make("in", source), []), (make("key", key), [])]
        self.engine.load_graph([*tracks, (self.plugin, ["in", "key"])])
        self.engine.render(source.shape[1] / RATE)
        return self.engine.get_audio()


def hits_in(key, more=None):
    """When the cycle restarts, in seconds. A probe's level tells where a slow saw has got to."""
    host = Host()
    indices = {it["name"]: it["index"] for it in host.plugin.get_parameters_description()}
    values = {"Cutoff": cutoff_travel(500), "Slope": 0, "Env Source": 1, "LFO Hits": 0.5}
    values |= {"LFO Depth": 0.6, "LFO Shape": 0.6, "LFO Rate": np.log(50) / np.log(2000)}
    values |= {"LFO Once": 1, "LFO Retrigger": 1} | (more or {})
    for name, value in values.items():
        host.plugin.set_parameter(indices[name], float(value))
    output = host.play(tone(RATE / 4, key.shape[1] / RATE, dbfs=0), key)[0]
    gain = np.sqrt(2 * np.mean(output[: len(output) // 48 * 48].reshape(-1, 48) ** 2, 1))
    octaves = np.log2(np.arctan((gain**-2 - 1) ** -0.25) * RATE / np.pi / 500)
    rises = np.flatnonzero(np.diff(octaves[100:]) > 0.002) + 100
    steps = rises[np.diff(rises, prepend=0) > 30] + 50
    return (steps + 0.5) / 1000 - (1 - octaves[steps]) / 2


def onset_s(drum):
    """Where it first comes within 20 dB of its peak."""
    size = np.abs(drum).max(0)
    return np.argmax(size > 0.1 * size.max()) / RATE


@pytest.mark.parametrize("path", DRUMS, ids=lambda path: path.stem)
def test_each_hit_of_a_real_drum_restarts_the_cycle_once_within_3_ms(path):
    drum = read(path, 3, -6)
    bar = np.pad(drum, ((0, 0), (RATE // 4, RATE // 4)))
    found = hits_in(np.tile(bar, 3))
    assert len(found) == 3
    since_start = found - 0.25 - np.arange(3) * bar.shape[1] / RATE
    print("late by", max(since_start) - onset_s(drum))
    assert min(since_start) > -0.001 and max(since_start) < onset_s(drum) + 0.003


@pytest.mark.parametrize("name", ["loop_amen", "loop_breakbeat"])
def test_each_eighth_of_a_break_is_a_hit_and_none_lies_off_the_sixteenths(name):
    bar = read(SAMPLES / f"{name}.flac", 3, -6)
    found = hits_in(np.pad(bar, ((0, 0), (RATE // 4, RATE // 4)))) - 0.25
    # A drummer plays them, a little off the grid.
    sixteenth_s = bar.shape[1] / RATE / 16
    places = np.round(found / sixteenth_s)
    assert found == pytest.approx(places * sixteenth_s, abs=0.025)
    assert set(places) >= set(range(0, 16, 2)) and len(set(places)) == len(found)


KICKS_ALONE = {"Env High": cutoff_travel(120), "LFO Hits": 0.25}


def test_with_env_high_at_120_hz_only_the_kicks_of_a_full_beat_are_hits():
    beat = np.zeros((2, 5 * RATE), np.float32)
    parts = [
        ("drum_cymbal_closed", -18, 0, 1),
        ("drum_snare_hard", -9, 2, 4),
        ("bd_haus", -6, 0, 4),
    ]
    for name, dbfs, first, every in parts:
        drum = read(SAMPLES / f"{name}.flac", 0.5, dbfs)
        for sixteenth in range(first, 32, every):
            beat[:, (2 + sixteenth) * RATE // 8 :][:, : drum.shape[1]] += drum
    assert len(hits_in(beat)) > 20
    assert hits_in(beat, KICKS_ALONE) == pytest.approx(0.25 + 0.5 * np.arange(8), abs=0.025)


def test_of_the_amen_break_it_hears_kicks_and_no_snare():
    bar = read(SAMPLES / "loop_amen.flac", 3, -6)
    found = hits_in(np.pad(bar, ((0, 0), (RATE // 4, RATE // 4))), KICKS_ALONE) - 0.25
    # The kick on 11 comes while the one on 10 still rings.
    assert list(np.round(found * 16 * RATE / bar.shape[1])) == [0, 2, 10]


def test_no_preset_peaks_more_than_6_db_above_a_real_loop():
    loops = [read(path, 4, dbfs) for path in sorted(SAMPLES.glob("loop_*")) for dbfs in (-3, -18)]
    presets, host, rises = sorted(Path(VST3_PRESETS).rglob("*.vstpreset")), Host(), {}
    assert len(DRUMS) > 25 and len(loops) > 25 and len(presets) >= 50
    for path in presets:
        assert host.plugin.load_vst3_preset(str(path))
        gains = [np.abs(host.play(loop, loop)).max() / np.abs(loop).max() for loop in loops]
        rises[path.stem] = round(20 * float(np.log10(max(gains))), 1)
    print(rises)
    assert {name: db for name, db in rises.items() if db > 6} == {}
