-- One step of a session's life in headless Ardour. ardour.ts runs each in a process of its own.
local folder = os.getenv("SESSION_FOLDER")
local job = dofile(folder .. "/job.lua")

local function save()
  assert(Session:save_state("", false, false, false, false, false) == 0, "cannot save")
end

local function track()
  return Session:route_by_name("Track")
end

local function create()
  assert(create_session(folder .. "/song", "song", job.rate), "cannot create a session")
  Session:new_audio_track(2, 2, nil, 1, "Track", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
  -- Another thread connects the track to the master, and a session that is saved before that is silent.
  local deadline = os.time() + 60
  while not (track():output():audio(0):connected() and track():output():audio(1):connected()) do
    assert(os.time() < deadline, "the track was never connected")
    sleep(0.02)
  end
  save()
end

local function insert()
  assert(load_session(folder .. "/song", "song"), "cannot open the session")
  local processor = ARDOUR.LuaAPI.new_plugin(Session, job.uri, ARDOUR.PluginType.LV2, "")
  assert(not processor:isnil(), "Ardour refused the plugin")
  assert(track():add_processor_by_index(processor, 0, nil, true) == 0, "cannot insert the plugin")
  local plugin = processor:to_insert():plugin(0)
  if job.preset then assert(plugin:load_preset(plugin:preset_by_label(job.preset)), "cannot load the preset") end
  for control, value in pairs(job.controls) do
    assert(ARDOUR.LuaAPI.set_processor_param(processor, control, value), "a value was refused")
  end
  sleep(0.2)
  save()
end

local function export()
  assert(load_session(folder .. "/song", "song"), "cannot open the session")
  assert(not track():nth_plugin(0):isnil(), "the plugin is gone")
  save()
  local exporter = Session:simple_export()
  assert(exporter:set_preset(job.export_preset), "the export preset is missing")
  exporter:set_folder(folder)
  exporter:set_name("export")
  exporter:set_range(0, job.frames)
  assert(exporter:run_export(), "cannot export")
end

({ create = create, insert = insert, export = export })[arg[1]]()
collectgarbage()
close_session()
print("finished " .. arg[1])
