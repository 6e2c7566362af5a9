-- ARGV: a worker that stops. What was moved aside goes back, since a worker of an earlier release would not find it.
call('ZADD', WORKERS, 'XX', 0, ARGV[1])
for aside, list in pairs({[LONG] = NORMAL, [LONG_RUSH] = RUSH}) do
  while call('LMOVE', aside, list, 'RIGHT', 'LEFT') do
  end
end
