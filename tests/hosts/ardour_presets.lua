-- `ardour_presets.lua NAME... FOLDER` loads each preset from Ardour's own list, and prints its cutoff.

local common = dofile("ardour_common.lua")

AudioEngine:set_backend("None (Dummy)", "", "")
create_session(arg[#arg], "test", 48000)
local track = common.add_empty_track("track", 2)
common.add_filter(track, {})
local insert = track:nth_plugin(0):to_insert()

for index = 1, #arg - 1 do
  local plugin = insert:plugin(0)
  assert(plugin:load_preset(assert(plugin:preset_by_label(arg[index]), arg[index])))
  ARDOUR.LuaAPI.usleep(60000)
  local cutoff = ARDOUR.LuaAPI.get_plugin_insert_param(insert, common.index_of(insert, "Cutoff"), false)
  print(table.concat({ "RESULT", cutoff, arg[index] }, " "))
end
close_session()
