-- Green Metadata for mpv. "greenmeta play --uninstall" removes this file.
-- It starts greenmeta, which does the dimming, and restores the brightness and the contrast if greenmeta is killed.
local utils = require "mp.utils"

local command = {}

if #command > 0 and mp.get_opt("greenmeta-managed") then
  return -- "greenmeta play" has started this mpv, and has loaded its own copy of this script.
end

-- A contrast that was raised for one scene must not be saved with the position.
mp.commandv("change-list", "watch-later-options", "remove", "contrast")

mp.add_key_binding("Ctrl+g", "toggle", function()
  mp.commandv("script-message", "greenmeta-toggle")
end)

mp.add_key_binding("Alt+g", "level", function()
  mp.commandv("script-message", "greenmeta-level")
end)

local function is_running(pid)
  local file = io.open("/proc/" .. pid .. "/stat")
  local stat = file and file:read("*a")
  if file then file:close() end
  return stat ~= nil and not stat:match("%) [ZX] ")
end

local function restore(device, brightness, contrast)
  mp.set_property("contrast", contrast)
  local file = io.open(device .. "/brightness", "w")
  if file then
    file:write(brightness, "\n")
    file:close()
  else
    local _, name = utils.split_path(device)
    mp.command_native({name = "subprocess", playback_only = false, args = {
      "busctl", "call", "org.freedesktop.login1", "/org/freedesktop/login1/session/auto",
      "org.freedesktop.login1.Session", "SetBrightness", "ssu", "backlight", name, brightness}})
  end
end

-- While greenmeta dims: its process ID, and the user's brightness and contrast. Otherwise nil.
local guarded

local function check()
  if guarded and not is_running(guarded.pid) then
    restore(guarded.device, guarded.brightness, guarded.contrast)
    guarded = nil
  end
end

local timer = mp.add_periodic_timer(0.5, check)
timer:kill()
mp.register_event("shutdown", check)
mp.register_script_message("greenmeta-guard", function(pid, device, brightness, contrast)
  guarded = pid and {pid = pid, device = device, brightness = brightness, contrast = contrast}
  if guarded then
    timer:resume()
  else
    timer:kill()
  end
end)

-- Starts greenmeta with the first video track, so that playing music starts no JVM.
local function start_with_film(_, track)
  if not track or track.albumart then
    return
  end
  mp.unobserve_property(start_with_film)
  local socket = mp.get_property("input-ipc-server", "")
  if socket == "" then
    socket = (os.getenv("XDG_RUNTIME_DIR") or "/tmp") .. "/greenmeta-mpv-" .. utils.getpid()
    mp.set_property("input-ipc-server", socket)
    mp.register_event("shutdown", function() os.remove(socket) end)
  end
  command[#command + 1] = mp.command_native({"expand-path", socket})
  -- Detached, so that it outlives mpv for long enough to restore the panel.
  mp.command_native({name = "subprocess", playback_only = false, detach = true, args = command})
end

if #command > 0 then
  mp.observe_property("current-tracks/video", "native", start_with_film)
end
