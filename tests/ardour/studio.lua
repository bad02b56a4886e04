-- What every script needs of Ardour: a session with no sound card, tracks, plugins, cables and a recorder.
-- hosts/support/ardour.rs runs a script in a folder of its own, with its settings in the global `job`.

local studio = {}

local AUDIO, MIDI = ARDOUR.DataType("audio"), ARDOUR.DataType("midi")
local POLL_MICROSECONDS = 10000
-- Only a failing script waits this long.
local PATIENCE_POLLS = 6000

local function wait_for(what, is_done)
	for _ = 1, PATIENCE_POLLS do
		if is_done() then
			return
		end
		ARDOUR.LuaAPI.usleep(POLL_MICROSECONDS)
	end
	error("waited in vain for " .. what)
end

function studio.create(name)
	assert(AudioEngine:set_backend("None (Dummy)", "", ""), "no dummy backend")
	assert(create_session(job.folder .. "/" .. name, name, job.rate_hz), "no session")
end

function studio.open(name)
	assert(load_session(job.folder .. "/" .. name, name), "the session does not open")
	Session:request_locate(0, true, ARDOUR.LocateTransportDisposition.MustStop, ARDOUR.TransportRequestSource.TRS_UI)
	wait_for("the song's start", function() return Session:transport_sample() == 0 end)
end

function studio.close()
	Session:save_state("", false, false, false, false, false)
	close_session()
end

local function prepare(tracks)
	local track = tracks:front()
	track:input():disconnect_all(nil)
	track:monitoring_control():set_value(ARDOUR.MonitorChoice.MonitorInput, PBD.GroupControlDisposition.NoGroup)
	return track
end

function studio.audio_track(name)
	local last, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
	return prepare(Session:new_audio_track(2, 2, nil, 1, name, last, mode, true))
end

function studio.midi_track(name)
	local inputs, outputs = ARDOUR.ChanCount(MIDI, 1), ARDOUR.ChanCount(AUDIO, 2)
	local last, mode, none = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, ARDOUR.PluginInfo()
	return prepare(Session:new_midi_track(inputs, outputs, false, none, nil, nil, 1, name, last, mode, true))
end

local function insert(track, name, type)
	local processor = ARDOUR.LuaAPI.new_plugin(Session, name, type, "")
	assert(not processor:isnil(), "Ardour does not know " .. name)
	assert(track:add_processor_by_index(processor, -1, nil, true) == 0, "the track does not take " .. name)
	return processor
end

-- One of the Lua processors in this folder, by the name in its first lines.
function studio.add_script(track, name)
	return insert(track, name, ARDOUR.PluginType.Lua)
end

-- `sound` has a plugin's name, and its parameters' places from 0 to 1 by their names.
function studio.add_plugin(track, sound)
	local processor = insert(track, sound.name, ARDOUR.PluginType.VST3)
	local plugin, unset = processor:to_insert():plugin(0), {}
	for name, place in pairs(sound.places) do
		unset[name] = place
	end
	for index = 0, plugin:parameter_count() - 1 do
		local name = plugin:parameter_label(index)
		if unset[name] then
			local _, found = plugin:get_parameter_descriptor(index, ARDOUR.ParameterDescriptor())
			local value = found[2].lower + unset[name] * (found[2].upper - found[2].lower)
			assert(ARDOUR.LuaAPI.set_processor_param(processor, index, value), "cannot set " .. name)
			unset[name] = nil
		end
	end
	assert(next(unset) == nil, sound.name .. " lacks " .. tostring(next(unset)))
	return processor
end

-- `points` has seconds and places from 0 to 1.
function studio.automate(processor, name, points)
	local plugin, index = processor:to_insert():plugin(0), 0
	while plugin:parameter_label(index) ~= name do
		index = index + 1
		assert(index < plugin:parameter_count(), "there is no parameter " .. name)
	end
	local _, list = ARDOUR.LuaAPI.plugin_automation(processor, index)
	for _, point in ipairs(points) do
		list:add(Temporal.timepos_t(math.floor(point[1] * job.rate_hz)), point[2], false, false)
	end
	local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
	processor:to_automatable():automation_control(parameter, false):set_automation_state(ARDOUR.AutoState.Play)
end

function studio.connect_audio(from, to)
	for channel = 0, 1 do
		assert(from:output():audio(channel):connect(to:input():audio(channel):name()) == 0)
	end
end

function studio.connect_midi(from, to)
	if from:output():n_ports():n_midi() == 0 then
		assert(from:output():add_port("", nil, MIDI) == 0)
	end
	assert(from:output():midi(0):connect(to:input():midi(0):name()) == 0)
end

-- Records the tracks' inputs from the start for at least this long. Each leaves files of its name.
function studio.record(tracks, seconds)
	for _, track in ipairs(tracks) do
		track:rec_enable_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
		wait_for("a track to be armed", function() return track:rec_enable_control():get_value() == 1 end)
	end
	Session:maybe_enable_record(false)
	Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
	wait_for("the recording", function() return Session:transport_sample() >= seconds * job.rate_hz end)
	Session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
	for _, track in ipairs(tracks) do
		wait_for("a take", function() return track:playlist():n_regions() > 0 end)
	end
end

return studio
