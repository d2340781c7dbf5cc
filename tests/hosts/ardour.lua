-- `ardour.lua save FOLDER` builds a session, and `ardour.lua reopen FOLDER` opens it again.
-- Both print what each track's Butterknife is set to, and its gain at the test tone in each channel.

local common = dofile("ardour_common.lua")
local step, folder = arg[1], arg[2]
local TRACKS = { mono = 1, stereo = 2, quad = 4, immersive = 12 }

AudioEngine:set_backend("None (Dummy)", "", "")
if step == "save" then
  create_session(folder, "test", 48000)
  for name, channels in pairs(TRACKS) do
    local track = common.add_track(name, channels, common.TONE_DBFS)
    common.add_filter(track, { Cutoff = 0.5, Resonance = 0.25, Gain = -6, Slope = 2 })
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
    table.insert(line, (ARDOUR.LuaAPI.get_plugin_insert_param(filter, common.index_of(filter, parameter), false)))
  end
  table.insert(line, common.gains(track, TRACKS[name]))
  print(table.concat(line, " "))
end
if step == "save" then Session:save_state("", false, false, false, false, false) end
close_session()
