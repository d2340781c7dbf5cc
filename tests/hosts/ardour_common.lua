-- What the Ardour scripts share.

local common = { TONE_DBFS = -40 }

function common.index_of(insert, name)
  local plugin = insert:plugin(0)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(plugin:nth_parameter(index, false)) == name then return index end
  end
  error("no parameter " .. name)
end

function common.set(insert, values)
  for name, value in pairs(values) do
    assert(ARDOUR.LuaAPI.set_plugin_insert_param(insert, common.index_of(insert, name), value))
  end
end

local function add(track, processor, values)
  assert(not processor:isnil(), "a plugin is missing")
  assert(track:add_processor_by_index(processor, -1, nil, true) == 0)
  common.set(processor:to_insert(), values)
end

function common.add_empty_track(name, channels)
  local order, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
  return Session:new_audio_track(channels, channels, nil, 1, name, order, mode, true):front()
end

-- A track that plays the test tone.
function common.add_track(name, channels, dbfs)
  local track = common.add_empty_track(name, channels)
  add(track, ARDOUR.LuaAPI.new_luaproc(Session, "Test tone"), { Level = dbfs })
  return track
end

-- Ardour passes plain values: the travel of a tapered parameter, and the index of a choice.
function common.add_filter(track, values)
  add(track, ARDOUR.LuaAPI.new_plugin(Session, "Butterknife", ARDOUR.PluginType.VST3, ""), values)
end

-- Each channel's gain at the test tone.
function common.gains(track, channels)
  local gains = {}
  for channel = 0, channels - 1 do
    local dbfs = track:peak_meter():meter_level(channel, ARDOUR.MeterType.MeterPeak)
    table.insert(gains, dbfs - common.TONE_DBFS)
  end
  return table.concat(gains, " ")
end

return common
