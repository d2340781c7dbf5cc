"""The VST3 in DawDreamer."""

import contextlib
import ctypes
import os
import subprocess
import sys
import tempfile
import threading
import time

import dawdreamer
import numpy as np
import pytest
from common import (
    RATE,
    VST3,
    VST3_PRESETS,
    cutoff_travel,
    expected_db,
    gain_db,
    resonance_travel,
    tone,
)

CUTOFF, RESONANCE = 0, 1


def load(source, block=128):
    engine = dawdreamer.RenderEngine(RATE, block)
    plugin = engine.make_plugin_processor("filter", VST3)
    engine.load_graph([(engine.make_playback_processor("in", source), []), (plugin, ["in"])])
    return engine, plugin


def test_automation_of_cutoff_and_resonance_is_followed():
    source = tone(1000, seconds=3, dbfs=-60)
    engine, plugin = load(source)
    steps = [(4000, 1), (500, 1), (1000, 10)]
    lanes = np.repeat([[cutoff_travel(hz), resonance_travel(q)] for hz, q in steps], RATE, 0)
    plugin.set_automation(CUTOFF, lanes[:, 0].astype(np.float32))
    plugin.set_automation(RESONANCE, lanes[:, 1].astype(np.float32))
    engine.render(3)
    for second, (cutoff, q) in enumerate(steps):
        found = gain_db(engine.get_audio(), source, second + 0.5, second + 0.9)
        assert found == pytest.approx(expected_db(1000, cutoff, q), abs=0.01)


@pytest.mark.parametrize("channels", [1, 2])
def test_a_mono_or_stereo_script_that_knows_no_sidechain_runs_as_it_did(channels):
    source = tone(2000, channels=channels)
    engine, plugin = load(source)
    plugin.set_bus(channels, channels)
    engine.render(1)
    assert engine.get_audio().shape == source.shape
    assert gain_db(engine.get_audio(), source) == pytest.approx(expected_db(2000, 1000), abs=0.01)


def test_a_kick_opens_the_filter_on_a_bass_through_the_sidechain():
    source = tone(2000, seconds=2)
    kick = np.zeros_like(source)
    kick[:, RATE:] = 1
    engine = dawdreamer.RenderEngine(RATE, 128)
    plugin = engine.make_plugin_processor("filter", VST3)
    indices = {it["name"]: it["index"] for it in plugin.get_parameters_description()}
    plugin.set_parameter(indices["Env Source"], 1)
    plugin.set_parameter(indices["Env Depth"], 0.7)
    tracks = [engine.make_playback_processor(*it) for it in [("bass", source), ("kick", kick)]]
    engine.load_graph([*[(track, []) for track in tracks], (plugin, ["bass", "kick"])])
    engine.render(2)
    for start, cutoff in [(0.5, 1000), (1.5, 4000)]:
        found = gain_db(engine.get_audio(), source, start, start + 0.4)
        assert found == pytest.approx(expected_db(2000, cutoff), abs=0.01)


def test_the_pitch_wheel_bends_a_key_tracked_resonance(tmp_path):
    impulse = np.zeros((2, 2 * RATE), np.float32)
    impulse[:, RATE // 2] = 0.1
    engine, plugin = load(impulse)
    travels = {"Mode": 0.5, "Cutoff": cutoff_travel(261.6256), "Resonance": 1, "Key Track": 1}
    for it in plugin.get_parameters_description():
        if it["name"] in travels:
            plugin.set_parameter(it["index"], travels[it["name"]])
    # Note 69, the wheel fully up, the note's end and the track's.
    track = bytes.fromhex("00904564 0AE07F7F 8F00804500 00FF2F00")
    header = b"MThd" + bytes.fromhex("00000006 0000 0001 01E0")
    (tmp_path / "a.mid").write_bytes(header + b"MTrk" + len(track).to_bytes(4, "big") + track)
    plugin.load_midi(str(tmp_path / "a.mid"))
    engine.render(2)
    spectrum = np.abs(np.fft.rfft(engine.get_audio()[0, RATE:] * np.hanning(RATE), 10 * RATE))
    assert spectrum.argmax() / 10 == pytest.approx(493.9, abs=0.15)


def test_a_vstpreset_is_reported_and_outlasts_the_hosts_own_copy_of_the_values():
    source = tone(4000)
    engine, plugin = load(source)
    assert plugin.load_vst3_preset(f"{VST3_PRESETS}/Rumble Cut.vstpreset")
    loaded = plugin.get_patch()
    assert loaded[CUTOFF][1] < cutoff_travel(100)
    plugin.set_patch(loaded)
    engine.render(1)
    assert gain_db(engine.get_audio(), source) == pytest.approx(0, abs=0.01)


def test_parameters_keep_their_indices():
    _engine, plugin = load(tone(1000))
    names = [it["name"] for it in plugin.get_parameters_description()]
    assert names[:8] == ["Cutoff", "Resonance", "Gain", "Slope", "Guard", "Bypass", "Mode", "Mix"]
    assert names[35:37] == ["Bend Range", "Pitch Bend"]


def xdotool(*arguments):
    command = ["xdotool", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=60).stdout


def hosts_window():
    """A search fails if any window on the display goes away while it is looked at."""
    for _ in range(10):
        with contextlib.suppress(subprocess.CalledProcessError):
            return xdotool("search", "--sync", "--onlyvisible", "--name", "DawDreamer").split()[0]
    raise AssertionError("the host's window cannot be found")


def user():
    """Drags in the graph and closes the window, once the host has opened it."""
    window = hosts_window()
    time.sleep(2)
    xdotool("mousemove", "--window", window, 562, 232, "sleep", 0.2, "mousedown", 1)
    for _ in range(3):
        xdotool("sleep", 0.2, "mousemove_relative", "--", 57, -20)
    xdotool("sleep", 0.2, "mouseup", 1, "sleep", 0.5)
    # A busy window manager may miss the keys. A host that hangs still fails, since it never ends.
    with contextlib.suppress(subprocess.CalledProcessError):
        for attempt in range(100):
            if attempt % 25 == 0:
                xdotool("windowactivate", "--sync", window, "key", "alt+F4")
            xdotool("sleep", 0.2, "getwindowname", window)


def drag_in_the_editor():
    _engine, plugin = load(tone(1000))
    plugin.open_editor()
    print(plugin.get_parameter_text(CUTOFF), plugin.get_parameter_text(RESONANCE), sep=", ")


def drag_after_a_render():
    """DawDreamer stops processing after a render, without saying so."""
    source = tone(4000)
    engine, plugin = load(source)
    engine.render(1)
    plugin.open_editor()
    with tempfile.TemporaryDirectory() as folder:
        plugin.save_state(f"{folder}/state")
        _engine, reopened = load(source)
        reopened.load_state(f"{folder}/state")
    engine.render(1)
    heard = gain_db(engine.get_audio(), source)[0]
    print(plugin.get_parameter_text(CUTOFF), reopened.get_parameter_text(CUTOFF), heard, sep=", ")


def automate_densely(plugin, seconds):
    for index in (CUTOFF, RESONANCE):
        lane = np.random.default_rng(index).random(seconds * RATE, np.float32)
        plugin.set_automation(index, lane)


def open_the_editor_while_automation_plays():
    engine, plugin = load(tone(1000, seconds=60), block=2)
    automate_densely(plugin, 60)
    audio = threading.Thread(target=engine.render, args=[60])
    audio.start()
    time.sleep(0.3)
    plugin.open_editor()
    audio.join()
    print(np.isfinite(engine.get_audio()).all())


def remove_the_plugin_straight_after_automation():
    for _ in range(30):
        engine, plugin = load(tone(1000), block=4)
        automate_densely(plugin, 1)
        audio = threading.Thread(target=engine.render, args=[0.2])
        audio.start()
        audio.join()
        del engine, plugin, audio
    print(True)


@pytest.fixture(scope="module")
def window_manager():
    process = subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL)
    time.sleep(1)
    yield
    process.terminate()
    process.wait()


def in_its_own_host(scene, act=None):
    """Runs a scene in another process, where a crash shows as one. Returns what it printed."""
    pipe = subprocess.PIPE
    command = [sys.executable, "-B", __file__, scene.__name__]
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as host:
        try:
            if act:
                act()
            output, errors = host.communicate(timeout=120)
        finally:
            host.kill()
    assert host.returncode == 0 and "panicked" not in errors, errors
    return output.splitlines()[-1]


def test_dragging_in_the_editor_changes_the_hosts_parameters(window_manager):
    assert in_its_own_host(drag_in_the_editor, user) == "4.00 kHz, Q 2.46"


def test_an_edit_after_a_render_is_shown_saved_and_heard(window_manager):
    *texts, heard = in_its_own_host(drag_after_a_render, user).split(", ")
    assert texts == ["4.00 kHz"] * 2
    assert float(heard) == pytest.approx(expected_db(4000, 4000, 2.46), abs=0.1)


def test_the_editor_opens_while_automation_plays(window_manager):
    assert in_its_own_host(open_the_editor_while_automation_plays, user) == "True"


def test_the_plugin_can_be_removed_straight_after_automation():
    assert in_its_own_host(remove_the_plugin_straight_after_automation) == "True"


class XErrorEvent(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_int),
        ("display", ctypes.c_void_p),
        ("resource", ctypes.c_ulong),
        ("serial", ctypes.c_ulong),
        ("error", ctypes.c_ubyte),
        ("request", ctypes.c_ubyte),
    )


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(XErrorEvent))
def on_x_error(_display, event):
    """As its window closes, DawDreamer may call XQueryTree on the window manager's frame after
    that has gone, and Xlib would exit. The plugin never calls it. Any other error is fatal."""
    bad_window, query_tree = 3, 15
    found = (event.contents.error, event.contents.request)
    if found != (bad_window, query_tree):
        print("X error and request:", found, file=sys.stderr, flush=True)
        os._exit(1)
    return 0


if __name__ == "__main__":
    ctypes.CDLL("libX11.so.6").XSetErrorHandler(on_x_error)
    globals()[sys.argv[1]]()
