-- ARGV: the two of room.lua, a name that begins with 'file-', and a layout. Returns nothing, or the verdict that refuses it.
-- It is kept as a retired version, which requests may name.
-- Uses: groups, memory, dropping, room
local name, layout = ARGV[3], ARGV[4]
if call('EXISTS', LAYOUT .. name) == 0 then
  measure_room(#layout)
  local refusal = take_room(asked_size or #layout)
  if refusal or asked_size then
    return refusal or reading()
  end
  make_room()
  call('SET', LAYOUT .. name, layout)
end
call('ZADD', RETIRED, now, name)
