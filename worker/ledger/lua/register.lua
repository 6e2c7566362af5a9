-- ARGV: the two of room.lua, a name, a version and its layout. Returns nothing, or the verdict that refuses it.
-- Uses: groups, memory, dropping, room, retiring
local name, version, layout = ARGV[3], ARGV[4], ARGV[5]
local old = call('HGET', LAYOUTS, name)
local is_old_free = old and old ~= version and not layout_needs()(old, now)
if call('EXISTS', LAYOUT .. version) == 0 then
  measure_room(#layout)
  local refusal = take_room(asked_size or #layout, old and call('STRLEN', LAYOUT .. old), is_old_free)
  if refusal or asked_size then
    return refusal or reading()
  end
  make_room()
  call('SET', LAYOUT .. version, layout)
end
if is_old_free then
  free_layout(old)
elseif old then
  call('ZADD', RETIRED, now, old)
end
call('HSET', LAYOUTS, name, version)
call('ZREM', RETIRED, version)
