"""Reads the real program through AT-SPI, as a screen reader does."""

import subprocess
import sys
import time

import pyatspi

CONTROLS = {"push button", "toggle button", "slider", "text", "check box", "combo box"}


def walk(node):
    yield node
    for child in node:
        if child is not None:
            yield from walk(child)


def eventually(find):
    deadline = time.monotonic() + 120  # only turns a hang into a failure
    while time.monotonic() < deadline:
        nodes = [node for app in pyatspi.Registry.getDesktop(0) if app for node in walk(app)]
        found = [node for node in nodes if find(node)]
        if found:
            return found[0], nodes
        time.sleep(0.2)
    raise AssertionError("not found")


program = subprocess.Popen([sys.argv[1], "--rho-n", "0.9", "--rho-h", "0.7", "-u", "20", "-l", "5"])
try:
    _, everything = eventually(lambda node: node.name == "5.962")  # the paper's Table 2
    sliders = {node.name: node.queryValue() for node in everything
               if node.getRoleName() == "slider"}
    expected = {"Normal load": 0.9, "High load": 0.7, "Upper threshold": 20, "Lower threshold": 5}
    assert {name: sliders[name].currentValue for name in expected} == expected

    sliders["Upper threshold"].currentValue = 40
    eventually(lambda node: node.name == "8.021")
    eventually(lambda node: node.name == "Sojourn time" and "The mean is 8.021" in node.description)

    for key, landmark in (("alt+1", "Sojourn time"), ("alt+2", "Trade-off"),
                          ("alt+3", "Number over time"), ("alt+4", "Markov chain"),
                          ("alt+5", "Figures"), ("F1", "Little’s law")):
        subprocess.run(["xdotool", "key", key], check=True)
        _, everything = eventually(lambda node: node.name == landmark)

    # GTK calls a control without a name by its type. A drop-down's own button needs none.
    nameless = [(node.getRoleName(), node.name) for node in everything
                if node.getRoleName() in CONTROLS and node.parent.getRoleName() != "combo box"
                and node.name[:3] in ("", "Gtk", "Adw", "HwN")]
    assert not nameless, nameless
finally:
    program.terminate()
    program.wait()
