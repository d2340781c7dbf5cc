-- `ardour.lua save FOLDER` builds a session, and `ardour.lua reopen FOLDER` opens it again.
-- Both print what each track's Butterknife is set to, and its gain at the test tone in each channel.

local step, folder = arg[1], arg[2]
local TRACKS = { mono = 1, stereo = 2, quad = 4, immersive = 12 }
local TONE_DBFS = -40

local function index_of(insert, name)
  local plugin = insert:plugin(0)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(plugin:nth_parameter(index, false)) == name then return index end
  end
  error("no parameter " .. name)
end

local function set(insert, values)
  for name, value in pairs(values) do
    assert(ARDOUR.LuaAPI.set_plugin_insert_param(insert, index_of(insert, name), value))
  end
end

local function add(track, processor, values)
  assert(not processor:isnil(), "a plugin is missing")
  assert(track:add_processor_by_index(processor, -1, nil, true) == 0)
  set(processor:to_insert(), values)
end

AudioEngine:set_backend("None (Dummy)", "", "")
if step == "save" then
  create_session(folder, "test", 48000)
  for name, channels in pairs(TRACKS) do
    local order, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
    local track = Session:new_audio_track(channels, channels, nil, 1, name, order, mode, true):front()
    local tone = ARDOUR.LuaAPI.new_luaproc(Session, "Test tone")
    add(track, tone, { Level = TONE_DBFS })
    local filter = ARDOUR.LuaAPI.new_plugin(Session, "Butterknife", ARDOUR.PluginType.VST3, "")
    -- Ardour passes plain values: the travel of a tapered parameter, and the index of a choice.
    add(track, filter, { Cutoff = 0.5, Resonance = 0.25, Gain = -6, Slope = 2 })
  end
else
  load_session(folder, "test")
end

ARDOUR.LuaAPI.usleep(1500000)
for name in pairs(TRACKS) do
  local track = Session:route_by_name(name)
  local filter = track:nth_plugin(1):to_insert()
  local line = { "RESULT", name }
  for _, parameter in ipairs({ "Cutoff", "Resonance", "Gain", "Slope" }) do
    table.insert(line, (ARDOUR.LuaAPI.get_plugin_insert_param(filter, index_of(filter, parameter), false)))
  end
  for channel = 0, TRACKS[name] - 1 do
    table.insert(line, track:peak_meter():meter_level(channel, ARDOUR.MeterType.MeterPeak) - TONE_DBFS)
  end
  print(table.concat(line, " "))
end
if step == "save" then Session:save_state("", false, false, false, false, false) end
close_session()
