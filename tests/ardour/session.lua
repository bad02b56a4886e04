-- Every plugin on a track of its own, played and automated. The session is recorded, saved, opened and recorded again.

local studio = require("studio")

local function record(take)
	local recorders = {}
	for _, sound in ipairs(job.sounds) do
		recorders[#recorders + 1] = studio.audio_track(take .. " " .. sound.id)
		studio.connect_audio(Session:route_by_name(sound.id), recorders[#recorders])
	end
	studio.record(recorders, 2)
end

studio.create("session")
for _, sound in ipairs(job.sounds) do
	local track = sound.is_effect and studio.audio_track(sound.id) or studio.midi_track(sound.id)
	studio.add_script(track, sound.is_effect and "Test Chord" or "Test Keys")
	studio.automate(studio.add_plugin(track, sound), "Volume", job.volume)
end
record("first")
studio.close()

studio.open("session")
record("second")
studio.close()
