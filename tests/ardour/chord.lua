ardour {
	["type"] = "dsp",
	name = "Test Chord",
	description = "Three sines, at keys 60, 64 and 67, for the song's first second",
}

function dsp_ioconfig()
	return { { audio_in = 2, audio_out = 2 } }
end

local rate_hz

function dsp_init(rate)
	rate_hz = rate
end

function dsp_run(_, outputs, frames)
	local samples, start = {}, Session:transport_sample()
	for index = 1, frames do
		local time_s, sum = (start + index - 1) / rate_hz, 0
		if Session:transport_rolling() and time_s > 0 and time_s < 1 then
			for _, key in ipairs({ 60, 64, 67 }) do
				sum = sum + math.sin(2 * math.pi * 440 * 2 ^ ((key - 69) / 12) * time_s)
			end
		end
		-- Soft edges, which would otherwise sound in every band.
		samples[index] = 0.2 * sum * math.min(1, 10 * time_s, 10 * (1 - time_s))
	end
	outputs[1]:set_table(samples, frames)
	outputs[2]:set_table(samples, frames)
end
