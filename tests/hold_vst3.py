"""Holds a note in pedalboard until standard input ends: hold_vst3.py BUNDLE NAME"""

import select
import sys

import pedalboard

RATE_HZ = 44100
BLOCK_FRAMES = 441


def main(bundle: str, name: str) -> None:
    # Otherwise loading tries a thousand values of each of the 2,080 hidden MIDI parameters.
    pedalboard.VST3Plugin.__set_initial_parameter_values__ = lambda *_: None
    plugin = pedalboard.load_plugin(bundle, plugin_name=name)
    messages = [(bytes([0x90, 57, 100]), 0.0)]
    while not select.select([sys.stdin], [], [], BLOCK_FRAMES / RATE_HZ)[0]:
        plugin(messages, BLOCK_FRAMES / RATE_HZ, RATE_HZ, buffer_size=BLOCK_FRAMES, reset=False)
        if messages:
            print("playing", flush=True)
        messages = []


if __name__ == "__main__":
    main(*sys.argv[1:])
