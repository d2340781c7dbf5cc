-- `ardour_parallel.lua FOLDER` sends a track's tone to a second track, with a little Drive on it.
-- It prints how far their sum is from twice the tone, with the user's presets "none" and "aligned".

local common = dofile("ardour_common.lua")

AudioEngine:set_backend("None (Dummy)", "", "")
create_session(arg[1], "test", 48000)
ARDOUR.config():set_monitoring_model(ARDOUR.MonitorModel.SoftwareMonitoring)
local dry, driven = common.add_track("dry", 2, common.TONE_DBFS), common.add_empty_track("driven", 2)
driven:input():disconnect_all(nil)
driven:monitoring_control():set_value(ARDOUR.MonitorChoice.MonitorInput, PBD.GroupControlDisposition.NoGroup)
common.add_filter(driven, {})
Session:add_internal_send(driven, dry:peak_meter(), dry)
dry:send_level_controllable(0):set_value(1, PBD.GroupControlDisposition.NoGroup)

for _, latency in ipairs({ "none", "aligned" }) do
  local plugin = driven:nth_plugin(0):to_insert():plugin(0)
  assert(plugin:load_preset(plugin:preset_by_label(latency)))
  for _, hz in ipairs({ 5003, 7499, 11003, 17989 }) do
    common.set(dry:nth_plugin(0):to_insert(), { Hz = hz })
    ARDOUR.LuaAPI.usleep(2500000)
    print(table.concat({ "RESULT", latency, hz, common.gains(Session:master_out(), 1) - 6.02 }, " "))
  end
end
close_session()
