"""What a screen reader does, over AT-SPI. `reader.rs` names the scene."""

import sys
import time

from gi.repository import Gio, GLib


def switch_accessibility_on():
    setting = GLib.Variant("(ssv)", ("org.a11y.Status", "IsEnabled", GLib.Variant("b", True)))
    place = ("org.a11y.Bus", "/org/a11y/bus", "org.freedesktop.DBus.Properties", "Set")
    Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(*place, setting, None, 0, 10_000, None)


def pause(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if not GLib.MainContext.default().iteration(False):
            time.sleep(0.01)


def descendants(node):
    node.clear_cache()
    for child in filter(None, node):
        yield child
        yield from descendants(child)


def find(name):
    for _ in range(60):
        pause(0.3)
        for node in descendants(pyatspi.Registry.getDesktop(0)):
            if node.name == name:
                return node
    raise AssertionError(f"there is no {name}")


def click(name):
    assert find(name).queryAction().doAction(0)
    pause(0.7)


def close_the_filter():
    cutoff = find("Cutoff")
    assert cutoff.getRoleName() == "slider" and cutoff.description.startswith("1.00 kHz.")
    assert round(cutoff.queryValue().currentValue) == 1000
    assert find("Graph").description == "Low-pass, 24 dB per octave, 1 kHz, Q 2"
    assert find("Guard").getState().contains(pyatspi.STATE_PRESSED)
    for tab in ["LFO", "Envelope", "Keys", "Output", "Tone"]:
        click(f"{tab} tab")
        assert find(f"{tab} tab").getState().contains(pyatspi.STATE_SELECTED)
        for node in descendants(find("Butterknife")):
            assert node.name or not node.getState().contains(pyatspi.STATE_FOCUSABLE)
    cutoff.queryComponent().grabFocus()
    cutoff.queryValue().currentValue = 20
    pause(1)
    assert find("Cutoff").description.startswith("20.0 Hz.")


def hear_nothing_of_automation():
    heard = []
    assert find("Cutoff").getState().contains(pyatspi.STATE_FOCUSED)
    pyatspi.Registry.registerEventListener(lambda it: heard.append(it.source.name), "object")
    pause(3)
    # The graph is kept true for whoever goes there, which also shows that events arrive.
    assert "Graph" in heard and "Cutoff" not in heard, heard


def load_a_preset_and_save_another():
    click("Preset")
    assert find("Wobble").description
    click("Wobble")
    assert find("Preset").description.startswith("Wobble.")
    click("Save as…")
    assert find("Name").getState().contains(pyatspi.STATE_FOCUSED)
    roles = [node.getRoleName() for node in descendants(find("Butterknife"))]
    assert "dialog" in roles
    click("Cancel")


if __name__ == "__main__":
    switch_accessibility_on()
    # It looks for the bus as it is imported.
    import pyatspi

    globals()[sys.argv[1]]()
