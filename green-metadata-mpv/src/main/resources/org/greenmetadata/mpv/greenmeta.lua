-- Green Metadata for mpv. "greenmeta play --uninstall" removes this file.
-- It starts greenmeta, which does the dimming, and puts things back if that process is killed.
local utils = require "mp.utils"

local command = {}

if #command > 0 and mp.get_opt("greenmeta-managed") then
  return -- "greenmeta play" has started this mpv, with a guard of its own.
end

-- A contrast that was raised for one scene must not be saved with the position.
mp.commandv("change-list", "watch-later-options", "remove", "contrast")

mp.add_key_binding("Ctrl+g", "toggle", function()
  mp.commandv("script-message", "greenmeta-toggle")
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

local guard
mp.register_script_message("greenmeta-guard", function(pid, device, brightness, contrast)
  if guard then guard:kill() end
  guard = mp.add_periodic_timer(0.5, function()
    if not is_running(pid) then
      guard:kill()
      restore(device, brightness, contrast)
    end
  end)
end)

if #command > 0 then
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
