-- ARGV: worker, most messages, most bytes. Returns the oldest raw messages, and leaves them on the list.
-- INTAKE only spares other workers from reading the same messages; `admit` is safe without it.
local reader = call('GET', INTAKE)
if reader and reader ~= ARGV[1] then
  return {}
end
local messages, bytes = {}, 0
for i = 1, math.min(tonumber(ARGV[2]), (backlog_headroom())) do
  local message = call('LINDEX', RAW, -i)
  if not message or bytes > tonumber(ARGV[3]) then
    break
  end
  messages[i], bytes = message, bytes + #message
end
if #messages > 0 then
  call('SET', INTAKE, ARGV[1], 'PX', 1000)
end
return messages
