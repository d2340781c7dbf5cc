-- `ardour_sidechain.lua FOLDER` routes one track to the sidechain of Butterknife on two others.
-- It prints each one's gain at the test tone, before the routing and after it.

local common = dofile("ardour_common.lua")
local TRACKS = { mono = 1, stereo = 2 }

AudioEngine:set_backend("None (Dummy)", "", "")
create_session(arg[1], "test", 48000)
local key = common.add_track("key", 1, 0)
for name, channels in pairs(TRACKS) do
  local values = { Cutoff = 0.5, ["Env Source"] = 1, ["Env Depth"] = 2, ["Env Release"] = 1 }
  common.add_filter(common.add_track(name, channels, common.TONE_DBFS), values)
end

for _, step in ipairs({ "unrouted", "routed" }) do
  ARDOUR.LuaAPI.usleep(1500000)
  for name, channels in pairs(TRACKS) do
    local track = Session:route_by_name(name)
    print(table.concat({ "RESULT", step, name, common.gains(track, channels) }, " "))
    local filter = track:nth_plugin(1)
    if filter:to_insert():sidechain_input():isnil() then track:add_sidechain(filter) end
    filter:to_insert():sidechain_input():audio(0):connect(key:output():audio(0):name())
  end
end
close_session()
