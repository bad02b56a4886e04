-- A chord passes the MIDI Vocoder, whose notes play an instrument on another track.

local studio = require("studio")

studio.create("vocoder")
local voice, notes, sound = studio.audio_track("voice"), studio.midi_track("notes"), studio.audio_track("sound")
voice:set_strict_io(false)
studio.add_script(voice, "Test Chord")
studio.add_plugin(voice, job.vocoder)
studio.add_plugin(notes, job.instrument)
studio.connect_midi(voice, notes)
studio.connect_audio(notes, sound)
studio.record({ notes, sound }, 2.5)
studio.close()
