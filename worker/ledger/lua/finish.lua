-- ARGV: holder, retention, then a key and a result for each request. The holder's other requests go back.
-- Returns whether work still waits, then 1 for each result published and 0 for each that came second.
-- Uses: publishing
local reply = {0}
for i = 3, #ARGV, 2 do
  reply[#reply + 1] = publish(ARGV[i], ARGV[i + 1], ARGV[2]) and 1 or 0
end
release(ARGV[1])
reply[1] = keep_ticket()
return reply
