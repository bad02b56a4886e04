ardour {
	["type"] = "dsp",
	name = "Test Keys",
	description = "Three overlapping notes, from the start of the song",
}

function dsp_ioconfig()
	return { { midi_in = 1, midi_out = 1, audio_in = 0, audio_out = 0 } }
end

-- Each message's frame and bytes.
local SONG = {
	{ 4800, { 0x90, 48, 100 } },
	{ 14400, { 0x90, 55, 90 } },
	{ 24000, { 0x90, 63, 110 } },
	{ 38400, { 0x80, 55, 0 } },
	{ 91200, { 0x80, 48, 0 } },
	{ 91200, { 0x80, 63, 0 } },
}

function dsp_run(_, _, frames)
	for _, message in ipairs(SONG) do
		local frame = message[1] - Session:transport_sample()
		if Session:transport_rolling() and frame >= 0 and frame < frames then
			midiout[#midiout + 1] = { time = frame + 1, data = message[2] }
		end
	end
end
