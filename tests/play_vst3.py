"""Plays a job from the host tests in pedalboard, a JUCE host: play_vst3.py JOB.json AUDIO.f32

One instance is set up and saved. A second is restored from it and plays the cues, or an effect's input.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy
import pedalboard

BLOCK_FRAMES = 512

Message = dict[str, Any]


class Instance:
    def __init__(self, job: Message) -> None:
        self.plugin = pedalboard.load_plugin(job["bundle"], plugin_name=job["name"])
        self.params = {param.name: param for param in self.plugin._parameters}
        self.rate_hz: int = job["rate_hz"]

    def set(self, setting: Message) -> None:
        self.params[setting["param"]].raw_value = setting["place"]

    def seconds(self, frames: int) -> float:
        # pedalboard rounds times down to a frame, in single precision.
        return (frames + 0.25) / self.rate_hz

    def play(self, midi: list[tuple[int, Message]], frames: int) -> Any:
        messages = [(bytes(cue["midi"]), self.seconds(frame)) for frame, cue in midi]
        return self.plugin(
            messages, self.seconds(frames), self.rate_hz, buffer_size=BLOCK_FRAMES, reset=False
        )

    def affect(self, audio: Any) -> Any:
        """With a reset, pedalboard takes off the latency that the plugin reports."""
        return self.plugin(audio, self.rate_hz, buffer_size=BLOCK_FRAMES, reset=True)


def is_note(cue: Message) -> bool:
    return "midi" in cue and cue["midi"][0] >> 4 in (0x8, 0x9)


def perform(instance: Instance, cues: list[tuple[int, Message]], frames: int) -> Any:
    """JUCE moves parameters, and so controllers too, only at a block's start, so each begins a new call."""
    starts = sorted({0} | {frame for frame, cue in cues if not is_note(cue)})
    pieces = []
    for start, end in zip(starts, [*starts[1:], frames], strict=True):
        inside = [(frame - start, cue) for frame, cue in cues if start <= frame < end]
        for _, cue in inside:
            if "param" in cue:
                instance.set(cue)
        pieces.append(instance.play([(frame, cue) for frame, cue in inside if "midi" in cue], end - start))
    return numpy.concatenate(pieces, axis=1)


def main(job_file: str, audio_file: str) -> None:
    # Otherwise loading tries a thousand values of each of the 2,080 hidden MIDI parameters.
    pedalboard.VST3Plugin.__set_initial_parameter_values__ = lambda *_: None
    job = json.loads(Path(job_file).read_text(encoding="utf-8"))

    saved = Instance(job)
    for setting in job["settings"]:
        saved.set(setting)
    # VST3 delivers parameters along with audio.
    if "input" in job:
        saved.affect(numpy.zeros((2, BLOCK_FRAMES), numpy.float32))
    else:
        saved.play([], BLOCK_FRAMES)

    reopened = Instance(job)
    # A plain assignment would set off the same search.
    object.__setattr__(reopened.plugin, "raw_state", saved.plugin.raw_state)
    if "input" in job:
        with pedalboard.io.AudioFile(job["input"]) as file:
            audio = reopened.affect(file.read(file.frames))
    else:
        audio = perform(reopened, job["cues"], job["frames"])
    audio.T.astype("<f4").tofile(audio_file)


if __name__ == "__main__":
    main(*sys.argv[1:])
