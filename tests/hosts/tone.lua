-- An Ardour processor that replaces a track's audio with a sine, faded in.
ardour { ["type"] = "dsp", name = "Test tone", license = "MIT", author = "Butterknife", description = "" }

local frame = 0

function dsp_ioconfig() return { { audio_in = -1, audio_out = -1 } } end

function dsp_params()
  return {
    { ["type"] = "input", name = "Level", min = -90, max = 0, default = -90 },
    { ["type"] = "input", name = "Hz", min = 20, max = 20000, default = 997 },
  }
end

function dsp_run(_, outputs, frames)
  local amplitude, hz = 10 ^ (CtrlPorts:array()[1] / 20), CtrlPorts:array()[2]
  for _, output in ipairs(outputs) do
    local samples = output:array()
    for i = 1, frames do
      local seconds = (frame + i) / 48000
      samples[i] = amplitude * math.min(1, 2 * seconds) * math.sin(2 * math.pi * hz * seconds)
    end
  end
  frame = frame + frames
end
